//! The 3D view with a title and a legend: as a PNG in the colours of paper, or as a frame of a video.

use super::film::Film;
use super::renderer::Renderer;
use super::viewer::SiteViewer;
use crate::canvas::Palette;
use crate::paper::save_png;
use leptos::prelude::*;
use view::Drawing;
use view::paper::site_page;
use web_sys::HtmlCanvasElement;

const SIZE: [f64; 2] = [1200.0, 800.0];
const SHARPNESS: f64 = 2.0;

impl SiteViewer {
    /// Draws on the view's own canvas, which the caller draws on again before the browser shows it.
    pub(super) fn save_picture(self, renderer: &mut Renderer, canvas: &HtmlCanvasElement) {
        let mut camera = self.camera.get();
        let board = self.state.board();
        camera.size = SIZE;
        let (trades, labels) = self.render(renderer, canvas, &camera, SHARPNESS, &mut Palette::of_paper());
        let (page, place) = site_page(&board, self.state.moment.get(), SIZE, labels, self.colouring.get(), &trades);
        save_png(&page, Some((canvas, place)), move |fault| self.picture_fault.set(Some(fault)));
    }

    /// Adds what the canvas shows to the video, which starts with its first frame.
    pub(super) fn film(self, canvas: &HtmlCanvasElement, labels: Drawing, palette: &mut Palette) {
        let board = self.state.board();
        // The legend lists every crew, so that it stands still.
        let crews: Vec<_> = board.outline.crews.iter().copied().map(Some).collect();
        let size = self.camera.read().size;
        let (page, place) = site_page(&board, self.state.moment.get(), size, labels, self.colouring.get(), &crews);
        let fail = move || {
            self.is_recording.set(false);
            self.picture_fault
                .set(Some("The browser recorded no video. Try again, and let it play for longer.".into()));
        };
        if self.recording.read_value().is_none() {
            self.recording.set_value(Film::start(&page, fail).ok());
        }
        let added = self.recording.read_value().as_ref().map(|film| film.add_frame(&page, (canvas, place), palette));
        if !matches!(added, Some(Ok(()))) {
            fail();
        }
    }

    /// A recording plays from the time cursor, and ends when the playback does or the view is hidden.
    pub(super) fn follow_recording(self, is_shown: Memo<bool>) {
        Effect::new(move || {
            if !self.is_recording.get() {
                self.recording.set_value(None);
            } else if !self.state.is_playing.get() || !is_shown.get() {
                // The last frame is still to be drawn.
                request_animation_frame(move || self.is_recording.set(false));
            }
        });
    }

    pub(super) fn toggle_recording(self) {
        let starts = !self.is_recording.get_untracked();
        if self.state.is_playing.get_untracked() != starts {
            self.state.toggle_playback();
        }
        self.is_recording.set(starts);
    }
}

//! The 3D view as a PNG, in the colours of paper.

use super::renderer::Renderer;
use super::viewer::SiteViewer;
use crate::canvas::Palette;
use crate::paper::save_png;
use leptos::prelude::*;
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
        let (scene, labels) = self.render(renderer, canvas, &camera, SHARPNESS, &mut Palette::of_paper());
        let crews = scene.parties.iter().map(|(party, _)| party.resource).chain(self.route.read().crew);
        let (page, place) = site_page(&board, self.state.moment.get(), SIZE, labels, crews);
        save_png(&page, Some((canvas, place)), move |fault| self.picture_fault.set(Some(fault)));
    }
}

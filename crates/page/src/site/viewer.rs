//! The 3D view's own state, and the drawing of its picture.

use super::film::Film;
use super::renderer::Renderer;
use crate::browser::{measured, watch_size};
use crate::canvas::{Palette, paint};
use crate::controls::arrow;
use crate::distance::Distances;
use crate::paper::PrintSources;
use crate::state::{Change, State};
use leptos::prelude::*;
use leptos::{ev, html};
use model::{Id, Point, WorkspaceId};
use std::sync::Arc;
use std::time::Duration;
use view::flowline::Trade;
use view::measures::Measure;
use view::site::{Camera, Colouring, CrewRoute, Scene, SiteIndex, SiteLayout, compass, drawn_curve, labels};
use view::{Drawing, Selection, Viewpoint};
use wasm_bindgen::JsCast;
use wasm_bindgen::closure::Closure;
use web_sys::HtmlCanvasElement;

/// The shortest move is shown to take this many seconds of playback.
const GLIDE_SECONDS: f64 = 0.6;
/// A building this low opens with its floors apart, which is the clearer view of it.
const FEW_FLOORS: usize = 3;

#[derive(Clone, Copy)]
pub struct SiteViewer {
    pub(super) state: State,
    distances: Distances,
    pub(super) site_index: Memo<Arc<SiteIndex>>,
    /// The points of the distance curve, or none if no curve is to be drawn.
    pub(super) curve: Memo<Vec<Point>>,
    /// The route of the selected crew.
    pub(super) route: Memo<Arc<CrewRoute>>,
    pub(super) shows_routes: Signal<bool>,
    pub(super) picture_fault: RwSignal<Option<String>>,
    /// Whether the browser has taken the WebGL context away. It may give it back.
    pub(super) is_lost: RwSignal<bool>,
    pub(super) camera: RwSignal<Camera>,
    pub(super) floors_apart: RwSignal<bool>,
    pub(super) only_floor: RwSignal<Option<usize>>,
    pub(super) colouring: RwSignal<Colouring>,
    /// The trades in the latest picture, for the legend.
    pub(super) trades: RwSignal<Vec<Trade>>,
    pub(super) is_recording: RwSignal<bool>,
    pub(super) recording: StoredValue<Option<Film>, LocalStorage>,
}

impl SiteViewer {
    pub(super) fn new(
        state: State,
        distances: Distances,
        is_beside_distances: Signal<bool>,
        shows_routes: Signal<bool>,
    ) -> Self {
        let curve = Memo::new(move |_| match distances.measure() {
            Measure::Curve(choice) if is_beside_distances.get() && distances.draws_curve.get() => {
                drawn_curve(choice, state.board().outline.site).0
            }
            _ => Vec::new(),
        });
        let site_index = Memo::new_with_compare(move |_| Arc::new(SiteIndex::new(&state.board())), |_, _| true);
        let route = move |_: Option<&Arc<CrewRoute>>| match state.selection.get() {
            Selection::Crew(crew) => Arc::new(CrewRoute::new(&state.board(), crew)),
            _ => Arc::default(),
        };
        let site = Self {
            route: Memo::new_with_compare(route, |_, _| true),
            picture_fault: RwSignal::default(),
            is_lost: RwSignal::default(),
            state,
            distances,
            site_index,
            curve,
            shows_routes,
            camera: RwSignal::default(),
            floors_apart: RwSignal::default(),
            only_floor: RwSignal::default(),
            colouring: state.signal_reset_by(Change::Opening),
            trades: RwSignal::default(),
            is_recording: state.signal_reset_by(Change::Opening),
            recording: StoredValue::new_local(None),
        };
        state.keep_in_view_state(
            "site-colours",
            move || (site.colouring.get() == Colouring::Load).then(|| "load".into()),
            move |word| site.colouring.set(if word == "load" { Colouring::Load } else { Colouring::Trade }),
        );
        Effect::new(move || {
            state.track(Change::Opening);
            let wanted = state.project_untracked().first_view.viewpoint;
            site.set_viewpoint(wanted.unwrap_or_else(|| site.first_viewpoint()));
        });
        Effect::new(move || {
            state.viewpoint.set_value(Some(site.viewpoint()).filter(|own| *own != site.first_viewpoint()));
        });
        Effect::new(move || {
            let floors = site_index.read().floors.len();
            site.only_floor.maybe_update(|floor| floor.take_if(|floor| *floor >= floors).is_some());
            let extent = site.with_layout(|layout| layout.extent());
            site.camera.update(|camera| camera.subject = extent);
        });
        Effect::new(move || {
            if let Some(place) = state.spotlight.get() {
                untrack(|| site.look_at(place));
            }
        });
        site
    }

    pub(super) fn viewpoint(self) -> Viewpoint {
        let pose = self.camera.read().pose();
        Viewpoint { pose, floors_apart: self.floors_apart.get(), only_floor: self.only_floor.get() }
    }

    pub(super) fn set_viewpoint(self, Viewpoint { pose, floors_apart, only_floor }: Viewpoint) {
        self.floors_apart.set(floors_apart);
        self.only_floor.set(only_floor.filter(|&floor| floor < self.site_index.read_untracked().floors.len()));
        self.camera.update(|camera| camera.set_pose(pose));
    }

    fn first_viewpoint(self) -> Viewpoint {
        // Pulling floors apart stretches what stands on several, which suits only boxes.
        let is_boxes = self.state.board_untracked().outline.skins.item_count() == 0;
        let floors_apart = is_boxes && (2..=FEW_FLOORS).contains(&self.site_index.read_untracked().floors.len());
        Viewpoint { pose: Camera::default().pose(), floors_apart, only_floor: None }
    }

    fn look_at(self, workspace: WorkspaceId) {
        let outline = Arc::clone(&self.state.board().outline);
        if workspace.index() >= outline.boxes.len() {
            return;
        }
        let Some(shape) = outline.shape(workspace) else { return };
        if self.with_layout(|layout| layout.place_box(shape)).is_none() {
            self.only_floor.set(Some(self.site_index.read().floor_at(shape.min[2])));
        }
        let (subject, placed) = self.with_layout(|layout| (layout.extent(), layout.place_box(shape)));
        self.camera.update(|camera| {
            camera.subject = subject;
            camera.look_at(placed.unwrap_or(shape));
        });
    }

    pub(super) fn with_layout<T>(self, use_layout: impl FnOnce(SiteLayout) -> T) -> T {
        let board = self.state.board();
        let site_index = self.site_index.get();
        use_layout(SiteLayout {
            board: &board,
            site_index: &site_index,
            floors_apart: self.floors_apart.get(),
            only_floor: self.only_floor.get(),
        })
    }

    /// Puts the picked tasks in the workspace under the pixel, or else selects it. `adds_second` makes a pair.
    pub(super) fn click(self, pixel: [f64; 2], adds_second: bool) {
        let state = self.state;
        let pick =
            |current| self.with_layout(|layout| layout.pick(&self.camera.get(), pixel, state.moment.get(), current));
        if state.picked.read().count() > 0 {
            if let Some(place) = pick(None) {
                state.place_picked(Some(state.board().outline.workspace_ids.of(place).into()));
            }
            return;
        }
        let [first, second] = state.selection.get().workspaces();
        let selection = if adds_second && first.is_some() {
            let picked = pick(second);
            Selection::of(first, if picked == first { pick(first) } else { picked })
        } else if second.is_some() {
            Selection::of(pick(None), None)
        } else {
            Selection::of(pick(first), None)
        };
        state.selection.set(selection);
    }

    pub(super) fn steer(self, travel: [f64; 2], pans: bool) {
        self.camera.update(|camera| if pans { camera.pan(travel) } else { camera.orbit(travel) });
    }

    pub(super) fn on_key(self, event: &ev::KeyboardEvent) {
        let zoom =
            |factor| self.camera.update(|camera| camera.zoom_about(camera.size.map(|pixels| pixels / 2.0), factor));
        match (arrow(event), event.key().as_str()) {
            _ if event.ctrl_key() || event.meta_key() => return,
            (Some(direction), _) => self.steer(direction.map(|step| 20.0 * step), event.shift_key()),
            (_, "+" | "=") => zoom(1.25),
            (_, "-") => zoom(0.8),
            _ => return,
        }
        event.prevent_default();
    }

    /// Draws the picture, and returns the trades in it and the labels that go over it.
    pub(super) fn render(
        self,
        renderer: &mut Renderer,
        canvas: &HtmlCanvasElement,
        camera: &Camera,
        ratio: f64,
        palette: &mut Palette,
    ) -> (Vec<Trade>, Drawing) {
        let state = self.state;
        self.with_layout(|layout| {
            let glide = if state.is_playing.get() {
                GLIDE_SECONDS * state.speed.get() * layout.board.playback_rate()
            } else {
                0.0
            };
            let colouring = self.colouring.get();
            let mut scene = Scene::new(layout, state.moment.get(), glide, state.selection.get(), colouring);
            let findings = self.distances.findings.get().unwrap_or_default();
            let route = self.route.get();
            scene.explain(layout, &self.curve.read(), &findings);
            if route.crew.is_some() {
                scene.show_route(layout, &route);
            } else if self.shows_routes.get() {
                scene.show_routes(layout);
            }
            renderer.load(&layout.board.outline, &findings);
            renderer.draw(canvas, &scene, camera, ratio, palette);
            let mut words = labels(layout, &scene, camera);
            if !self.curve.read().is_empty() {
                compass(camera, &mut words);
            }
            let mut trades = scene.trades(layout, colouring);
            if route.crew.is_some() && !trades.contains(&route.crew) {
                trades.insert(0, route.crew);
            }
            (trades, words)
        })
    }

    /// Keeps the two canvases up to date, and says whether WebGL works.
    pub(super) fn draw_on(
        self,
        picture: NodeRef<html::Canvas>,
        captions: NodeRef<html::Canvas>,
        is_shown: Memo<bool>,
    ) -> RwSignal<bool> {
        let state = self.state;
        let has_webgl = RwSignal::new(true);
        let size = RwSignal::new(None);
        picture.on_load(move |canvas| {
            for (name, is_lost) in [("webglcontextlost", true), ("webglcontextrestored", false)] {
                let listener = Closure::<dyn Fn(web_sys::Event)>::new(move |event: web_sys::Event| {
                    // The browser gives the context back only if the default is prevented.
                    event.prevent_default();
                    self.is_lost.set(is_lost);
                });
                canvas.add_event_listener_with_callback(name, listener.into_js_value().unchecked_ref()).ok();
            }
            watch_size(&canvas, move |pixels| {
                self.camera.update(|camera| camera.size = pixels);
                size.set(Some(pixels));
            });
        });
        let mut palette = Palette::default();
        let mut renderer = None;
        let asked = PrintSources::get().site_pictures;
        let mut saved = asked.get_untracked();
        self.follow_recording(is_shown);
        let is_held = held_during_edits(state);
        Effect::new(move || {
            let (Some(picture), Some(captions)) = (picture.get(), captions.get()) else { return };
            // The context is lost before the event says so, so the canvas is asked too.
            if self.is_lost.get()
                || renderer
                    .as_ref()
                    .is_some_and(|renderer: &Option<Renderer>| renderer.is_some() && Renderer::is_lost(&picture))
            {
                renderer = None;
                return;
            }
            let is_asked = std::mem::replace(&mut saved, asked.get()) != saved;
            let size = match size.get() {
                Some(size) if is_shown.get() && !is_held.get() => Some(size),
                _ => None,
            };
            if (size.is_none() && !is_asked) || self.site_index.read().bounds.is_none() {
                return;
            }
            let Some(renderer) = renderer.get_or_insert_with(|| Renderer::new(&picture)) else {
                self.picture_fault.set(is_asked.then(|| "There is no picture to save without WebGL 2.".into()));
                return has_webgl.set(false);
            };
            if is_asked {
                untrack(|| self.save_picture(renderer, &picture));
            }
            let (Some(size), palette) = (size, palette.follow(state.is_dark.get())) else { return };
            measured("site", || {
                let is_recording = self.is_recording.get();
                let ratio = window().device_pixel_ratio().max(if is_recording { Film::sharpness(size) } else { 0.0 });
                let (trades, words) = self.render(renderer, &picture, &self.camera.get(), ratio, palette);
                paint(&captions, size, &words, palette);
                if *self.trades.read_untracked() != trades {
                    self.trades.set(trades);
                }
                if is_recording {
                    self.film(&picture, words, palette);
                }
            });
        });
        has_webgl
    }
}

/// Without a graphics card one picture can take longer than the edit, so the table and the chart go first.
fn held_during_edits(state: State) -> Memo<bool> {
    /// The picture is held back no longer than this, however long the edit takes.
    const LONGEST: Duration = Duration::from_millis(600);
    let released = RwSignal::new(0);
    Effect::new(move || {
        let edit = state.activity.read().sheet_edits;
        let release = move || _ = released.try_maybe_update(|own| (*own < edit, *own = edit.max(*own)));
        if state.is_solving() {
            set_timeout(release, LONGEST);
        } else {
            request_animation_frame(move || request_animation_frame(release));
        }
    });
    Memo::new(move |_| state.activity.read().sheet_edits > released.get())
}

//! The 3D view of the site. It draws only when something has changed.

mod picture;
mod pinch;
mod renderer;
mod skins;

use super::browser::{measured, pointer_in, watch_size, wheel_zoom};
use super::canvas::{Palette, paint};
use super::controls::{Drag, arrow, button, picker, toggle};
use super::paper::Shown;
use super::state::State;
use leptos::prelude::*;
use leptos::{ev, html};
use model::{Id, Point, WorkspaceId};
use pinch::{Pinch, Spread};
use renderer::Renderer;
use std::sync::Arc;
use std::time::Duration;
use view::measures::Measure;
use view::site::{Camera, Route, Scene, Stage, Survey, compass, drawn_curve, labels};
use view::{Drawing, Selection, Viewpoint};
use wasm_bindgen::JsCast;
use wasm_bindgen::closure::Closure;
use web_sys::HtmlCanvasElement;

/// Seconds of playback that the shortest move is shown to take.
const GLIDE_SECONDS: f64 = 0.6;
/// A building this low opens with its floors apart, which is the clearer view of it.
const FEW_FLOORS: usize = 3;

#[derive(Clone, Copy)]
struct Site {
    state: State,
    survey: Memo<Arc<Survey>>,
    /// Empty unless one is to be drawn.
    curve: Memo<Vec<Point>>,
    /// Of the selected crew.
    route: Memo<Arc<Route>>,
    shows_routes: Signal<bool>,
    picture_fault: RwSignal<Option<String>>,
    /// The browser has taken the WebGL context away, and may give it back.
    is_lost: RwSignal<bool>,
    camera: RwSignal<Camera>,
    floors_apart: RwSignal<bool>,
    only_floor: RwSignal<Option<usize>>,
}

impl Site {
    fn new(state: State, is_beside_distances: Signal<bool>, shows_routes: Signal<bool>) -> Self {
        let curve = Memo::new(move |_| match state.measure() {
            Measure::Curve(choice) if is_beside_distances.get() && state.draws_curve.get() => {
                drawn_curve(choice, state.board.read().outline.site).0
            }
            _ => Vec::new(),
        });
        let survey = Memo::new_with_compare(move |_| Arc::new(Survey::new(&state.board.read())), |_, _| true);
        let route = move |_: Option<&Arc<Route>>| match state.selection.get() {
            Selection::Crew(crew) => Arc::new(Route::new(&state.board.read(), crew)),
            _ => Arc::default(),
        };
        let site = Self {
            route: Memo::new_with_compare(route, |_, _| true),
            picture_fault: RwSignal::default(),
            is_lost: RwSignal::default(),
            state,
            survey,
            curve,
            shows_routes,
            camera: RwSignal::default(),
            floors_apart: RwSignal::default(),
            only_floor: RwSignal::default(),
        };
        Effect::new(move || {
            state.opened.track();
            let wanted = state.wanted_viewpoint.try_update_value(Option::take).flatten();
            let Viewpoint { pose, floors_apart, only_floor } = wanted.unwrap_or_else(|| site.first_viewpoint());
            site.floors_apart.set(floors_apart);
            site.only_floor.set(only_floor.filter(|&floor| floor < survey.read_untracked().floors.len()));
            site.camera.update(|camera| camera.set_pose(pose));
        });
        Effect::new(move || {
            let (pose, floors_apart, only_floor) =
                (site.camera.read().pose(), site.floors_apart.get(), site.only_floor.get());
            let own = Viewpoint { pose, floors_apart, only_floor };
            state.viewpoint.set_value(Some(own).filter(|own| *own != site.first_viewpoint()));
        });
        Effect::new(move || {
            let floors = survey.read().floors.len();
            site.only_floor.maybe_update(|floor| floor.take_if(|floor| *floor >= floors).is_some());
            let extent = site.with_stage(|stage| stage.extent());
            site.camera.update(|camera| camera.subject = extent);
        });
        Effect::new(move || state.spotlight.get().into_iter().for_each(|place| untrack(|| site.look_at(place))));
        site
    }

    fn first_viewpoint(self) -> Viewpoint {
        // Pulling floors apart stretches what stands on several, which suits only boxes.
        let is_boxes = self.state.board.read_untracked().outline.skins.item_count() == 0;
        let floors_apart = is_boxes && (2..=FEW_FLOORS).contains(&self.survey.read_untracked().floors.len());
        Viewpoint { pose: Camera::default().pose(), floors_apart, only_floor: None }
    }

    fn look_at(self, workspace: WorkspaceId) {
        let outline = Arc::clone(&self.state.board.read().outline);
        let Some(shape) = (workspace.index() < outline.boxes.len()).then(|| outline.shape(workspace)).flatten() else {
            return;
        };
        if self.with_stage(|stage| stage.place_box(shape)).is_none() {
            self.only_floor.set(Some(self.survey.read().floor_at(shape.min[2])));
        }
        let (subject, placed) = self.with_stage(|stage| (stage.extent(), stage.place_box(shape)));
        self.camera.update(|camera| {
            camera.subject = subject;
            camera.look_at(placed.unwrap_or(shape));
        });
    }

    fn with_stage<T>(self, use_stage: impl FnOnce(Stage) -> T) -> T {
        let (board, survey) = (self.state.board.get(), self.survey.get());
        use_stage(Stage {
            board: &board,
            survey: &survey,
            floors_apart: self.floors_apart.get(),
            only_floor: self.only_floor.get(),
        })
    }

    fn steer(self, travel: [f64; 2], pans: bool) {
        self.camera.update(|camera| if pans { camera.pan(travel) } else { camera.orbit(travel) });
    }

    fn on_key(self, event: &ev::KeyboardEvent) {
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

    /// Draws the picture, and returns what is in it with the labels that go over it.
    fn render(
        self,
        renderer: &mut Renderer,
        canvas: &HtmlCanvasElement,
        camera: &Camera,
        ratio: f64,
        palette: &mut Palette,
    ) -> (Scene, Drawing) {
        let state = self.state;
        self.with_stage(|stage| {
            let glide = if state.is_playing.get() {
                GLIDE_SECONDS * state.speed.get() * stage.board.playback_rate()
            } else {
                0.0
            };
            let mut scene = Scene::new(stage, state.moment.get(), glide, state.selection.get());
            let (findings, route) = (state.findings.get().unwrap_or_default(), self.route.get());
            scene.explain(stage, &self.curve.read(), &findings);
            if route.crew.is_some() {
                scene.show_route(stage, &route);
            } else if self.shows_routes.get() {
                scene.show_routes(stage);
            }
            renderer.load(&stage.board.outline, &findings);
            renderer.draw(canvas, &scene, camera, ratio, palette);
            let mut words = labels(stage.board, &scene, camera);
            if !self.curve.read().is_empty() {
                compass(camera, &mut words);
            }
            (scene, words)
        })
    }

    /// Keeps the two canvases up to date, and says whether WebGL works.
    fn draw_on(
        self,
        picture: NodeRef<html::Canvas>,
        captions: NodeRef<html::Canvas>,
        is_shown: Memo<bool>,
    ) -> RwSignal<bool> {
        let (state, has_webgl, size) = (self.state, RwSignal::new(true), RwSignal::new(None));
        picture.on_load(move |canvas| {
            for (name, is_lost) in [("webglcontextlost", true), ("webglcontextrestored", false)] {
                let listener = Closure::<dyn Fn(web_sys::Event)>::new(move |event: web_sys::Event| {
                    // Only then is it given back.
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
        let (mut palette, mut renderer, asked) = (Palette::default(), None, Shown::get().site_pictures);
        let (mut saved, is_held) = (asked.get_untracked(), held_during_edits(state));
        Effect::new(move || {
            let (Some(picture), Some(captions)) = (picture.get(), captions.get()) else { return };
            // The loss comes before the news of it.
            if self.is_lost.get()
                || renderer
                    .as_ref()
                    .is_some_and(|renderer: &Option<Renderer>| renderer.is_some() && Renderer::is_lost(&picture))
            {
                renderer = None;
                return;
            }
            let is_asked = std::mem::replace(&mut saved, asked.get()) != saved;
            let size = size.get().filter(|_| is_shown.get() && !is_held.get());
            if (size.is_none() && !is_asked) || self.survey.read().bounds.is_none() {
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
                let (_, words) =
                    self.render(renderer, &picture, &self.camera.get(), window().device_pixel_ratio(), palette);
                paint(&captions, size, &words, palette);
            });
        });
        has_webgl
    }

    fn tools(self) -> AnyView {
        let names = Memo::new(move |_| self.survey.read().floor_names(&self.state.board.read().outline));
        let floors = Signal::derive(move || {
            [(None, "All".into())].into_iter().chain((0..).map(Some).zip(names.get())).collect()
        });
        let is_plan = Memo::new(move |_| self.camera.read().is_plan());
        view! {
            <div class="site-tools">
                {button("Fit", "Bring the whole site into view", move || self.camera.update(|camera| camera.reset(camera.is_plan())))}
                {toggle("Plan", "Look from straight above", is_plan.into(), move || self.camera.update(|camera| camera.reset(!camera.is_plan())))}
                <Show when=move || { names.read().len() > 1 }>
                    {toggle("Floors apart", "Pull the floors apart", self.floors_apart.into(), move || self.floors_apart.update(|apart| *apart ^= true))}
                    {picker("Floor", floors, self.only_floor.into(), move |floor| self.only_floor.set(floor))}
                </Show>
            </div>
        }
        .into_any()
    }
}

/// Without a graphics card one picture can take longer than the edit, so the table and the chart go first.
fn held_during_edits(state: State) -> Memo<bool> {
    /// For a project whose edits take long.
    const LONGEST: Duration = Duration::from_millis(600);
    let released = RwSignal::new(0);
    Effect::new(move || {
        let edit = state.edits_sent.get();
        let release = move || _ = released.try_maybe_update(|own| (*own < edit, *own = edit.max(*own)));
        if state.is_solving() {
            set_timeout(release, LONGEST);
        } else {
            request_animation_frame(move || request_animation_frame(release));
        }
    });
    Memo::new(move |_| state.edits_sent.get() > released.get())
}

#[component]
pub fn SiteView(is_shown: Memo<bool>, is_beside_distances: Signal<bool>, shows_routes: Signal<bool>) -> impl IntoView {
    let (site, drag) = (Site::new(State::get(), is_beside_distances, shows_routes), Drag::new());
    let (picture, captions) = (NodeRef::new(), NodeRef::new());
    let has_webgl = site.draw_on(picture, captions, is_shown);
    let why_empty = Memo::new(move |_| match () {
        () if site.survey.read().bounds.is_none() => {
            Some("This project has no workspaces with a shape, so there is no site to show.")
        }
        () if site.is_lost.get() => {
            Some("The browser has paused the 3D view. It comes back by itself, and everything else works.")
        }
        () if !has_webgl.get() => {
            Some("The 3D view needs WebGL 2, which this browser has switched off. Everything else works.")
        }
        () => None,
    });
    let pinch = Pinch::new();
    let on_move = move |event: ev::PointerEvent| match (pinch.spread(&event), drag.travel(&event)) {
        (Some(Spread { middle, travel, factor }), _) => site.camera.update(|camera| {
            camera.pan(travel);
            camera.zoom_about(middle, factor);
        }),
        (_, Some(travel)) => site.steer(travel, event.shift_key() || event.buttons() > 1),
        _ => {}
    };
    let on_release = move |event: ev::PointerEvent| {
        let was_pinching = pinch.release(&event);
        if let Some(pixel) = drag.release(&event).filter(|_| !was_pinching) {
            let [first, second] = site.state.selection.get_untracked().workspaces();
            let pick = |current| untrack(|| site.with_stage(|stage| stage.pick(&site.camera.get(), pixel, current)));
            if site.state.picked.read_untracked().count() > 0 {
                let outline = Arc::clone(&site.state.board.read_untracked().outline);
                return pick(None)
                    .into_iter()
                    .for_each(|place| site.state.place_picked(Some(outline.workspace_ids.of(place).into())));
            }
            site.state.selection.set(match event.shift_key() && first.is_some() {
                true => Selection::of(
                    first,
                    pick(second).and_then(|picked| if Some(picked) == first { pick(first) } else { Some(picked) }),
                ),
                false => Selection::of(pick(first.filter(|_| second.is_none())), None),
            });
        }
    };
    let on_wheel = move |event: ev::WheelEvent| {
        event.prevent_default();
        site.camera.update(|camera| camera.zoom_about(pointer_in(&event), wheel_zoom(&event)));
    };
    view! {
        <section class="site" aria-label="Site" class:empty=move || why_empty.get().is_some()>
            <canvas
                node_ref=picture data-testid="site-view" tabindex="0" role="img" aria-label="3D view of the workspaces and crews"
                on:pointerdown=move |event| { drag.press(&event); pinch.press(&event) }
                on:pointermove=on_move on:pointercancel=move |event| _ = pinch.release(&event)
                on:pointerup=on_release on:wheel=on_wheel
                on:keydown=move |event| site.on_key(&event)
                on:contextmenu=|event| event.prevent_default()
            ></canvas>
            <canvas node_ref=captions class="captions" aria-hidden="true"></canvas>
            {site.tools()}
            {super::setup::picked_banner(site.state)}
            <div class="legend">
                <span class="key waiting">"To do"</span>
                <span class="key done">"Done"</span>
                <span>"In use: 0"<i class="scale"></i>"100% full"</span>
                <span class="key over">"Over"</span>
                <span class="key idle">"Idle crew"</span>
            </div>
            <p class="why-empty">{why_empty}</p>
            {move || site.picture_fault.get().map(|fault| view! { <p class="notice faults" role="alert">{fault}" "{button("Dismiss", "Close this message", move || site.picture_fault.set(None))}</p> })}
        </section>
    }
    .into_any()
}

//! A timeline's viewport, and the keys and buttons that move it.

use crate::browser::comes_from;
use crate::controls::{button, toggle};
use crate::state::{Change, State};
use leptos::ev;
use leptos::prelude::*;
use view::gantt::Viewport;
use wasm_bindgen::prelude::*;

const ZOOM_STEP: f64 = 1.6;
const SCROLL_STEP: f64 = 120.0;

#[derive(Clone, Copy)]
pub struct Timeline {
    pub(super) state: State,
    pub(super) is_open: Memo<bool>,
    /// The viewport as the user left it. `view` fits it to the schedule, so a new schedule keeps the zoom and the
    /// scroll.
    pub(super) user_view: RwSignal<Viewport>,
    pub(super) view: Memo<Viewport>,
}

impl Timeline {
    /// Each project opens with the `first` viewport. `name` is what links call the timeline.
    pub fn new(name: &str, is_open: Memo<bool>, row_count: Signal<usize>, first: Viewport) -> Self {
        let state = State::get();
        let user_view = RwSignal::new(first);
        let view = Memo::new(move |_| {
            let mut view = user_view.get();
            if is_open.get() {
                view.extent = state.board().extent();
                view.row_count = row_count.get();
                view.settle();
            }
            view
        });
        Effect::new(move || {
            state.track(Change::Opening);
            user_view.update(|view| view.size = std::mem::replace(view, first).size);
        });
        state.keep_in_view_state(
            format!("{name}-zoom"),
            move || user_view.get().zoom_words(&first),
            move |words| user_view.update(|view| view.set_zoom(words)),
        );
        let timeline = Self { state, is_open, user_view, view };
        // On the document, which hears a key before the Gantt chart's listener on the window does.
        let on_key = Closure::<dyn Fn(ev::KeyboardEvent)>::new(move |event| timeline.on_key(&event));
        _ = document().add_event_listener_with_callback("keydown", on_key.into_js_value().unchecked_ref());
        timeline
    }

    pub fn change_view(self, change: impl FnOnce(&mut Viewport)) {
        let mut view = self.view.get_untracked();
        change(&mut view);
        self.user_view.set(view);
    }

    /// Zooms about the time cursor if that is in view, and otherwise about the middle.
    fn zoom(self, factor: f64) {
        self.change_view(|view| {
            let cursor = view.x_of_moment(self.state.moment.get_untracked());
            view.zoom_about(if (0.0..view.size[0]).contains(&cursor) { cursor } else { view.size[0] / 2.0 }, factor);
        });
    }

    fn on_key(self, event: &ev::KeyboardEvent) {
        let keeps_keys = comes_from(event, "select, input, textarea, dialog, .setup");
        let is_chord = event.ctrl_key() || event.meta_key() || event.alt_key();
        if !self.is_open.get_untracked() || event.default_prevented() || keeps_keys || is_chord {
            return;
        }
        match event.key().as_str() {
            "+" | "=" => self.zoom(ZOOM_STEP),
            "-" => self.zoom(ZOOM_STEP.recip()),
            "0" => self.change_view(Viewport::fit),
            "ArrowLeft" if event.shift_key() => self.change_view(|view| view.scroll([-SCROLL_STEP, 0.0])),
            "ArrowRight" if event.shift_key() => self.change_view(|view| view.scroll([SCROLL_STEP, 0.0])),
            _ => return,
        }
        event.prevent_default();
    }

    pub fn zoom_tools(self, offers_overview: bool) -> AnyView {
        let is_overview = Memo::new(move |_| self.user_view.read().is_overview);
        let squeeze = move || self.change_view(|view| view.is_overview ^= true);
        view! {
            <div class="field" role="group" aria-label="Zoom">
                <div class="segments">
                    {button("−", "Zoom out", move || self.zoom(ZOOM_STEP.recip()))}
                    {button("+", "Zoom in", move || self.zoom(ZOOM_STEP))}
                    {button("Fit dates", "Show the whole length of the project", move || self.change_view(Viewport::fit))}
                </div>
                {offers_overview.then(|| toggle("All rows", "Squeeze every row into view", is_overview.into(), squeeze))}
            </div>
        }
        .into_any()
    }
}

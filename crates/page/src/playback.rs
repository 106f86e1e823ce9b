//! The time cursor's controls: play, pause, step and scrub.

use crate::controls::{button, picker};
use crate::state::State;
use leptos::prelude::*;
use model::Instant;
use view::words;

const SCRUBBER_STEPS: f64 = 1000.0;
/// After a stall, as when the tab was hidden, playback goes on from where it was.
const LONGEST_FRAME_SECONDS: f64 = 0.25;

impl State {
    pub fn toggle_playback(self) {
        let (first, last) = self.board_untracked().extent();
        if self.moment.get_untracked() >= last {
            self.moment.set(first);
        }
        self.is_playing.update(|is_playing| *is_playing = !*is_playing);
    }

    /// Moves the cursor by working days, or by periods.
    pub fn step(self, days: f64) {
        let board = self.board_untracked();
        self.seek(board.advanced(self.moment.get_untracked().floor(), days * board.outline.timescale.ticks_per_day()));
    }
}

fn play_on(state: State, is_running: StoredValue<bool>, last_frame_ms: f64) {
    request_animation_frame(move || {
        if !state.is_playing.get_untracked() {
            return is_running.set_value(false);
        }
        let board = state.board_untracked();
        let now_ms = js_sys::Date::now();
        let seconds = ((now_ms - last_frame_ms) / 1e3).clamp(0.0, LONGEST_FRAME_SECONDS);
        let moment =
            board.advanced(state.moment.get_untracked(), seconds * board.playback_rate() * state.speed.get_untracked());
        state.moment.set(moment);
        if moment >= board.extent().1 {
            state.is_playing.set(false);
        }
        play_on(state, is_running, now_ms);
    });
}

#[component]
pub fn Playback(is_shown: Signal<bool>) -> impl IntoView {
    let state = State::get();
    let is_running = StoredValue::new(false);
    Effect::new(move || {
        if state.is_playing.get() && !is_running.get_value() {
            is_running.set_value(true);
            play_on(state, is_running, js_sys::Date::now());
        }
    });
    // What cannot be paused must not play.
    Effect::new(move || {
        if state.is_playing.get() && !is_shown.get() {
            state.is_playing.set(false);
        }
    });
    let extent = move || state.board().extent();
    let when = Memo::new(move |_| {
        words::date_and_time(state.board().outline.timescale, Instant(state.moment.get().floor() as i64))
    });
    let scrub = move |event| {
        let (first, last) = untrack(extent);
        state.seek(first + (last - first) * event_target_value(&event).parse().unwrap_or(0.0) / SCRUBBER_STEPS);
    };
    let speeds = [0.25, 0.5, 1.0, 2.0, 4.0, 8.0].map(|speed| (speed, format!("×{speed}")));
    view! {
        <footer class="bar playback" hidden=move || !is_shown.get()>
            <button type="button" class="primary play" class:playing=state.is_playing on:click=move |_| state.toggle_playback()>
                {move || if state.is_playing.get() { "Pause" } else { "Play" }}
            </button>
            {button("‹", "Step back", move || state.step(-1.0))}
            {button("›", "Step forward", move || state.step(1.0))}
            <input
                type="range" min="0" max=SCRUBBER_STEPS aria-label="Time" aria-valuetext=when on:input=scrub
                prop:value=move || (state.moment.get() - extent().0) / (extent().1 - extent().0) * SCRUBBER_STEPS
            />
            <span class="when" data-testid="cursor">{when}</span>
            {picker("Speed", Signal::stored(speeds.to_vec()), state.speed.into(), move |speed| state.speed.set(speed))}
        </footer>
    }
}

//! The controls and the legend that lie over the 3D view.

use super::film::Film;
use super::viewer::SiteViewer;
use crate::controls::{button, picker, toggle};
use crate::state::Change;
use crate::timeline::swatch;
use leptos::prelude::*;
use leptos::{ev, html};
use view::Ink;
use view::lettering::fitted;
use view::site::{Colouring, SavedCameras};

/// A view narrower than this many pixels is a side pane. The style sheet has the same figure.
const NARROW: f64 = 640.0;

impl SiteViewer {
    pub(super) fn tools(self) -> AnyView {
        let names = Memo::new(move |_| self.site_index.read().floor_names(&self.state.board().outline));
        let floors = Signal::derive(move || {
            [(None, "All".into())].into_iter().chain((0..).map(Some).zip(names.get())).collect()
        });
        let is_plan = Memo::new(move |_| self.camera.read().is_plan());
        let colourings = Signal::stored(vec![(Colouring::Trade, "Trade".into()), (Colouring::Load, "Load".into())]);
        let shows_more = RwSignal::new(false);
        let has_floors = move || names.read().len() > 1;
        let record = Film::is_possible().then(|| view! {
            <button
                type="button" class="record" class:recording=self.is_recording on:click=move |_| self.toggle_recording()
                title="Plays from the time cursor, and saves a video when the playback stops"
            >
                {move || if self.is_recording.get() { "Stop and save" } else { "Record video" }}
            </button>
        });
        view! {
            <div class="site-tools">
                {button("Fit", "Bring the whole site into view", move || self.camera.update(|camera| camera.reset(camera.is_plan())))}
                {toggle("Plan", "Look from straight above", is_plan.into(), move || self.camera.update(|camera| camera.reset(!camera.is_plan())))}
                <Show when=has_floors>{picker("Floor", floors, self.only_floor.into(), move |floor| self.only_floor.set(floor))}</Show>
                <button type="button" class="unfold" aria-label="More 3D tools" aria-expanded=move || shows_more.get().to_string() on:click=move |_| shows_more.update(|shows| *shows ^= true)>"More"</button>
                <div class="further" class:unfolded=shows_more>
                    <Show when=has_floors>
                        {toggle("Floors apart", "Pull the floors apart", self.floors_apart.into(), move || self.floors_apart.update(|apart| *apart ^= true))}
                    </Show>
                    {picker("Colour", colourings, self.colouring.into(), move |colouring| self.colouring.set(colouring))}
                    {self.camera_tools()}
                    {record}
                </div>
            </div>
        }
        .into_any()
    }

    fn camera_tools(self) -> AnyView {
        let saved = self.state.signal_reset_by::<SavedCameras>(Change::Opening);
        self.state.keep_in_view_state(
            "cameras",
            move || Some(saved.read().words()).filter(|words| !words.is_empty()),
            move |words| saved.set(SavedCameras::parse(words)),
        );
        let current = Memo::new(move |_| saved.read().position_of(self.viewpoint()));
        let choices = Signal::derive(move || {
            let names = saved.get().0.into_iter().enumerate().map(|(position, (name, _))| (Some(position), name));
            [(None, "Choose…".to_string())].into_iter().chain(names).collect()
        });
        let go_to = move |position: Option<usize>| {
            if let Some(position) = position {
                self.set_viewpoint(saved.read_untracked().0[position].1);
            }
        };
        let is_naming = RwSignal::new(false);
        let input = NodeRef::<html::Input>::new();
        let opener = NodeRef::<html::Button>::new();
        let on_press = move |_| match current.get_untracked() {
            Some(position) => _ = saved.write().0.remove(position),
            None => {
                is_naming.set(true);
                request_animation_frame(move || {
                    if let Some(input) = input.get_untracked() {
                        input.set_value(&saved.read_untracked().next_name());
                        _ = input.focus();
                        input.select();
                    }
                });
            }
        };
        let close = move || {
            is_naming.set(false);
            request_animation_frame(move || _ = opener.get_untracked().map(|opener| opener.focus()));
        };
        let on_submit = move |event: ev::SubmitEvent| {
            event.prevent_default();
            let name = input.get_untracked().map(|input| input.value()).unwrap_or_default();
            saved.write().save(&name, untrack(|| self.viewpoint()));
            close();
        };
        let on_key = move |event: ev::KeyboardEvent| {
            if event.key() == "Escape" {
                event.prevent_default();
                close();
            }
        };
        let is_full = move || current.get().is_none() && saved.read().0.len() >= SavedCameras::MOST;
        view! {
            <div hidden=move || saved.read().0.is_empty()>{picker("Camera", choices, current.into(), go_to)}</div>
            <button type="button" node_ref=opener hidden=is_naming disabled=is_full on:click=on_press>
                {move || if current.get().is_some() { "Delete camera" } else { "Save camera" }}
            </button>
            <form class="field" hidden=move || !is_naming.get() on:submit=on_submit on:keydown=on_key>
                <input type="text" node_ref=input aria-label="Name of the camera" maxlength="40" />
                <button type="submit" class="primary">"Keep"</button>
            </form>
        }
        .into_any()
    }

    pub(super) fn legend(self) -> AnyView {
        let most = Memo::new(move |_| if self.camera.read().size[0] < NARROW { 8 } else { Ink::CREW_COLOURS });
        let trades = move || {
            let board = self.state.board();
            let all = self.trades.get();
            // After an edit, the picture is drawn later than this is.
            let known = all.iter().filter(|trade| trade.is_none_or(|crew| board.outline.crews.contains(&crew)));
            let key = |&trade| view! { <span class="key" style=swatch(Ink::of_crew(trade))>{fitted(board.trade_name(trade), 150.0)}</span> };
            let more = (all.len() > most.get())
                .then(|| view! { <span>{format!("and {} more", all.len() - most.get())}</span> });
            view! { {known.take(most.get()).map(key).collect_view()}{more} }
        };
        let is_by_load = move || self.colouring.get() == Colouring::Load;
        view! {
            <div class="legend">
                <div>{trades}</div>
                <div>
                    <span class="key waiting">"To do"</span>
                    <span class="key done">"Done"</span>
                    <span hidden=move || !is_by_load()>"0"<i class="scale"></i>"100% full"</span>
                    <span class="key over" class:filled=is_by_load>"Overfull"</span>
                    <span class="key idle">"Idle crew"</span>
                </div>
            </div>
        }
        .into_any()
    }
}

//! Says whether the work is safe, and what to do if it is not.

use super::database::Trouble;
use crate::browser::download_blob;
use crate::controls::button;
use crate::state::State;
use host::messages::{Export, Query, Request, Snapshot};
use leptos::prelude::*;
use model::quoted;

pub const NOT_LASTING: &str = "The browser has not promised to keep its storage, and may clear it when the disk is short. Save what matters to a file.";

impl State {
    pub(super) fn download_button(self) -> AnyView {
        button("Download the project", "As a project file, with its schedule", move || {
            match self.saving.latest.get_value().filter(|_| self.link.with_value(|link| !link.has_project())) {
                Some(latest) => _ = download_blob(&format!("{}.json", latest.name), &latest.file),
                None => self.send(Request::Query(Query::Export(Export::ScheduledProject))),
            }
        })
    }

    /// One for each project that is not stored and no longer on show.
    fn other_downloads(self) -> Vec<AnyView> {
        let (editor, unstored) = (self.news.read().editor, self.saving.unstored);
        let others = unstored.get().into_iter().filter(|own| own.has_work && own.snapshot.mark.editor != editor);
        let offer = |Snapshot { name, file, mark, .. }| {
            let label = format!("Download {}", quoted(&name));
            let download = move |_| {
                download_blob(&format!("{name}.json"), &file).ok();
                unstored.update(|all| all.retain(|own| own.snapshot.mark != mark));
            };
            view! { <button type="button" title="It was open before, and is not saved" on:click=download>{label}</button> }.into_any()
        };
        others.map(|own| offer(own.snapshot)).collect()
    }

    /// For when the solver will not start again.
    pub fn offer_last_snapshot(self) {
        let notice =
            "The solver could not be restarted. Download the project as it was last saved, and then reload the page.";
        self.saving.notice.set(self.saving.latest.with_value(Option::is_some).then(|| notice.into()));
    }
}

#[component]
pub fn SaveStatus() -> impl IntoView {
    let state = State::get();
    let saving = state.saving;
    let status = Memo::new(move |_| {
        let is_example = || saving.latest.with_value(|latest| latest.as_ref().is_some_and(|own| own.example.is_some()));
        let is_filed = !state.is_solving() && saving.filed.get() == Some(state.steps.read().mark);
        match () {
            () if is_filed => ("saved", "Saved to a file", "The file has all your changes"),
            () if state.is_at_preview() || state.is_stored() && is_example() => {
                ("saved", "Example", "It is saved once you change it")
            }
            () if state.is_stored() && saving.is_lasting.get() == Some(false) => {
                ("saved", "Saved for now", NOT_LASTING)
            }
            () if state.is_stored() => ("saved", "Saved", "In this browser, on this computer"),
            () if saving.trouble.get().is_some() => ("unsaved", "Not saved", "The browser did not store it"),
            () => ("saving", "Saving…", "It is saved when the work in hand is done"),
        }
    });
    view! { <span class="save-status" data-testid="save-status" data-state=move || status.get().0 title=move || status.get().2>{move || status.get().1}</span> }
        .into_any()
}

#[component]
pub fn KeepingNotices() -> impl IntoView {
    let state = State::get();
    let saving = state.saving;
    let trouble = Memo::new(move |_| saving.trouble.get());
    let trouble = move || {
        let text = match trouble.get()? {
            Trouble::Full => {
                "The browser's storage is full, so your latest changes are not saved. Download the project, or delete others under Projects."
            }
            Trouble::Denied => {
                "This browser does not let the page store anything, so your work is not saved. Download the project before you close the tab."
            }
            Trouble::Outdated => {
                "A later version of Elbowroom has taken over the storage, so your latest changes are not saved. Download the project, and reload the page."
            }
        };
        let again = button("Try again", "Store the project now", move || state.store_again());
        Some(
            view! { <div class="notice faults" role="alert" data-testid="not-saved"><div class="heading"><b>{text}</b>{state.download_button()}{move || state.other_downloads()}{again}</div></div> },
        )
    };
    let notice = move || {
        let (text, close) =
            (saving.notice.get()?, button("Dismiss", "Close this message", move || saving.notice.set(None)));
        Some(
            view! { <div class="notice" role="alert" data-testid="keeping"><div class="heading"><b>{text}</b>{state.download_button()}{close}</div></div> },
        )
    };
    let twin = move || {
        let project = saving.changed_twin.get()?;
        let open = button("Open your version", "This one stays under Projects", move || {
            super::projects::open(state, project.clone(), None)
        });
        let close = button("Dismiss", "Close this message", move || saving.changed_twin.set(None));
        let text = "You have opened this before, and changed it. This is the original, without your changes.";
        Some(
            view! { <div class="notice news" role="status" data-testid="twin"><div class="heading"><b>{text}</b>{open}{close}</div></div> },
        )
    };
    let update = move || {
        saving.has_update.get().then(|| view! {
            <div class="notice news" role="status" data-testid="update">
                <div class="heading">
                    <b>"A new version of Elbowroom is ready. It starts when you next load the page."</b>
                    <button type="button" title="It waits until your work is saved" disabled=move || state.is_at_risk() on:click=|_| _ = window().location().reload()>"Reload now"</button>
                    {button("Later", "Close this message", move || saving.has_update.set(false))}
                </div>
            </div>
        })
    };
    (trouble, notice, twin, update).into_any()
}

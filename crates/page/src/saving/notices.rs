//! Says whether the work is safe, and what to do if it is not.

use super::Saving;
use super::database::StorageError;
use super::projects::NOT_PERSISTENT;
use crate::browser::download_blob;
use crate::controls::button;
use crate::state::State;
use host::File;
use leptos::prelude::*;
use model::quoted;
use protocol::{Export, Snapshot};

impl Saving {
    pub(super) fn download_project(self) {
        match self.latest.get_value() {
            Some(latest) if !self.state.worker_has_project() => {
                _ = download_blob(&format!("{}.json", latest.name), &latest.file.0)
            }
            _ => self.export(Export::ScheduledProject),
        }
    }

    pub(super) fn download_button(self) -> AnyView {
        button("Download the project", "As a project file, with its schedule", move || self.download_project())
    }

    /// A download button for each project that is not stored and no longer shown.
    fn other_downloads(self) -> Vec<AnyView> {
        let project_number = self.state.project().number;
        let unstored = self.unstored;
        let others = unstored
            .get()
            .into_iter()
            .filter(|own| own.has_work && own.snapshot.revision.project_number != project_number);
        let offer = |Snapshot { name, file, revision, .. }: Snapshot<File>| {
            let label = format!("Download {}", quoted(&name));
            let download = move |_| {
                download_blob(&format!("{name}.json"), &file.0).ok();
                unstored.update(|all| all.retain(|own| own.snapshot.revision != revision));
            };
            view! { <button type="button" title="It was open before, and is not saved" on:click=download>{label}</button> }.into_any()
        };
        others.map(|own| offer(own.snapshot)).collect()
    }

    /// Offers the latest snapshot as a download, for when the worker will not start again.
    pub fn offer_last_snapshot(self) {
        let notice =
            "The solver could not be restarted. Download the project as it was last saved, and then reload the page.";
        self.notice.set(self.latest.with_value(Option::is_some).then(|| notice.into()));
    }
}

#[component]
pub fn SaveStatus() -> impl IntoView {
    let state = State::get();
    let saving = Saving::get();
    let status = Memo::new(move |_| {
        let is_example = || saving.latest.with_value(|latest| latest.as_ref().is_some_and(|own| own.example.is_some()));
        let is_filed = !state.is_solving() && saving.filed.get() == Some(state.history.read().revision);
        if is_filed {
            ("saved", "Saved to a file", "The file has all your changes")
        } else if state.shows_untouched_preview() || saving.is_stored() && is_example() {
            ("saved", "Example", "It is saved once you change it")
        } else if saving.is_stored() && saving.is_persistent.get() == Some(false) {
            ("saved", "Saved in browser", NOT_PERSISTENT)
        } else if saving.is_stored() {
            ("saved", "Saved", "In this browser, on this computer")
        } else if saving.storage_error.get().is_some() {
            ("unsaved", "Not saved", "The browser did not store it")
        } else {
            ("saving", "Saving…", "It is saved when the work in hand is done")
        }
    });
    view! { <span class="save-status" data-testid="save-status" data-state=move || status.get().0 title=move || status.get().2>{move || status.get().1}</span> }
        .into_any()
}

#[component]
pub fn SavingNotices() -> impl IntoView {
    let saving = Saving::get();
    let storage_error = Memo::new(move |_| saving.storage_error.get());
    let storage_error = move || {
        let text = match storage_error.get()? {
            StorageError::Full => {
                "The browser's storage is full, so your latest changes are not saved. Download the project, or delete others under File > Projects."
            }
            StorageError::Denied => {
                "This browser does not let the page store anything, so your work is not saved. Download the project before you close the tab."
            }
            StorageError::Outdated => {
                "A later version of Elbowroom has taken over the storage, so your latest changes are not saved. Download the project, and reload the page."
            }
        };
        let again = button("Try again", "Store the project now", move || saving.store_again());
        Some(
            view! { <div class="notice faults" role="alert" data-testid="not-saved"><div class="heading"><b>{text}</b>{saving.download_button()}{move || saving.other_downloads()}{again}</div></div> },
        )
    };
    let notice = move || {
        let text = saving.notice.get()?;
        let close = button("Dismiss", "Close this message", move || saving.notice.set(None));
        Some(
            view! { <div class="notice" role="alert" data-testid="keeping"><div class="heading"><b>{text}</b>{saving.download_button()}{close}</div></div> },
        )
    };
    let copy = move || {
        let project = saving.changed_copy.get()?;
        let open = button("Open your version", "This one stays under Projects", move || {
            super::projects::open(saving, project.clone())
        });
        let close = button("Dismiss", "Close this message", move || saving.changed_copy.set(None));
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
                    <button type="button" title="It waits until your work is saved" disabled=move || saving.is_at_risk() on:click=|_| _ = window().location().reload()>"Reload now"</button>
                    {button("Later", "Close this message", move || saving.has_update.set(false))}
                </div>
            </div>
        })
    };
    (storage_error, notice, copy, update).into_any()
}

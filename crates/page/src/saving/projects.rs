//! The list of stored projects, and of their earlier versions.

use super::Saving;
use super::database::{self, StoredVersion};
use crate::browser::{download_blob, local, show_modal};
use crate::controls::button;
use crate::menu::command;
use host::locks;
use leptos::html;
use leptos::portal::Portal;
use leptos::prelude::*;
use model::{Timescale, limits};
use protocol::Export;
use storage::Metadata;
use view::words;
use wasm_bindgen_futures::spawn_local;

pub const NOT_PERSISTENT: &str = "The browser has not promised to keep its storage, and may clear it when the disk is short. Save what matters to a file.";
const ON_THE_FIRST_PAGE: usize = 6;

/// The stored projects, each with its versions. Both are sorted with the newest first.
type Projects = RwSignal<Vec<Vec<StoredVersion>>, LocalStorage>;

/// The list of projects, which is read again whenever it is wanted and may have changed.
fn listed(saving: Saving, is_wanted: Signal<bool>) -> Projects {
    let projects = RwSignal::new_local(Vec::new());
    Effect::new(move || {
        saving.list_change.track();
        if is_wanted.get() {
            spawn_local(async move {
                let all = database::versions(None).await.unwrap_or_default();
                let each = all.chunk_by(|a, b| a.project == b.project).map(|own| own.iter().rev().cloned().collect());
                let mut each: Vec<Vec<StoredVersion>> = each.collect();
                each.sort_by(|a, b| b[0].saved_at.total_cmp(&a[0].saved_at));
                projects.try_set(each);
            });
        }
    });
    projects
}

fn when(version: &StoredVersion) -> String {
    let time = local(version.saved_at);
    words::date_and_time(Timescale::Dated { start: time, hours_per_day: 8.0 }, time)
}

/// Opens a project's newest version. The versions are read again, since another tab may have added some.
pub(super) fn open(saving: Saving, project: String) {
    spawn_local(async move {
        match database::versions(Some(&project)).await.unwrap_or_default().last() {
            Some(newest) => saving.open_stored(newest, newest.id(), None),
            None => saving.list_change.notify(),
        }
    });
}

/// Downloads a project with all that this tab has of it, also if the browser has not stored that.
fn download(saving: Saving, newest: &StoredVersion, is_open: bool) {
    if is_open && !untrack(|| saving.is_stored()) {
        return saving.download_project();
    }
    let unstored = saving.unstored_snapshot(&newest.project);
    // The first release stored the measures in use beside the file, and only the editor can put the two together.
    if unstored.is_none() && Metadata::read(newest.metadata.as_bytes()).tried.is_some() {
        saving.open_stored(newest, newest.id(), None);
        return saving.export(Export::ScheduledProject);
    }
    let file = unstored.map_or_else(|| newest.file.clone(), |snapshot| snapshot.file);
    download_blob(&format!("{}.json", newest.name), &file.0).ok();
}

/// A project's name. Those that share one are numbered in the order in which they were first stored.
fn distinct_name(all: &[Vec<StoredVersion>], versions: &[StoredVersion]) -> String {
    let first_stored = |versions: &[StoredVersion]| versions.last().map_or(0.0, |oldest| oldest.saved_at);
    let name = &versions[0].name;
    let is_older = |other: &&Vec<StoredVersion>| other[0].name == *name && first_stored(other) < first_stored(versions);
    match all.iter().filter(is_older).count() {
        0 => words::clipped(name, 80),
        older => format!("{} ({})", words::clipped(name, 80), older + 1),
    }
}

fn card(saving: Saving, name: String, newest: &StoredVersion, on_open: impl Fn() + 'static) -> AnyView {
    let project = newest.project.clone();
    let Metadata { finish, origin, .. } = Metadata::read(newest.metadata.as_bytes());
    let finish = finish.map(|finish| format!(", finish {}", words::clipped(&finish, 30))).unwrap_or_default();
    let facts = format!("{}{finish}", limits::counted(newest.tasks, "task"));
    let origin = origin.map(|origin| view! { <span>{format!("From {}", words::clipped(&origin, 80))}</span> });
    let saved = format!("Saved {}", when(newest));
    let on_click = move |_| {
        open(saving, project.clone());
        on_open();
    };
    view! { <button type="button" class="card" on:click=on_click><b><bdi>{name}</bdi></b><span>{facts}</span>{origin}<span>{saved}</span></button> }
        .into_any()
}

#[component]
pub fn RecentProjects() -> impl IntoView {
    let saving = Saving::get();
    let projects = listed(saving, true.into());
    let cards = move || {
        let all = projects.read();
        all.iter()
            .take(ON_THE_FIRST_PAGE)
            .map(|own| card(saving, distinct_name(&all, own), &own[0], || {}))
            .collect_view()
    };
    view! { <Show when=move || !projects.read().is_empty()><h3>"Recent projects"</h3><div class="cards">{cards}</div></Show> }.into_any()
}

fn entry(saving: Saving, name: String, versions: &[StoredVersion], close: impl Fn() + Copy + 'static) -> AnyView {
    let newest = versions[0].clone();
    let is_confirming = RwSignal::new(false);
    let is_in_use = RwSignal::new(false);
    let is_open =
        saving.destinations.project_of(saving.state.project_untracked().number).as_ref() == Some(&newest.project);
    let newest_id = newest.id();
    let line = |version: &StoredVersion| {
        let own = version.clone();
        let step = words::clipped(&version.step, 90);
        let go_back = move |_| {
            saving.open_stored(&own, newest_id, None);
            close();
        };
        let name = format!("Go back to: {step}");
        let finish = Metadata::read(version.metadata.as_bytes()).finish.map(|finish| format!(" · finish {finish}"));
        view! { <li><span>{when(version)}</span><span><bdi>{step}</bdi><span class="muted">{finish}</span></span><button type="button" aria-label=name on:click=go_back>"Go back"</button></li> }
    };
    let project = newest.project.clone();
    let delete = move |event: leptos::ev::MouseEvent| {
        let project = project.clone();
        // The second click of a double click confirms nothing.
        if event.detail() <= 1 && std::mem::replace(&mut *is_confirming.write(), true) {
            spawn_local(async move {
                if locks::is_held(&project).await {
                    is_in_use.try_set(true);
                    is_confirming.try_set(false);
                    return;
                }
                database::delete(&project).await.ok();
                super::last_views::forget(&project);
                saving.list_change.notify();
                // Deleting may have made room for what could not be stored.
                if saving.storage_error.get_untracked().is_some() {
                    saving.store_again();
                }
            });
        }
    };
    let earlier = (versions.len() > 1).then(|| view! {
        <details><summary>{limits::counted(versions.len() - 1, "earlier version")}</summary><ol>{versions[1..].iter().map(line).collect_view()}</ol></details>
    });
    let step = words::clipped(&newest.step, 90);
    let card = card(saving, name, &newest, close);
    view! {
        <li class:current=is_open>
            {card}
            <div class="actions">
                {button("Download", "As a project file", move || download(saving, &newest, is_open))}
                <button type="button" class:worse=is_confirming disabled=is_open title={if is_open { "It is open" } else { "With all its versions" }} on:click=delete on:blur=move |_| _ = is_confirming.try_set(false)>
                    {move || if is_confirming.get() { "Delete for good" } else { "Delete" }}
                </button>
            </div>
            <p class="muted">{is_open.then_some("Open here. ")}"Last step: "<bdi>{step}</bdi></p>
            {move || is_in_use.get().then(|| view! { <p class="notice" role="alert">"It is open in another tab, so it was not deleted. Close it there first."</p> })}
            {earlier}
        </li>
    }
    .into_any()
}

#[component]
pub fn ProjectsCommand() -> impl IntoView {
    let saving = Saving::get();
    let dialog = NodeRef::<html::Dialog>::new();
    let is_open = RwSignal::new(false);
    let projects = listed(saving, is_open.into());
    let show = move || is_open.set(show_modal(dialog));
    let close = move || {
        if let Some(dialog) = dialog.get_untracked() {
            dialog.close();
        }
    };
    let entries = move || {
        let all = projects.read();
        is_open.get().then(|| all.iter().map(|own| entry(saving, distinct_name(&all, own), own, close)).collect_view())
    };
    view! {
        {command("Projects…", "", show)}
        <Portal>
        <dialog node_ref=dialog class="projects" aria-label="Projects" on:close=move |_| is_open.set(false)>
            <h2>"Projects in this browser"</h2>
            <p class="muted">{move || if projects.read().is_empty() { "None yet. A project saves itself here as you work on it." } else { "They save themselves as you work, and never leave this computer." }}</p>
            <p class="notice" hidden=move || saving.is_persistent.get() != Some(false)>{NOT_PERSISTENT}</p>
            <ul>{entries}</ul>
            <form method="dialog">
                <span class="muted" data-testid="offline">{move || saving.is_offline_ready.get().then_some("Elbowroom is ready to work offline.")}</span>
                <button class="primary">"Close"</button>
            </form>
        </dialog>
        </Portal>
    }
    .into_any()
}

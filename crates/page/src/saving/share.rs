//! The Share dialog: a link, or a file where a link will not do.

use super::Saving;
use super::restoring::ENCLOSED;
use crate::browser::{call, download, property, show_modal};
use crate::controls::button;
use crate::state::State;
use host::scripts;
use leptos::html;
use leptos::prelude::*;
use model::limits::with_commas;
use protocol::{Answer, Query, Shared};
use storage::link::{MOST_BYTES, MOST_LETTERS_IN_MAIL};
use wasm_bindgen_futures::spawn_local;

/// Firefox does not open an address that is longer than this.
const MOST_LETTERS: usize = 1_000_000;

/// The link, if there can be one, and what the sender should know of it.
fn offer(Shared { fragment, unpacked_bytes, .. }: &Shared) -> (Option<String>, Option<String>) {
    let address = window().location().href().unwrap_or_default();
    let link = format!("{}#{fragment}", address.split('#').next().unwrap_or_default());
    match link.len() {
        _ if address.starts_with("file:") => {
            (None, Some("This page runs from a file, so a link would work on no other computer. Send a file.".into()))
        }
        letters if letters > MOST_LETTERS || *unpacked_bytes as u64 > MOST_BYTES => {
            (None, Some("This project is too large for a link. Send a file.".into()))
        }
        letters if letters > MOST_LETTERS_IN_MAIL => {
            let letters = with_commas(letters as u64);
            (
                Some(link),
                Some(format!("At {letters} characters, this link is too long for mail and chat. Send a file instead.")),
            )
        }
        _ => (Some(link), None),
    }
}

async fn save_page(Shared { fragment, stem, .. }: Shared) -> Option<()> {
    let page = scripts::one_file().await.ok()?.as_string()?;
    let opening = format!("id=\"{ENCLOSED}\">");
    let (before, rest) = page.split_once(&opening)?;
    download(&format!("{stem}.html"), [before, &opening, &fragment, &rest[rest.find('<')?..]].concat().as_bytes()).ok()
}

#[component]
pub fn ShareButton() -> impl IntoView {
    let state = State::get();
    let dialog = NodeRef::<html::Dialog>::new();
    let field = NodeRef::<html::Input>::new();
    let shared = RwSignal::new(None::<Shared>);
    let outcome = RwSignal::new("");
    let offered = Memo::new(move |_| shared.read().as_ref().map(offer).unwrap_or_default());
    let show = move || {
        shared.set(None);
        outcome.set("");
        state.is_playing.set(false);
        state.ask(Query::Share(state.view_state()), move |answer| match answer {
            Answer::Shared(link) => shared.set(Some(link)),
            Answer::NotExported(faults) => state.fail("Nothing was exported", faults),
            _ => {}
        });
        show_modal(dialog);
    };
    let select = move || {
        if let Some(field) = field.get_untracked() {
            field.select();
        }
    };
    let copy = move |_| {
        select();
        spawn_local(async move {
            let link = offered.get_untracked().0.unwrap_or_default();
            let copied = call(&property(&window(), &["navigator", "clipboard"]), "writeText", &[link.into()]).await;
            outcome.set(if copied.is_ok() {
                "The link is copied."
            } else {
                "The link is marked: copy it with Ctrl+C."
            });
        });
    };
    let save = move |_| {
        let Some(shared) = shared.get_untracked() else { return };
        outcome.set("Making the page…");
        spawn_local(async move {
            let failed = "The page could not be fetched. Check the connection, or download the project.";
            outcome.set(if save_page(shared).await.is_some() { "The page is downloaded." } else { failed });
        });
    };
    view! {
        {button("Share", "As a link, or as a file that needs nothing installed", show)}
        <dialog node_ref=dialog class="share" aria-label="Share" on:close=move |_| shared.set(None)>
            <h2>"Share this schedule"</h2>
            <p class="muted" hidden=move || offered.read().0.is_none()>"The whole project, its schedule and your view are in the link itself. No server sees them, and whoever has the link can read them."</p>
            <p class="notice" hidden=move || state.report().is_none()>"What you share also holds what was kept of the imported file. That can include its costs and its other projects."</p>
            <p hidden=move || shared.read().is_some()><progress aria-label="Making the link"></progress></p>
            <div class="link" hidden=move || offered.read().0.is_none()>
                <input type="text" readonly aria-label="Link" node_ref=field prop:value=move || offered.get().0.unwrap_or_default() on:focus=move |_| select() />
                <button type="button" class:primary=move || offered.read().1.is_none() on:click=copy>"Copy the link"</button>
            </div>
            {move || offered.get().1.map(|warning| view! { <p class="notice" role="alert">{warning}</p> })}
            <h3>{move || if offered.read().0.is_some() { "Or as a file" } else { "As a file" }}</h3>
            <div class="files">
                <button type="button" disabled=move || shared.read().is_none() on:click=save>"Download as a page"</button>
                <span class="muted">"Elbowroom with the project inside. It opens with a double click, with no connection."</span>
                {Saving::get().download_button()}
                <span class="muted">"Smaller, for someone who has Elbowroom."</span>
            </div>
            <form method="dialog"><span role="status">{outcome}</span><button>"Close"</button></form>
        </dialog>
    }
    .into_any()
}

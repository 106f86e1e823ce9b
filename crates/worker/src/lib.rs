//! The Web Worker. It holds the project, so that reading, solving, checking and writing never block the page.

#![cfg(target_arch = "wasm32")]

mod blob_writer;
mod editing;
mod editor;
mod helper;
mod helper_link;
mod model_reader;
mod opening;
mod pool;
mod queries;
mod scenarios;
mod showing;
mod snapshots;

use editor::Editor;
use host::messages::{Failure, Query, Reply, Request};
use host::{locks, mail};
use model::{Code, Fault};

#[wasm_bindgen::prelude::wasm_bindgen(start)]
pub fn run() {
    console_error_panic_hook::set_once();
    wasm_bindgen_futures::spawn_local(async {
        let inbox = mail::Inbox::open();
        let (mut editor, mut snapshots) = (None::<Editor>, snapshots::Snapshots::default());
        loop {
            let outcome = match (snapshots.next_request(editor.as_ref(), &inbox).await, &mut editor) {
                (Request::Open(opening), _) => {
                    hold_lock();
                    opening::open(*opening, &mut editor, &inbox).await
                }
                (Request::Edit(edit), Some(editor)) => editor.edit(edit, Default::default()),
                (Request::Change(edit), Some(editor)) => editor.change(edit),
                (Request::Go(direction), Some(editor)) => editor.go(direction),
                (Request::Scenario(change), Some(editor)) => editor.change_scenarios(change),
                (Request::Study, Some(editor)) => editor.study(&inbox).await,
                (Request::Solve(settings), Some(editor)) if !inbox.has_newer_settings() => {
                    editor.solve_again(settings, &inbox).await
                }
                (Request::Query(query), Some(editor)) => {
                    editor.run(query);
                    continue;
                }
                (Request::Query(Query::Export(_) | Query::Share(_)), None) => {
                    mail::send(&Reply::NotExported(no_project().into()));
                    continue;
                }
                (Request::Query(_), None) => continue,
                (Request::Optimise(effort), Some(editor)) => editor.optimise(effort, &inbox).await,
                // A helper that cannot start ends with `Done`, which its pool takes as a loss.
                (Request::Help(brief), _) => helper::help(*brief, &inbox).await.or(Ok(())),
                (Request::Stop | Request::Adopt(_), _) | (_, Some(_)) => Ok(()),
                (_, None) => Err(Failure::new("Nothing was changed", no_project())),
            };
            editor.iter().for_each(|editor| mail::send(&Reply::Steps(editor.steps())));
            mail::send(&Reply::Done(outcome));
        }
    });
}

fn no_project() -> Fault {
    let cause = "it has stopped, and could not open the project again";
    Fault::new(Code::Limit, "The solver", cause, "Reload the page, which comes back to what was last saved")
}

/// A worker that the browser ends says nothing, but its lock comes free. Helpers open no project, and hold none.
fn hold_lock() {
    static ONCE: std::sync::Once = std::sync::Once::new();
    ONCE.call_once(|| {
        let name = format!("solver {}", getrandom::u64().unwrap_or_default());
        locks::hold(&name.clone(), move || mail::send(&Reply::Holding(name)));
    });
}

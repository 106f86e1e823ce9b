//! The Web Worker. It holds the project, so that reading, solving, checking and writing never block the page.

mod blob_writer;
mod desk;
mod editing;
mod errands;
mod helper;
mod helper_link;
mod mail;
mod model_reader;
mod opening;
mod pool;
mod scenarios;
mod showing;
mod snapshots;

pub use model_reader::run as run_model_reader;

use super::locks;
use super::messages::{Errand, Failure, Reply, Request};
use crate::model::{Code, Fault};
use desk::Desk;

pub fn run() {
    console_error_panic_hook::set_once();
    wasm_bindgen_futures::spawn_local(async {
        let inbox = mail::Inbox::open();
        let (mut desk, mut snapshots) = (None::<Desk>, snapshots::Snapshots::default());
        loop {
            let outcome = match (snapshots.next_request(desk.as_ref(), &inbox).await, &mut desk) {
                (Request::Open(opening), _) => {
                    hold_lock();
                    opening::open(*opening, &mut desk, &inbox).await
                }
                (Request::Edit(edit), Some(desk)) => desk.edit(edit, Default::default()),
                (Request::Change(edit), Some(desk)) => desk.change(edit),
                (Request::Go(direction), Some(desk)) => desk.go(direction),
                (Request::Scenario(change), Some(desk)) => desk.change_scenarios(change),
                (Request::Study, Some(desk)) => desk.study(&inbox).await,
                (Request::Solve(settings), Some(desk)) if !inbox.has_newer_settings() => {
                    desk.solve_again(settings, &inbox).await
                }
                (Request::Errand(errand), Some(desk)) => {
                    desk.run(errand);
                    continue;
                }
                (Request::Errand(Errand::Export(_) | Errand::Share(_)), None) => {
                    mail::send(&Reply::NotExported(no_project().into()));
                    continue;
                }
                (Request::Errand(_), None) => continue,
                (Request::Optimise(effort), Some(desk)) => desk.optimise(effort, &inbox).await,
                // A helper that cannot start ends with `Done`, which its pool takes as a loss.
                (Request::Help(brief), _) => helper::help(*brief, &inbox).await.or(Ok(())),
                (Request::Stop | Request::Adopt(_), _) | (_, Some(_)) => Ok(()),
                (_, None) => Err(Failure::new("Nothing was changed", no_project())),
            };
            desk.iter().for_each(|desk| mail::send(&Reply::Steps(desk.steps())));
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

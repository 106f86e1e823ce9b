//! The Web Worker. It holds the project, so that reading, solving, checking and writing never block the page.

mod desk;
mod editing;
mod errands;
mod helper;
mod helper_link;
mod mail;
mod model_reader;
mod opening;
mod pool;

pub use model_reader::run as run_model_reader;

use super::messages::{Reply, Request};
use desk::Desk;

pub fn run() {
    console_error_panic_hook::set_once();
    wasm_bindgen_futures::spawn_local(async {
        let inbox = mail::Inbox::open();
        let mut desk: Option<Desk> = None;
        loop {
            let outcome = match (inbox.next().await, &mut desk) {
                (Request::Open(opening), _) => opening::open(*opening, &mut desk, &inbox).await,
                (Request::Edit(edit, method), Some(desk)) => desk.edit(edit, method, Default::default(), &inbox).await,
                (Request::Go(direction, method), Some(desk)) => desk.go(direction, method, &inbox).await,
                (Request::Solve(settings), Some(desk)) if !inbox.has_newer_settings() => {
                    desk.solve_again(settings, &inbox).await
                }
                (Request::Errand(errand), Some(desk)) => {
                    desk.run(errand);
                    continue;
                }
                (Request::Errand(_), None) => continue,
                (Request::Optimise(effort), Some(desk)) => desk.optimise(effort, &inbox).await,
                // A helper that cannot start ends with `Done`, which its pool takes as a loss.
                (Request::Help(brief), _) => helper::help(*brief, &inbox).await.or(Ok(())),
                _ => Ok(()),
            };
            mail::send(&Reply::Done(outcome));
        }
    });
}

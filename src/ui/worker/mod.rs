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
mod scenarios;
mod showing;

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
                (Request::Errand(_), None) => continue,
                (Request::Optimise(effort), Some(desk)) => desk.optimise(effort, &inbox).await,
                // A helper that cannot start ends with `Done`, which its pool takes as a loss.
                (Request::Help(brief), _) => helper::help(*brief, &inbox).await.or(Ok(())),
                _ => Ok(()),
            };
            desk.iter().for_each(|desk| mail::send(&Reply::Steps(desk.steps())));
            mail::send(&Reply::Done(outcome));
        }
    });
}

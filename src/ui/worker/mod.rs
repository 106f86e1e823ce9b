//! The Web Worker. It holds the project, so that reading, solving, checking and writing never block the page.

mod desk;
mod errands;
mod helper;
mod helper_link;
mod mail;
mod pool;

use super::messages::{Reply, Request};
use desk::Desk;

pub fn run() {
    console_error_panic_hook::set_once();
    wasm_bindgen_futures::spawn_local(async {
        let inbox = mail::Inbox::open();
        let mut desk: Option<Desk> = None;
        loop {
            let outcome = match (inbox.next().await, &mut desk) {
                (Request::Open(source, choices, overrides), _) => {
                    Desk::open(source, &choices, &overrides, desk.as_ref(), &inbox)
                        .await
                        .map(|opened| desk = Some(opened))
                }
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
                (Request::Solve(_) | Request::Optimise(_) | Request::Stop | Request::Adopt(_), _) => Ok(()),
            };
            mail::send(&Reply::Done(outcome));
        }
    });
}

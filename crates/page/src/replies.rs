//! Passes what comes from the worker on to the state and to saving, and deals with the loss of the worker.

use crate::saving::Saving;
use crate::solver_link::LinkEvent;
use crate::state::State;
use leptos::prelude::*;
use model::{Code, Fault};
use protocol::{Failure, Reply, RequestId};

const NOT_LOADED: &str = "The solver has not loaded yet";

pub fn listen(state: State, saving: Saving) {
    state.solver.listen(move |event| match event {
        LinkEvent::Loaded => {
            state.failure.maybe_update(|failure| failure.take_if(|own| own.headline == NOT_LOADED).is_some());
            state.on_solver_loaded();
        }
        LinkEvent::Reply(request, reply) => receive(state, request, reply),
        LinkEvent::Snapshot(snapshot) => saving.store_snapshot(snapshot),
        LinkEvent::Lost { had_loaded: false } if state.shows_preview() => retry_download(state),
        LinkEvent::Lost { .. } => restart(state, saving),
    });
}

fn receive(state: State, request: RequestId, reply: Reply) {
    match reply {
        Reply::Scheduled(scheduled) => state.on_scheduled(*scheduled),
        Reply::Progress(progress) => state.progress.set(Some(progress)),
        Reply::Searching(status) => state.search_trace.update(|trace| {
            if status.spent == 0.0 {
                trace.clear();
            }
            trace.push(status);
        }),
        Reply::SearchFailed(fault) => state.fail("The search ended early", fault),
        Reply::Studying(studied) => state.on_studied(studied),
        Reply::History(history) => {
            if history != *state.history.read_untracked() {
                state.history.set(history);
            }
        }
        Reply::Done(outcome) => state.on_done(outcome),
        Reply::Answer(answer) => state.on_answer(request, answer),
    }
}

/// The user can go on with a preview, and the requests stay held until the worker has loaded.
fn retry_download(state: State) {
    let remedy = "Check the connection. Your changes wait for it, as long as this page stays open";
    let fault = Fault::new(Code::Unreadable, "The solver", "its download failed, and is tried again", remedy);
    state.fail(NOT_LOADED, fault);
    state.retry_loading_solver();
}

fn restart(state: State, saving: Saving) {
    let was_solving = untrack(|| state.is_solving());
    state.abandon_requests();
    if saving.recover(was_solving) {
        return;
    }
    saving.offer_last_snapshot();
    let cause = "it could not be loaded, or ran out of memory";
    let remedy = "Open the project again; if it is very large, use the command line";
    state.on_done(Err(Failure::new("The solver stopped", Fault::new(Code::Limit, "The solver", cause, remedy))));
}

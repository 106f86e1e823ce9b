//! The page's end of the worker: sends requests, and puts the replies into the state.

use super::messages::{Export, Failure, Reply, Request, encode};
use super::state::State;
use super::{browser, host, locks};
use crate::model::{Code, Fault};
use crate::view::Board;
use leptos::prelude::*;
use wasm_bindgen::prelude::*;
use web_sys::{MessageEvent, Worker};

#[derive(Default)]
pub struct SolverLink {
    /// `None` until it is started, and after it has died.
    worker: Option<Worker>,
    is_listening: bool,
    /// A worker drops the messages that come before it has loaded.
    held: Vec<Request>,
}

impl SolverLink {
    pub fn is_lost(&self) -> bool {
        self.worker.is_none()
    }
}

impl State {
    pub fn send(self, request: Request) {
        if !matches!(request, Request::Errand(_)) {
            self.unanswered.update(|count| *count += 1);
        }
        self.link.update_value(|link| link.held.push(request));
        self.deliver();
    }

    /// Starts the worker if there is none, and passes on what it is ready for.
    pub fn deliver(self) {
        let delivered = self.link.try_update_value(|link| -> Result<(), JsValue> {
            let worker = match &link.worker {
                Some(worker) => worker,
                None => link.worker.insert(self.start_worker()?),
            };
            let ready = if link.is_listening { std::mem::take(&mut link.held) } else { Vec::new() };
            ready.iter().try_for_each(|request| worker.post_message(&encode(request)?.0))
        });
        if let Some(Err(_)) = delivered {
            self.lose_worker();
        }
    }

    fn start_worker(self) -> Result<Worker, JsValue> {
        let worker = host::start_worker(host::SOLVER)?;
        let on_message = Closure::<dyn Fn(MessageEvent)>::new(move |event: MessageEvent| {
            serde_wasm_bindgen::from_value(event.data())
                .map_or_else(|_| self.lose_worker(), |reply| self.receive(reply));
        });
        worker.set_onmessage(Some(on_message.into_js_value().unchecked_ref()));
        let on_error = Closure::<dyn Fn(web_sys::Event)>::new(move |event: web_sys::Event| {
            // Or it would go on to the window, as a fault of the page's own program.
            event.prevent_default();
            self.lose_worker();
        });
        worker.set_onerror(Some(on_error.into_js_value().unchecked_ref()));
        Ok(worker)
    }

    fn receive(self, reply: Reply) {
        match reply {
            Reply::Listening => {
                self.link.update_value(|link| link.is_listening = true);
                self.deliver();
            }
            Reply::Scheduled(scheduled) => self.show(*scheduled),
            Reply::Progress(progress) => self.progress.set(Some(progress)),
            Reply::Found(question, _) if untrack(|| self.question()) != Some(question) => {}
            Reply::Found(_, Ok(findings)) => self.findings.set(Some(findings.into())),
            Reply::Found(_, Err(fault)) => {
                self.failure.set(Some(Failure::new("The overlap could not be measured", fault)))
            }
            Reply::Searching(standing) => self.trace.update(|trace| {
                if standing.spent == 0.0 {
                    trace.clear();
                }
                trace.push(standing);
            }),
            Reply::Trouble(fault) => self.failure.set(Some(Failure::new("The search ended early", fault))),
            Reply::NotExported(faults) => self.failure.set(Some(Failure::new("Nothing was exported", faults))),
            Reply::RoundDone { .. } | Reply::Model(_) => {}
            Reply::Reviewed(review) => self.review.set(Some(review.into())),
            Reply::FloorPlan(plan) => self.floor_plan.set(plan.into()),
            Reply::Cells(table, cells) => self.cells.set(Some((table, self.revision.get_untracked(), cells.into()))),
            Reply::Portrayed(variant, portrait) => self.portraits.update(|all| {
                all.insert(variant, portrait.map(|both| Board::new(both.0.into(), both.1).into()));
            }),
            Reply::Studied(studied) => self.studied.set(Some(studied)),
            Reply::Steps(steps) if steps == self.steps.get_untracked() => {}
            Reply::Steps(steps) => self.steps.set(steps),
            Reply::Snapshot(snapshot) => self.keep(snapshot),
            Reply::Shared(shared) => self.keeping.shared.set(Some(shared)),
            Reply::Holding(lock) => {
                let own = self.link.with_value(|link| link.worker.clone());
                locks::when_free(&lock, move || {
                    if self.link.with_value(|link| link.worker == own) {
                        self.lose_worker();
                    }
                });
            }
            Reply::Fitted(fit) => self.fit.set(Some(fit)),
            Reply::Done(outcome) => self.finish(outcome),
            Reply::Download { name, bytes, warnings, what } => {
                self.export_notes.set(warnings);
                match what {
                    Export::Saved => return self.write_saved(&name, bytes),
                    Export::ScheduledProject => self.keeping.filed.set(Some(self.steps.read_untracked().mark)),
                    _ => {}
                }
                browser::download(&name, &bytes).unwrap_throw();
            }
        }
    }

    fn lose_worker(self) {
        if let Some(worker) = self.link.try_update_value(|link| std::mem::take(link).worker).flatten() {
            worker.set_onmessage(None);
            worker.set_onerror(None);
            worker.terminate();
        }
        if self.recover() {
            return;
        }
        self.offer_last_snapshot();
        let cause = "it could not be loaded, or ran out of memory";
        let fault = Fault::new(
            Code::Limit,
            "The solver",
            cause,
            "Open the project again; if it is very large, use the command line",
        );
        self.unanswered.set(1);
        self.finish(Err(Failure::new("The solver stopped", fault)));
    }
}

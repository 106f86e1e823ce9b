//! The page's end of the worker: sends requests, and puts the replies into the state.

use crate::browser;
use crate::example_preview::ExamplePreview;
use crate::state::State;
use host::messages::{Export, Failure, Progress, Reply, Request, Scheduled, Stage, encode};
use host::{locks, scripts};
use leptos::prelude::*;
use model::{Code, Fault};
use std::time::Duration;
use view::Board;
use wasm_bindgen::prelude::*;
use web_sys::{MessageEvent, Worker};

/// What is not needed yet is fetched only after this, so that what the user opens first has the line to itself.
const HEAD_START: Duration = Duration::from_secs(2);

const NOT_LOADED: &str = "The solver has not loaded yet";

#[derive(Default)]
pub struct SolverLink {
    /// `None` until it is started, and after it has died.
    worker: Option<Worker>,
    is_listening: bool,
    has_project: bool,
    /// A worker drops the messages that come before it has loaded.
    held: Vec<Request>,
    /// The editor whose preview is on show, until the worker has opened it too.
    previewed: Option<u32>,
    after_loading: Vec<Box<dyn FnOnce()>>,
}

impl SolverLink {
    pub fn has_project(&self) -> bool {
        self.has_project
    }
}

impl State {
    pub fn send(self, request: Request) {
        let is_loading = self.link.with_value(|link| !link.is_listening);
        let preview = match &request {
            Request::Open(opening) if is_loading && !untrack(|| self.is_solving()) => ExamplePreview::of(opening),
            _ => None,
        };
        if !matches!(request, Request::Query(_)) {
            self.unanswered.update(|count| *count += 1);
        }
        if is_loading {
            self.progress.set(Some(Progress { stage: Stage::Loading, done: 0, of: 0 }));
        }
        self.link.update_value(|link| link.held.push(request));
        let Some(preview) = preview else { return self.deliver() };
        wasm_bindgen_futures::spawn_local(async move {
            let previewed = preview.show(self).await;
            self.link.update_value(|link| link.previewed = previewed);
            if previewed.is_none() || document().hidden() {
                return self.deliver();
            }
            // Not before the preview is drawn.
            request_animation_frame(move || set_timeout(move || self.deliver(), Duration::ZERO));
        });
    }

    /// Nothing but the opening of the example on show waits for the worker.
    pub fn is_at_preview(self) -> bool {
        self.opening.read().is_none()
            && self.unanswered.get() == 1
            && self.link.with_value(|link| link.previewed.is_some())
    }

    /// Loads the worker, if the user has not yet called for it.
    pub fn load_solver_soon(self) {
        let load = move || {
            if self.opening.read_untracked().is_none() {
                self.deliver();
            }
        };
        set_timeout(load, HEAD_START);
    }

    /// For a download that can wait longer still.
    pub fn after_solver_has_loaded(self, work: impl FnOnce() + 'static) {
        let queue = move || {
            self.link.update_value(|link| link.after_loading.push(Box::new(work)));
            self.work_after_loading();
        };
        set_timeout(queue, HEAD_START);
    }

    fn work_after_loading(self) {
        let due = self.link.try_update_value(|link| link.is_listening.then(|| std::mem::take(&mut link.after_loading)));
        due.flatten().into_iter().flatten().for_each(|work| work());
    }

    /// Starts the worker if there is none, and passes on what it is ready for.
    fn deliver(self) {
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
        let worker = scripts::start_worker(scripts::SOLVER)?;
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
                self.progress.set(None);
                self.failure.maybe_update(|failure| failure.take_if(|own| own.headline == NOT_LOADED).is_some());
                self.deliver();
                self.work_after_loading();
            }
            Reply::Scheduled(scheduled) => {
                self.link.update_value(|link| link.has_project = true);
                if !self.was_previewed(&scheduled) {
                    self.show(*scheduled);
                }
            }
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
            Reply::Shared(shared) => self.saving.shared.set(Some(shared)),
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
                    Export::Saved | Export::SavedInPart => {
                        let mark = self.steps.read_untracked().mark;
                        return self.write_saved(mark, name, bytes, matches!(what, Export::Saved));
                    }
                    Export::ScheduledProject => self.saving.filed.set(Some(self.steps.read_untracked().mark)),
                    _ => {}
                }
                browser::download(&name, &bytes).unwrap_throw();
            }
        }
    }

    /// To show it again would undo what the user has done with the view.
    fn was_previewed(self, scheduled: &Scheduled) -> bool {
        let previewed = self.link.try_update_value(|link| link.previewed.take()).flatten();
        scheduled.outline.as_ref().is_some_and(|(_, news)| Some(news.editor) == previewed)
    }

    fn lose_worker(self) {
        if let Some(worker) = self.link.try_update_value(|link| link.worker.take()).flatten() {
            worker.set_onmessage(None);
            worker.set_onerror(None);
            worker.terminate();
        }
        if self.link.with_value(|link| link.previewed.is_some() && !link.is_listening) {
            let remedy = "Check the connection. Your changes wait for it, as long as this page stays open";
            let fault = Fault::new(Code::Unreadable, "The solver", "its download failed, and is tried again", remedy);
            self.failure.set(Some(Failure::new(NOT_LOADED, fault)));
            return set_timeout(move || self.deliver(), HEAD_START);
        }
        self.link.update_value(|link| {
            *link = SolverLink { after_loading: std::mem::take(&mut link.after_loading), ..SolverLink::default() }
        });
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

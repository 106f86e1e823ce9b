//! Sends requests to the worker, and puts the replies into the state.

use crate::browser;
use crate::example_preview::ExamplePreview;
use crate::solver_link::LinkEvent;
use crate::state::State;
use host::messages::{Export, Failure, Progress, Reply, Request, Scheduled, Stage};
use leptos::prelude::*;
use model::{Code, Fault};
use std::time::Duration;
use view::Board;
use wasm_bindgen::prelude::*;

/// What is not needed yet is fetched only after this, so that what the user opens first has the line to itself.
const HEAD_START: Duration = Duration::from_secs(2);

const NOT_LOADED: &str = "The solver has not loaded yet";

#[derive(Default)]
pub struct Loading {
    has_project: bool,
    /// The editor whose preview is on show, until the worker has opened it too.
    previewed: Option<u32>,
    after_loading: Vec<Box<dyn FnOnce()>>,
}

impl Loading {
    pub fn has_project(&self) -> bool {
        self.has_project
    }
}

impl State {
    pub fn send(self, request: Request) {
        let is_loading = !self.solver.has_loaded();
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
        self.solver.hold(request);
        let Some(preview) = preview else { return self.solver.deliver() };
        wasm_bindgen_futures::spawn_local(async move {
            let previewed = preview.show(self).await;
            self.link.update_value(|link| link.previewed = previewed);
            if previewed.is_none() || document().hidden() {
                return self.solver.deliver();
            }
            // Not before the preview is drawn.
            request_animation_frame(move || set_timeout(move || self.solver.deliver(), Duration::ZERO));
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
                self.solver.deliver();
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
        if self.solver.has_loaded() {
            let due = std::mem::take(&mut self.link.write_value().after_loading);
            due.into_iter().for_each(|work| work());
        }
    }

    pub fn on_link_event(self, event: LinkEvent) {
        match event {
            LinkEvent::Loaded => {
                self.progress.set(None);
                self.failure.maybe_update(|failure| failure.take_if(|own| own.headline == NOT_LOADED).is_some());
                self.work_after_loading();
            }
            LinkEvent::Reply(reply) => self.receive(reply),
            LinkEvent::Lost { had_loaded } => self.on_worker_lost(had_loaded),
        }
    }

    fn receive(self, reply: Reply) {
        match reply {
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
            Reply::Listening | Reply::Holding(_) | Reply::RoundDone { .. } | Reply::Model(_) => {}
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

    fn on_worker_lost(self, had_loaded: bool) {
        if !had_loaded && self.link.with_value(|link| link.previewed.is_some()) {
            let remedy = "Check the connection. Your changes wait for it, as long as this page stays open";
            let fault = Fault::new(Code::Unreadable, "The solver", "its download failed, and is tried again", remedy);
            self.failure.set(Some(Failure::new(NOT_LOADED, fault)));
            return set_timeout(move || self.solver.deliver(), HEAD_START);
        }
        self.link.update_value(|link| {
            *link = Loading { after_loading: std::mem::take(&mut link.after_loading), ..Loading::default() }
        });
        self.solver.discard_held();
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

//! Sends requests to the worker, and hands each answer to the view that asked.

use super::State;
use super::example_preview::ExamplePreview;
use super::pending::Pending;
use host::File;
use leptos::prelude::*;
use protocol::{Answer, Failure, Progress, Query, Request, RequestId, Scheduled, Stage, StudyStatus};
use std::rc::Rc;
use std::sync::Arc;
use std::time::Duration;

/// Downloads that are not needed yet wait this long, so that what the user opens first has the connection to itself.
const DOWNLOAD_DELAY: Duration = Duration::from_secs(2);

impl State {
    /// Asks something that changes nothing. `on_answer` is never called if the worker is lost.
    ///
    /// Replies come in order, so the answer is about the project that is shown when it arrives.
    pub fn ask(self, query: Query, on_answer: impl FnOnce(Answer) + 'static) {
        let id = self.send(Request::Query(query));
        self.pending.write_value().add_query(id, Box::new(on_answer));
    }

    /// Asks for other work than the worker is doing, and clears what was said about the work before.
    pub fn begin(self, request: Request<File>) {
        self.activity.update(|activity| {
            activity.has_optimised = matches!(request, Request::Optimise(_));
            activity.is_studying = matches!(request, Request::Study);
        });
        self.failure.set(None);
        self.progress.set(None);
        self.send(request);
    }

    /// Has the worker find what would help. `on_studied` is called with each interim result.
    pub fn study(self, on_studied: impl Fn(StudyStatus) + 'static) {
        self.pending.write_value().on_studied = Some(Rc::new(on_studied));
        self.begin(Request::Study);
    }

    /// Ends the worker's present work. A search keeps its best schedule so far.
    pub fn stop(self) {
        self.send(Request::Stop);
    }

    fn send(self, request: Request<File>) -> RequestId {
        let is_loading = !self.solver.has_loaded();
        let preview = match &request {
            Request::Open(opening) if is_loading && !untrack(|| self.is_solving()) => ExamplePreview::of(opening),
            _ => None,
        };
        if !matches!(request, Request::Query(_)) {
            self.activity.write().unanswered += 1;
        }
        if is_loading {
            self.progress.set(Some(Progress { stage: Stage::Loading, done: 0, of: 0 }));
        }
        let id = self.solver.hold(request);
        match preview {
            Some(preview) => self.deliver_after_preview(preview),
            None => self.solver.deliver(),
        }
        id
    }

    fn deliver_after_preview(self, preview: ExamplePreview) {
        wasm_bindgen_futures::spawn_local(async move {
            let previewed = preview.show(self).await;
            self.pending.write_value().previewed = previewed;
            if previewed.is_none() || document().hidden() {
                return self.solver.deliver();
            }
            // The worker's download starts only once the preview is drawn.
            request_animation_frame(move || set_timeout(move || self.solver.deliver(), Duration::ZERO));
        });
    }

    pub fn on_answer(self, query: RequestId, answer: Answer) {
        let callback = self.pending.write_value().take_callback(query);
        if let Some(callback) = callback {
            callback(answer);
        }
    }

    pub fn on_studied(self, studied: StudyStatus) {
        let callback = self.pending.read_value().on_studied.clone();
        if let Some(callback) = callback {
            callback(studied);
        }
    }

    pub fn on_scheduled(self, scheduled: Scheduled) {
        self.pending.write_value().worker_has_project = true;
        let previewed = self.pending.write_value().previewed.take();
        // Showing a previewed example again would undo what the user has done with the view.
        let was_previewed = scheduled.outline.as_ref().is_some_and(|(_, info)| Some(info.project_number) == previewed);
        if !was_previewed {
            self.show(scheduled);
        }
    }

    pub fn on_done(self, outcome: Result<(), Failure>) {
        self.activity.update(|activity| activity.unanswered = activity.unanswered.saturating_sub(1));
        if let Err(failure) = outcome {
            if let Some(survey) = &failure.survey {
                self.list_preview.set(Some(Arc::new((**survey).clone())));
            }
            self.failure.set(Some(failure));
        }
        if !untrack(|| self.is_solving()) {
            self.activity.update(|activity| {
                activity.opening = None;
                activity.is_studying = false;
            });
            self.settings.set(self.shown.schedule().settings.clone());
        }
    }

    /// Gives up all that a lost worker still had to do.
    pub fn abandon_requests(self) {
        self.solver.discard_held();
        self.activity.write().unanswered = 0;
        self.pending.update_value(|pending| {
            let after_loading = std::mem::take(&mut pending.after_loading);
            *pending = Pending::default();
            pending.after_loading = after_loading;
        });
    }

    pub fn worker_has_project(self) -> bool {
        self.pending.read_value().worker_has_project
    }

    /// Whether an example's preview is shown, which the worker has not opened yet.
    pub fn shows_preview(self) -> bool {
        self.pending.read_value().previewed.is_some()
    }

    /// Whether a preview is shown, and the user has asked for nothing since.
    pub fn shows_untouched_preview(self) -> bool {
        !self.is_opening() && self.activity.read().unanswered == 1 && self.shows_preview()
    }

    /// Loads the worker after a while, unless the user has called for it by then.
    pub fn load_solver_soon(self) {
        let load = move || {
            if !untrack(|| self.is_opening()) {
                self.solver.deliver();
            }
        };
        set_timeout(load, DOWNLOAD_DELAY);
    }

    pub fn retry_loading_solver(self) {
        set_timeout(move || self.solver.deliver(), DOWNLOAD_DELAY);
    }

    /// Puts off a download that is less urgent than the worker's own.
    pub fn after_solver_has_loaded(self, work: impl FnOnce() + 'static) {
        let queue = move || {
            if self.solver.has_loaded() {
                work();
            } else {
                self.pending.write_value().after_loading.push(Box::new(work));
            }
        };
        set_timeout(queue, DOWNLOAD_DELAY);
    }

    pub fn on_solver_loaded(self) {
        self.progress.set(None);
        let due = std::mem::take(&mut self.pending.write_value().after_loading);
        for work in due {
            work();
        }
    }
}

//! The search in the page: a further worker for each island, and this one to gather what they find.
//! It does no searching itself, so it can stop at once.

use super::desk::Desk;
use super::mail::{Inbox, now, send};
use crate::formats::{read_schedule, write_project, write_schedule};
use crate::model::*;
use crate::solver::search::{Pace, ROUNDS, Report, Search, trades_after};
use crate::ui::messages::{Brief, Effort, Reply, Request, Standing, WORKER_SCRIPT, encode};
use std::cell::{Cell, RefCell};
use std::collections::VecDeque;
use std::rc::Rc;
use wasm_bindgen::prelude::*;
use web_sys::{MessageEvent, Worker};

/// Each worker holds a copy of the project, so a large one gets fewer.
const MOST_WORKERS: usize = 16;
const TASKS_IN_ALL_WORKERS: usize = 400_000;
/// How long past its time limit a search waits for the last round.
const GRACE_SECONDS: f64 = 0.1;
/// Checking and drawing a schedule take cores from the search.
const SECONDS_BETWEEN_SHOWINGS: f64 = 1.0;

/// What a worker has said and has not yet been read; `Err` if it has died.
type Unread = Rc<RefCell<VecDeque<Result<Reply, ()>>>>;

struct Helper {
    worker: Worker,
    unread: Unread,
    has_loaded: Rc<Cell<bool>>,
    _listeners: [Closure<dyn Fn(JsValue)>; 2],
}

impl Helper {
    fn start(inbox: &Rc<Inbox>) -> Result<Self, JsValue> {
        let (worker, unread, has_loaded) = (Worker::new(WORKER_SCRIPT)?, Unread::default(), Rc::new(Cell::new(false)));
        let listeners = [true, false].map(|is_message| {
            let (unread, has_loaded, inbox) = (Rc::clone(&unread), Rc::clone(&has_loaded), Rc::clone(inbox));
            Closure::<dyn Fn(JsValue)>::new(move |event: JsValue| {
                let event = event.unchecked_into::<MessageEvent>();
                // Or a helper's error would go on to the page, as this worker's own.
                event.prevent_default();
                let reply = is_message.then(|| serde_wasm_bindgen::from_value(event.data()).ok()).flatten();
                unread.borrow_mut().push_back(reply.ok_or(()));
                has_loaded.set(true);
                inbox.wake();
            })
        });
        worker.set_onmessage(Some(listeners[0].as_ref().unchecked_ref()));
        worker.set_onerror(Some(listeners[1].as_ref().unchecked_ref()));
        Ok(Self { worker, unread, has_loaded, _listeners: listeners })
    }

    fn send(&self, request: &Request) -> Result<(), JsValue> {
        encode(request).and_then(|(message, buffers)| self.worker.post_message_with_transfer(&message, &buffers))
    }
}

impl Drop for Helper {
    fn drop(&mut self) {
        if self.has_loaded.get() {
            return dismiss(&self.worker);
        }
        // In Chromium, ending a worker that is still loading can freeze this one for good.
        let worker = self.worker.clone();
        let once_loaded = Closure::once_into_js(move |event: web_sys::Event| {
            event.prevent_default();
            dismiss(&worker);
        });
        self.worker.set_onmessage(Some(once_loaded.unchecked_ref()));
        self.worker.set_onerror(Some(once_loaded.unchecked_ref()));
    }
}

fn dismiss(worker: &Worker) {
    worker.set_onmessage(None);
    worker.set_onerror(None);
    worker.terminate();
}

fn lost(_: impl Sized) -> Fault {
    let cause = "a worker could not be started, or ran out of memory; the best schedule so far is kept";
    Fault::new(Code::Limit, "The search", cause, "Optimise with fewer threads")
}

fn usual_threads(tasks: usize) -> usize {
    let field = |object: JsValue, name: &str| js_sys::Reflect::get(&object, &name.into()).unwrap_or_default();
    let cores = field(field(js_sys::global().into(), "navigator"), "hardwareConcurrency").as_f64().unwrap_or(2.0);
    (cores as usize).min(TASKS_IN_ALL_WORKERS / tasks.max(1)).clamp(1, MOST_WORKERS)
}

impl Desk {
    /// Calls `show` with each better schedule, and returns the best. `pass_seconds` is what a pass of the rules took.
    pub(super) async fn search(
        &self,
        first: Schedule,
        effort: Effort,
        pass_seconds: f64,
        inbox: &Rc<Inbox>,
        show: impl Fn(Schedule) -> Result<(), Fault>,
    ) -> Result<Schedule, Fault> {
        let (project, began) = (&self.document.project, now());
        let seed = effort.seed.map_or_else(getrandom::u32, Ok).map_err(lost)?.into();
        let threads = effort.threads.unwrap_or_else(|| usual_threads(project.tasks.len())).clamp(1, MOST_WORKERS);
        let (overlaps, _) = self.document.geometry.overlaps_in_use(project, &mut |_, _| {})?;
        let (file, first_file) = (write_project(project, None), write_schedule(project, &first));
        let mut search = Search::new(first, seed, threads);
        let helpers = (0..threads).map(|_| Helper::start(inbox)).collect::<Result<Vec<_>, _>>().map_err(lost)?;
        let deadline = effort.seconds.map_or(f64::INFINITY, |seconds| began + seconds + GRACE_SECONDS);
        let tell = |search: &Search, round| {
            let best = (search.score().makespan, search.lower_bound());
            send(&Reply::Searching(Standing {
                spent: round as f64 / ROUNDS as f64,
                makespan: best.0,
                bound: best.1,
                passes: search.passes(),
                seed,
                threads,
            }));
        };
        tell(&search, 0);
        if !self.hears_from_all(&helpers, deadline, effort, inbox).await {
            return Ok(search.best());
        }
        for (island, helper) in helpers.iter().enumerate() {
            helper.unread.borrow_mut().pop_front().transpose().map_err(lost)?;
            let brief = Brief {
                project: file.clone(),
                extents: project.workspaces.iter().filter_map(|workspace| workspace.extent).collect(),
                overlaps: overlaps.clone(),
                first: first_file.clone(),
                seed: search.seed_of(island).to_le_bytes(),
                pace: Pace {
                    passes: effort.passes.map(|passes| search.share_of(passes.into(), island)),
                    seconds: effort.seconds,
                    pass_seconds,
                },
                islands: threads,
                began,
            };
            helper.send(&Request::Help(Box::new(brief))).map_err(lost)?;
        }
        let (mut is_shown, mut next_showing) = (true, 0.0);
        for round in 1..=ROUNDS {
            let is_cut_short = !self.hears_from_all(&helpers, deadline, effort, inbox).await;
            for (island, helper) in helpers.iter().enumerate() {
                // One that is ahead has more to say, which must not be lost at the end.
                let mut unread = helper.unread.borrow_mut();
                let count = if is_cut_short { unread.len() } else { 1 };
                for reply in unread.drain(..count) {
                    let Ok(Reply::RoundDone { report: Report { passes, ideal, found }, .. }) = reply else {
                        return Err(lost(()));
                    };
                    let found = found.map(|found| read_schedule(&found, project)).transpose().map_err(lost)?;
                    is_shown &= !search.gather(island, Report { passes, ideal, found });
                }
            }
            tell(&search, round);
            if is_cut_short || search.cannot_improve() {
                break;
            }
            if trades_after(round, threads) {
                let best = Request::Adopt(write_schedule(project, &search.best()).into());
                helpers.iter().try_for_each(|helper| helper.send(&best)).map_err(lost)?;
            }
            if !is_shown && now() >= next_showing {
                let began = now();
                show(search.best())?;
                (is_shown, next_showing) = (true, now() + SECONDS_BETWEEN_SHOWINGS.max(5.0 * (now() - began)));
            }
        }
        drop(helpers);
        if !is_shown {
            show(search.best())?;
        }
        Ok(search.best())
    }

    /// Waits for each helper's next reply, unless there is no more to wait for or the page sends a new request.
    async fn hears_from_all(&self, helpers: &[Helper], deadline: f64, effort: Effort, inbox: &Inbox) -> bool {
        // With a count of passes the others finish the round all the same, so that the result repeats.
        let ends_it = |helper: &Helper| {
            effort.passes.is_none()
                && matches!(helper.unread.borrow().front(), Some(Ok(Reply::RoundDone { is_at_bound: true, .. })))
        };
        let is_silent = |helper: &Helper| helper.unread.borrow().is_empty();
        while !inbox.has_request(|errand| self.run(errand))
            && now() < deadline
            && helpers.iter().any(is_silent)
            && !helpers.iter().any(ends_it)
        {
            inbox.doze(Some(deadline - now())).await;
        }
        !helpers.iter().any(is_silent)
    }
}

//! The search in the page: a further worker for each island, and this one to gather what they find.
//! It does no searching itself, so it can stop at once.

use crate::editor::Editor;
use crate::helper_link::{HelperLink, lost};
use formats::{write_project, write_schedule};
use host::mail::{Inbox, now, send};
use host::messages::{Brief, Effort, MOST_WORKERS, Reply, Request, SearchStatus};
use model::*;
use planning::Work;
use solver::search::{Pace, ROUNDS, Search, trades_after};
use std::rc::Rc;
use wasm_bindgen::prelude::*;

/// Each worker holds a copy of the project, so a large one gets fewer.
const TASKS_IN_ALL_WORKERS: usize = 400_000;
/// How long past its time limit a search waits for the last round.
const GRACE_SECONDS: f64 = 0.1;
/// Checking and drawing take cores from the search, so the page hears of it no more often than this.
const SECONDS_BETWEEN_NEWS: f64 = 1.0;

fn usual_threads(tasks: usize) -> usize {
    let field = |object: JsValue, name: &str| js_sys::Reflect::get(&object, &name.into()).unwrap_or_default();
    let cores = field(field(js_sys::global().into(), "navigator"), "hardwareConcurrency").as_f64().unwrap_or(2.0);
    (cores as usize).min(TASKS_IN_ALL_WORKERS / tasks.max(1)).clamp(1, MOST_WORKERS)
}

/// What the page has not heard yet.
#[derive(Default)]
struct News {
    standings: Vec<Reply>,
    is_better: bool,
    due: f64,
}

impl News {
    fn tell(&mut self, show_best: impl FnOnce() -> Result<(), Fault>) -> Result<(), Fault> {
        let began = now();
        if std::mem::take(&mut self.is_better) {
            show_best()?;
        }
        self.standings.drain(..).for_each(|standing| send(&standing));
        self.due = now() + SECONDS_BETWEEN_NEWS.max(5.0 * (now() - began));
        Ok(())
    }
}

impl Editor {
    /// Calls `show` with each better schedule of the plain project, and returns the best. `pass_seconds` is what a pass of the rules took.
    pub(crate) async fn search(
        &self,
        work: &Work<'_>,
        first: Schedule,
        effort: Effort,
        pass_seconds: f64,
        inbox: &Rc<Inbox>,
        show: impl Fn(Schedule) -> Result<(), Fault>,
    ) -> Result<Schedule, Fault> {
        let (project, began) = (work.to_solve(), now());
        let seed = effort.seed.map_or_else(getrandom::u32, Ok).map_err(lost)?.into();
        let threads = effort.threads.unwrap_or_else(|| usual_threads(project.tasks.len())).clamp(1, MOST_WORKERS);
        let (overlaps, _) = self.document.geometry.overlaps_in_use(project, &mut |_, _| {})?;
        let (file, first_file) = (write_project(project, None), write_schedule(project, &first));
        let mut search = Search::new(first, seed, threads);
        let helpers = (0..threads)
            .map(|_| HelperLink::start(host::scripts::SOLVER, inbox))
            .collect::<Result<Vec<_>, _>>()
            .map_err(lost)?;
        let deadline = effort.seconds.map_or(f64::INFINITY, |seconds| began + seconds + GRACE_SECONDS);
        let standing = |search: &Search, round| {
            let ([makespan, bound], passes) = (
                [search.score().makespan, search.lower_bound()].map(|length| work.lift_length(length)),
                search.passes(),
            );
            Reply::Searching(SearchStatus {
                spent: round as f64 / ROUNDS as f64,
                makespan,
                bound,
                passes,
                seed,
                threads,
            })
        };
        send(&standing(&search, 0));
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
        let (mut news, mut outcome) = (News::default(), Ok(()));
        for round in 1..=ROUNDS {
            let is_cut_short = !self.hears_from_all(&helpers, deadline, effort, inbox).await;
            outcome = helpers.iter().enumerate().try_for_each(|(island, helper)| {
                // One that is ahead has more to say, which must not be lost at the end.
                let count = if is_cut_short { helper.unread.borrow().len() } else { 1 };
                for _ in 0..count {
                    news.is_better |= search.gather(island, helper.next_report(project)?);
                }
                Ok(())
            });
            news.standings.push(standing(&search, round));
            if outcome.is_err() || is_cut_short || search.cannot_improve() {
                break;
            }
            if trades_after(round, threads) {
                let best = Request::Adopt(write_schedule(project, &search.best()).into());
                // One that has died says so in the next round.
                helpers.iter().for_each(|helper| _ = helper.send(&best));
            }
            if now() >= news.due {
                news.tell(|| show(search.best()))?;
            }
        }
        drop(helpers);
        news.tell(|| show(search.best()))?;
        outcome.map(|()| search.best())
    }

    /// Waits for each helper's next reply, unless there is no more to wait for or the page sends a new request.
    async fn hears_from_all(&self, helpers: &[HelperLink], deadline: f64, effort: Effort, inbox: &Inbox) -> bool {
        // With a count of passes the others finish the round all the same, so that the result repeats.
        let ends_it = |helper: &HelperLink| {
            effort.passes.is_none()
                && matches!(helper.unread.borrow().front(), Some(Ok(Reply::RoundDone { is_at_bound: true, .. })))
        };
        let is_silent = |helper: &HelperLink| helper.unread.borrow().is_empty();
        while !inbox.has_request(|query| self.run(query))
            && now() < deadline
            && helpers.iter().any(is_silent)
            && !helpers.iter().any(ends_it)
        {
            inbox.doze(Some(deadline - now())).await;
        }
        !helpers.iter().any(is_silent)
    }
}

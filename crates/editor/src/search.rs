//! Runs the engine for the page: shows what it finds, answers queries meanwhile, and stops at any other request.
//!
//! The editor does no searching itself, only its islands do, so it can stop at once.

use crate::host::Host;
use crate::queries::answer;
use crate::showing::Presenter;
use engine::{Engine, Event, Options, Report, Rules, SearchStart, SearchStatus, Solution};
use model::*;
use protocol::{Method, Progress, Reply, Stage};
use std::cell::RefCell;

/// How long past its deadline a search waits for the last round.
const GRACE_SECONDS: f64 = 0.1;
/// Checking and drawing take cores from the search, so the page hears of it no more often than this.
const SECONDS_BETWEEN_UPDATES: f64 = 1.0;
/// After an update that was slow to make, the next one waits so many times as long.
const WAIT_PER_SECOND_OF_UPDATING: f64 = 5.0;

/// Returns the rules to ask for when solving goes on from the result. It fails only if no schedule was shown.
pub async fn solve_and_show(
    engine: &Engine<'_>,
    options: Options,
    method: Method,
    presenter: Presenter<'_, impl Host>,
) -> Result<Rules, Faults> {
    // The engine's host answers queries about the schedule that its observer shows. The engine calls one at a time.
    let run = RefCell::new(Run {
        engine,
        method,
        presenter,
        is_in_pass: false,
        unsent_statuses: Vec::new(),
        has_unshown_best: false,
        next_update: f64::NEG_INFINITY,
    });
    let solution = engine.solve(options, &mut EngineHost(&run), &mut |event| run.borrow_mut().observe(event)).await;
    let mut run = run.into_inner();
    run.end_pass();
    let Solution { schedule, rules_next_time, search_fault } = solution?;
    let last_update = run.update_page(|| schedule.clone());
    if last_update.is_ok() {
        // It is the schedule that is shown, with its final count of passes.
        run.presenter.shown.schedule = schedule;
    }
    // The schedule that is shown stands, so a search that fails does not undo the request.
    if let Some(fault) = search_fault.or(last_update.err()) {
        run.presenter.page.reply(Reply::SearchFailed(fault));
    }
    Ok(rules_next_time)
}

struct Run<'a, H: Host> {
    engine: &'a Engine<'a>,
    method: Method,
    presenter: Presenter<'a, H>,
    /// Whether a pass by a rule is being measured for the profiler.
    is_in_pass: bool,
    unsent_statuses: Vec<SearchStatus>,
    has_unshown_best: bool,
    /// The time from which the page may hear of the search again.
    next_update: f64,
}

impl<H: Host> Run<'_, H> {
    fn host(&mut self) -> &mut H {
        &mut self.presenter.page.host
    }

    fn observe(&mut self, event: Event) -> Result<(), Fault> {
        self.end_pass();
        match event {
            Event::Pass { done, of } => {
                self.presenter.page.reply(Reply::Progress(Progress { stage: Stage::Rules, done, of }));
                self.host().begin_measure("pass");
                self.is_in_pass = true;
            }
            Event::Improved { best, rule } => self.presenter.show(self.engine, best.schedule(), self.method, rule)?,
            Event::Round { status, .. } if status.spent == 0.0 => self.presenter.page.reply(Reply::Searching(status)),
            Event::Round { status, best, is_improved } => {
                self.unsent_statuses.push(status);
                self.has_unshown_best |= is_improved;
                if self.host().now() >= self.next_update {
                    self.update_page(|| best.schedule())?;
                }
            }
        }
        Ok(())
    }

    fn end_pass(&mut self) {
        if std::mem::take(&mut self.is_in_pass) {
            self.host().end_measure("pass");
        }
    }

    /// Tells the page all that it has not heard yet of the search.
    fn update_page(&mut self, best: impl FnOnce() -> Schedule) -> Result<(), Fault> {
        let began = self.host().now();
        if self.has_unshown_best {
            self.presenter.show(self.engine, best(), self.method, None)?;
            self.has_unshown_best = false;
        }
        for status in self.unsent_statuses.drain(..) {
            self.presenter.page.reply(Reply::Searching(status));
        }
        let now = self.host().now();
        self.next_update = now + SECONDS_BETWEEN_UPDATES.max(WAIT_PER_SECOND_OF_UPDATING * (now - began));
        Ok(())
    }

    fn is_interrupted(&mut self) -> bool {
        let Presenter { content, shown, page } = &mut self.presenter;
        page.is_interrupted(|query| answer(content, shown, query))
    }
}

struct EngineHost<'a, 'r, H: Host>(&'a RefCell<Run<'r, H>>);

#[expect(
    clippy::await_holding_refcell_ref,
    reason = "the engine does not call its observer while it waits for its host"
)]
impl<H: Host> engine::Host for EngineHost<'_, '_, H> {
    fn now(&self) -> f64 {
        self.0.borrow().presenter.page.host.now()
    }

    async fn is_interrupted(&mut self) -> bool {
        let mut run = self.0.borrow_mut();
        run.end_pass();
        run.host().yield_now().await;
        run.is_interrupted()
    }

    fn start_islands(&mut self, start: SearchStart) -> Result<(), Fault> {
        self.0.borrow_mut().host().start_islands(start)
    }

    /// Reports that have already come are handed over even after an interruption, so that none is lost.
    async fn next_report(&mut self, deadline: Option<f64>) -> Result<Option<(usize, Report<Schedule>)>, Fault> {
        let mut run = self.0.borrow_mut();
        loop {
            let is_interrupted = run.is_interrupted();
            let host = run.host();
            if let Some(report) = host.next_island_report()? {
                return Ok(Some(report));
            }
            let seconds_left = deadline.map(|deadline| deadline + GRACE_SECONDS - host.now());
            if is_interrupted || seconds_left.is_some_and(|seconds| seconds <= 0.0) {
                return Ok(None);
            }
            host.wait(seconds_left).await;
        }
    }

    fn share_best(&mut self, best: &Schedule) {
        self.0.borrow_mut().host().share_best(best);
    }

    fn stop_islands(&mut self) {
        self.0.borrow_mut().host().stop_islands();
    }
}

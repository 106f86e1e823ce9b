//! Runs the engine on native threads, by the clock.

use engine::{Budget, Engine, Host, IslandLink, Observer, Options, Report, SearchStart, Solution, run_island};
use model::*;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::sync::mpsc::{Receiver, Sender, channel};
use std::task::{Context, Poll, Waker};
use std::thread::JoinHandle;
use std::time::{Duration, Instant};

const USUAL_TIME: Duration = Duration::from_secs(2);

/// A search as the command line and the library make it.
#[derive(Clone, Copy, Debug)]
pub struct Search {
    /// Over all threads.
    pub passes: Option<u64>,
    /// With no count of passes either, the search takes two seconds.
    pub time: Option<Duration>,
    /// The time counts from here, which may be before the project was read.
    pub began: Instant,
    pub seed: u64,
    pub threads: usize,
}

impl Search {
    pub fn run(self, engine: &Engine, observe: Observer) -> Result<Schedule, Faults> {
        self.run_from(engine, None, true, Arc::default(), observe)
    }

    /// See [`Options`] for `start_from` and `starts_afresh`. Once `is_stopped` is set, the best schedule so far is the result.
    pub fn run_from(
        self,
        engine: &Engine,
        start_from: Option<Schedule>,
        starts_afresh: bool,
        is_stopped: Arc<AtomicBool>,
        observe: Observer,
    ) -> Result<Schedule, Faults> {
        let mut host = Threads { is_stopped, ..Threads::new(self.began) };
        let time = if self.passes.is_none() { self.time.or(Some(USUAL_TIME)) } else { self.time };
        // Checking and writing the result take about as long as reading and compiling did, and so does the lower bound.
        let spent = host.now();
        let deadline = time.map(|time| time.as_secs_f64() - spent);
        if deadline.is_none_or(|deadline| 2.0 * spent < deadline) {
            engine.work_out_lower_bound();
        }
        let budget = Budget { passes: self.passes, deadline, is_strict: true, seed: self.seed, islands: self.threads };
        let options = Options { start_from, starts_afresh, search: Some(budget), ..Options::default() };
        let Solution { schedule, search_fault, .. } = block_on(engine.solve(options, &mut host, observe))?;
        search_fault.map_or(Ok(schedule), |fault| Err(fault.into()))
    }
}

/// Runs a future whose waits all block the thread, as those of [`Threads`] do.
pub fn block_on<T>(future: impl Future<Output = T>) -> T {
    match std::pin::pin!(future).poll(&mut Context::from_waker(Waker::noop())) {
        Poll::Ready(result) => result,
        Poll::Pending => unreachable!("a host with threads blocks, and never yields"),
    }
}

/// An island's number and its report. `None` says that no more will come from one of the islands.
type Letter = Option<(usize, Report<Schedule>)>;

/// A host with a thread for each island.
pub struct Threads {
    began: Instant,
    is_stopped: Arc<AtomicBool>,
    running: Option<Running>,
}

struct Running {
    threads: Vec<JoinHandle<()>>,
    reports: Receiver<Letter>,
    to_islands: Vec<Sender<Schedule>>,
    is_over: Arc<AtomicBool>,
}

impl Threads {
    /// Its clock counts from `began`.
    pub fn new(began: Instant) -> Self {
        Self { began, is_stopped: Arc::default(), running: None }
    }
}

impl Host for Threads {
    fn now(&self) -> f64 {
        self.began.elapsed().as_secs_f64()
    }

    async fn is_interrupted(&mut self) -> bool {
        self.is_stopped.load(Relaxed)
    }

    fn start_islands(&mut self, start: SearchStart) -> Result<(), Fault> {
        let shared = Arc::new((start.context(), start.first.clone()));
        let (to_host, reports) = channel();
        let running = Running { threads: Vec::new(), reports, to_islands: Vec::new(), is_over: Arc::default() };
        let running = self.running.insert(running);
        for (island, assignment) in start.assignments.into_iter().enumerate() {
            let (to_island, from_host) = channel();
            let ends = [&running.is_over, &self.is_stopped].map(Arc::clone);
            let mut link = ThreadLink {
                island,
                began: self.began,
                ends,
                to_host: to_host.clone(),
                from_host,
                has_reported: false,
            };
            let shared = Arc::clone(&shared);
            let work = move || block_on(run_island(&shared.0, &shared.1, assignment, &mut link));
            running.threads.push(std::thread::Builder::new().spawn(work).map_err(no_thread)?);
            running.to_islands.push(to_island);
        }
        Ok(())
    }

    /// A thread cannot be ended from outside, so the islands keep the deadline themselves.
    async fn next_report(&mut self, _: Option<f64>) -> Result<Letter, Fault> {
        Ok(self.running.as_ref().and_then(|running| running.reports.recv().ok()).flatten())
    }

    fn share_best(&mut self, best: &Schedule) {
        for island in self.running.iter().flat_map(|running| &running.to_islands) {
            island.send(best.clone()).ok();
        }
    }

    fn stop_islands(&mut self) {
        let Some(Running { threads, to_islands, is_over, .. }) = self.running.take() else { return };
        is_over.store(true, Relaxed);
        drop(to_islands);
        for thread in threads {
            thread.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic));
        }
    }
}

fn no_thread(error: std::io::Error) -> Fault {
    Fault::new(Code::Limit, "The search", format!("a thread could not be started: {error}"), "Use fewer threads")
}

struct ThreadLink {
    island: usize,
    began: Instant,
    /// The island stops if either is set, by the host or by the user.
    ends: [Arc<AtomicBool>; 2],
    to_host: Sender<Letter>,
    from_host: Receiver<Schedule>,
    has_reported: bool,
}

impl IslandLink for ThreadLink {
    fn now(&self) -> f64 {
        if self.ends.iter().any(|end| end.load(Relaxed)) { f64::INFINITY } else { self.began.elapsed().as_secs_f64() }
    }

    fn report(&mut self, report: Report<Schedule>) {
        self.has_reported = true;
        self.to_host.send(Some((self.island, report))).ok();
    }

    async fn next_best(&mut self) -> Option<Schedule> {
        self.from_host.recv().ok()
    }
}

impl Drop for ThreadLink {
    /// Without this, the host would wait for ever for a thread that has panicked, or was stopped before it began.
    fn drop(&mut self) {
        if std::thread::panicking() || !self.has_reported {
            self.to_host.send(None).ok();
        }
    }
}

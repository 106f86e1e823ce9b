//! A host with no threads and no real clock, so that every test runs the same way each time.

use crate::{FileReader, Host, ReaderEvent};
use engine::{IslandLink, Report, SearchStart, run_island};
use formats::Choices;
use model::{Code, Fault, Faults, Schedule};
use protocol::{Reply, Request, RequestId, Snapshot};
use std::cell::{Cell, RefCell};
use std::collections::VecDeque;
use std::io::Write;
use std::pin::Pin;
use std::rc::Rc;
use std::task::{Context, Poll, Waker};

pub type File = Vec<u8>;
type Requests = VecDeque<(RequestId, Request<File>)>;

/// An island looks at the clock about once a pass, and each look moves it on by this much.
const SECONDS_PER_PASS: f64 = 0.05;

#[derive(Default)]
pub struct TestHost {
    pub requests: Requests,
    /// One of these arrives each time that the editor yields between two steps of its own work.
    pub requests_at_yields: Requests,
    /// One of these arrives each time that the editor waits for a helper.
    pub requests_at_helper_waits: Requests,
    pub replies: Vec<(RequestId, Reply)>,
    pub snapshots: Vec<Snapshot<File>>,
    /// What the reader of models is to say.
    pub reader_events: VecDeque<ReaderEvent>,
    pub readers_started: Vec<FileReader>,
    pub is_reading_file: bool,
    /// The islands die when the editor has had so many reports.
    pub reports_until_loss: Option<usize>,
    pub islands: Vec<Island>,
    clock: Rc<Cell<f64>>,
    last_random: u32,
}

pub struct Island {
    /// It is `None` once the island has run its last round.
    work: Option<Pin<Box<dyn Future<Output = ()>>>>,
    line: Rc<RefCell<Line>>,
    arrived: Option<Report<Schedule>>,
}

#[derive(Default)]
struct Line {
    reports: VecDeque<Report<Schedule>>,
    best: Option<Schedule>,
}

impl Island {
    /// Lets its next report arrive, if it can make one.
    fn advance(&mut self) {
        if self.line.borrow().reports.is_empty()
            && let Some(work) = &mut self.work
            && work.as_mut().poll(&mut Context::from_waker(Waker::noop())).is_ready()
        {
            self.work = None;
        }
        self.arrived = self.line.borrow_mut().reports.pop_front();
    }
}

struct Link {
    line: Rc<RefCell<Line>>,
    clock: Rc<Cell<f64>>,
}

impl IslandLink for Link {
    fn now(&self) -> f64 {
        self.clock.replace(self.clock.get() + SECONDS_PER_PASS)
    }

    fn report(&mut self, report: Report<Schedule>) {
        self.line.borrow_mut().reports.push_back(report);
    }

    async fn next_best(&mut self) -> Option<Schedule> {
        let take = |_: &mut Context| self.line.borrow_mut().best.take().map_or(Poll::Pending, Poll::Ready);
        Some(std::future::poll_fn(take).await)
    }
}

impl TestHost {
    pub fn pass_time(&self, seconds: f64) {
        self.clock.set(self.clock.get() + seconds);
    }
}

impl Host for TestHost {
    type File = File;

    fn next_request(&mut self) -> Option<(RequestId, Request<File>)> {
        self.requests.pop_front()
    }

    fn send_reply(&mut self, request: RequestId, reply: Reply) {
        self.replies.push((request, reply));
    }

    fn send_snapshot(&mut self, snapshot: Snapshot<File>) {
        self.snapshots.push(snapshot);
    }

    async fn wait(&mut self, seconds: Option<f64>) {
        if self.is_reading_file || !self.islands.is_empty() {
            self.requests.extend(self.requests_at_helper_waits.pop_front());
        }
        self.islands.iter_mut().for_each(Island::advance);
        if self.requests.is_empty() && self.islands.iter().all(|island| island.arrived.is_none()) {
            self.pass_time(seconds.expect("the editor waits for something that will never come"));
        }
    }

    async fn yield_now(&mut self) {
        self.requests.extend(self.requests_at_yields.pop_front());
    }

    fn now(&self) -> f64 {
        self.clock.get()
    }

    fn random(&mut self) -> u32 {
        self.last_random += 1000;
        self.last_random
    }

    fn cores(&self) -> usize {
        2
    }

    async fn read_file(&mut self, file: &File) -> Result<Vec<u8>, Faults> {
        Ok(file.clone())
    }

    fn write_file(&mut self, write: impl FnOnce(&mut dyn Write)) -> File {
        let mut file = Vec::new();
        write(&mut file);
        file
    }

    fn start_islands(&mut self, start: SearchStart) -> Result<(), Fault> {
        let shared = Rc::new((start.context(), start.first.clone()));
        for assignment in start.assignments {
            let line = Rc::new(RefCell::default());
            let mut link = Link { line: Rc::clone(&line), clock: Rc::clone(&self.clock) };
            let shared = Rc::clone(&shared);
            let work = async move { run_island(&shared.0, &shared.1, assignment, &mut link).await };
            self.islands.push(Island { work: Some(Box::pin(work)), line, arrived: None });
        }
        Ok(())
    }

    fn next_island_report(&mut self) -> Result<Option<(usize, Report<Schedule>)>, Fault> {
        if self.reports_until_loss == Some(0) {
            return Err(Fault::new(Code::Limit, "The search", "an island has died", "Try again"));
        }
        let report = self.islands.iter_mut().enumerate().find_map(|(number, own)| Some((number, own.arrived.take()?)));
        if report.is_some() {
            self.reports_until_loss = self.reports_until_loss.map(|reports| reports - 1);
        }
        Ok(report)
    }

    fn share_best(&mut self, best: &Schedule) {
        for island in &self.islands {
            island.line.borrow_mut().best = Some(best.clone());
        }
    }

    fn stop_islands(&mut self) {
        self.islands.clear();
    }

    fn start_reader(&mut self, reader: FileReader, _: Vec<u8>, _: &Choices) {
        self.readers_started.push(reader);
        self.is_reading_file = true;
    }

    fn next_reader_event(&mut self) -> Option<ReaderEvent> {
        self.reader_events.pop_front()
    }

    fn stop_reader(&mut self) {
        self.is_reading_file = false;
    }
}

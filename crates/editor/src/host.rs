//! What the editor needs from its surroundings.

use engine::{Report, SearchStart};
use formats::{Choices, Reading};
use model::{Fault, Faults, Schedule};
use protocol::{Reply, Request, RequestId, Snapshot};
use std::io::Write;

/// In the page this is a Web Worker. The methods that fetch a request, a report or an event never wait for one.
#[expect(async_fn_in_trait, reason = "no future crosses a thread, so none needs to be `Send`")]
pub trait Host {
    /// A handle to bytes that the host keeps.
    type File;

    fn next_request(&mut self) -> Option<(RequestId, Request<Self::File>)>;

    fn send_reply(&mut self, request: RequestId, reply: Reply);

    fn send_snapshot(&mut self, snapshot: Snapshot<Self::File>);

    /// Waits until a request comes, a helper has something to tell, or the seconds have passed.
    async fn wait(&mut self, seconds: Option<f64>);

    /// Lets in the requests that were sent while the editor was busy.
    async fn yield_now(&mut self);

    /// In seconds, by a clock that the islands share.
    fn now(&self) -> f64;

    fn random(&mut self) -> u32;

    fn cores(&self) -> usize;

    /// Refuses a file that is past the limit on size without reading it.
    async fn read_file(&mut self, file: &Self::File) -> Result<Vec<u8>, Faults>;

    /// Makes a JSON file of all that `write` writes. Writing to it never fails.
    fn write_file(&mut self, write: impl FnOnce(&mut dyn Write)) -> Self::File;

    /// Has [`engine::run_island`] run once for each assignment.
    fn start_islands(&mut self, start: SearchStart) -> Result<(), Fault>;

    /// A report with the number of its island. It fails if an island has died.
    fn next_island_report(&mut self) -> Result<Option<(usize, Report<Schedule>)>, Fault>;

    /// Sends the best schedule to every island.
    fn share_best(&mut self, best: &Schedule);

    fn stop_islands(&mut self);

    /// Starts to read a file with a program that is fetched on demand, which keeps the editor's own download small.
    fn start_reader(&mut self, reader: FileReader, file: Vec<u8>, choices: &Choices);

    fn next_reader_event(&mut self) -> Option<ReaderEvent>;

    fn stop_reader(&mut self);

    /// Says that a file of this size is about to be opened, so that the host can set memory aside for it.
    fn reserve_memory(&mut self, _file_bytes: usize) {}

    /// Marks the start of a stage of work for a profiler.
    fn begin_measure(&self, _stage: &str) {}

    fn end_measure(&self, _stage: &str) {}
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum FileReader {
    Ifc,
    Mpp,
}

pub enum ReaderEvent {
    Progress { done: usize, of: usize },
    Finished(Result<Box<Reading>, Faults>),
}

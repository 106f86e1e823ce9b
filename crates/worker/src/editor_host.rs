//! Gives the editor what it needs from a Web Worker.

use crate::helper::{Helper, Loss};
use crate::{file_reader, files, pool};
use editor::{FileReader, Host, ReaderEvent};
use engine::{Report, SearchStart};
use formats::Choices;
use host::channel::{self, Channel};
use host::file_reading::ToReader;
use host::{File, js, locks, scripts};
use model::{Fault, Faults, Schedule};
use protocol::{FromEditor, HelperId, Reply, Request, RequestId, Snapshot, ToEditor};
use std::io::Write;
use std::rc::Rc;
use wasm_bindgen::UnwrapThrowExt;

pub struct WorkerHost {
    page: Rc<Channel>,
    helpers_started: u32,
    islands: Vec<Helper>,
    file_reader: Option<(FileReader, Helper)>,
}

impl WorkerHost {
    pub fn new(page: Channel) -> Self {
        let page = Rc::new(page);
        hold_lock(Rc::clone(&page));
        Self { page, helpers_started: 0, islands: Vec::new(), file_reader: None }
    }

    fn start_helper(&mut self, program: &str) -> Helper {
        self.helpers_started += 1;
        Helper::start(HelperId(self.helpers_started), program, &self.page)
    }

    /// A helper that has been ended meanwhile is no longer of interest.
    fn note_loss(&mut self, id: HelperId, loss: Loss) {
        let reader = self.file_reader.as_mut().map(|(_, helper)| helper);
        if let Some(helper) = self.islands.iter_mut().chain(reader).find(|helper| helper.id == id) {
            helper.loss = Some(loss);
        }
    }
}

/// A failure is thrown, and the page then hears of an error in this worker.
fn send(page: &Channel, message: FromEditor<File>) {
    page.send(&message).unwrap_throw();
}

/// A worker that the browser ends says nothing, but its lock comes free, and the page watches for that.
fn hold_lock(page: Rc<Channel>) {
    let name = format!("solver {}", getrandom::u64().unwrap_or_default());
    locks::hold(&name.clone(), move || send(&page, FromEditor::Holding(name)));
}

impl Host for WorkerHost {
    type File = File;

    fn next_request(&mut self) -> Option<(RequestId, Request<File>)> {
        loop {
            match self.page.try_receive()? {
                ToEditor::Request(id, request) => return Some((id, request)),
                ToEditor::HelperLost { helper, had_loaded } => {
                    self.note_loss(helper, if had_loaded { Loss::Died } else { Loss::NotLoaded });
                }
            }
        }
    }

    fn send_reply(&mut self, request: RequestId, reply: Reply) {
        send(&self.page, FromEditor::Reply(request, reply));
    }

    fn send_snapshot(&mut self, snapshot: Snapshot<File>) {
        send(&self.page, FromEditor::Snapshot(snapshot));
    }

    async fn wait(&mut self, seconds: Option<f64>) {
        self.page.wakeup().wait(seconds).await;
    }

    async fn yield_now(&mut self) {
        channel::yield_now().await;
    }

    fn now(&self) -> f64 {
        js::now()
    }

    fn random(&mut self) -> u32 {
        getrandom::u32().unwrap_or_default()
    }

    fn cores(&self) -> usize {
        js::property(&js_sys::global(), &["navigator", "hardwareConcurrency"]).as_f64().unwrap_or(2.0) as usize
    }

    async fn read_file(&mut self, file: &File) -> Result<Vec<u8>, Faults> {
        files::read(file).await
    }

    fn write_file(&mut self, write: impl FnOnce(&mut dyn Write)) -> File {
        files::write_json(write)
    }

    fn start_islands(&mut self, start: SearchStart) -> Result<(), Fault> {
        self.islands = start.assignments.iter().map(|_| self.start_helper(scripts::SOLVER)).collect();
        pool::send_jobs(&mut self.islands, start)
    }

    fn next_island_report(&mut self) -> Result<Option<(usize, Report<Schedule>)>, Fault> {
        pool::next_report(&self.islands)
    }

    fn share_best(&mut self, best: &Schedule) {
        pool::share_best(&mut self.islands, best);
    }

    fn stop_islands(&mut self) {
        self.islands.clear();
    }

    fn start_reader(&mut self, reader: FileReader, file: Vec<u8>, choices: &Choices) {
        let mut helper = self.start_helper(match reader {
            FileReader::Ifc => scripts::MODEL_READER,
            FileReader::Mpp => scripts::MPP_READER,
        });
        helper.send(&ToReader { file: file.into(), choices: choices.clone() });
        self.file_reader = Some((reader, helper));
    }

    fn next_reader_event(&mut self) -> Option<ReaderEvent> {
        let (reader, helper) = self.file_reader.as_ref()?;
        file_reader::next_event(*reader, helper)
    }

    fn stop_reader(&mut self) {
        self.file_reader = None;
    }

    /// Grows the memory once, to about what solving a file of this size takes. Left to itself, the allocator grows it
    /// 64 KiB at a time, and each step is slow. It still does that if the browser refuses so much at once.
    fn reserve_memory(&mut self, file_bytes: usize) {
        let mut room = Vec::<u8>::new();
        room.try_reserve_exact(file_bytes.saturating_mul(8).min(1 << 30)).ok();
        std::hint::black_box(room);
    }

    fn begin_measure(&self, stage: &str) {
        js::begin_measure(stage);
    }

    fn end_measure(&self, stage: &str) {
        js::end_measure(stage);
    }
}

//! The callbacks that wait for the worker.

use protocol::{Answer, RequestId, StudyStatus};
use std::collections::VecDeque;
use std::rc::Rc;

pub type OnAnswer = Box<dyn FnOnce(Answer)>;

#[derive(Default)]
pub struct Pending {
    queries: VecDeque<(RequestId, OnAnswer)>,
    /// Takes each interim result of the latest study of what would help.
    pub on_studied: Option<Rc<dyn Fn(StudyStatus)>>,
    /// Work that is put off until the worker has loaded.
    pub after_loading: Vec<Box<dyn FnOnce()>>,
    /// The number of the example whose preview is shown, until the worker has opened it too.
    pub previewed: Option<u32>,
    /// Whether the running worker has opened a project, and so can answer queries.
    pub worker_has_project: bool,
}

impl Pending {
    pub fn add_query(&mut self, query: RequestId, on_answer: OnAnswer) {
        self.queries.push_back((query, on_answer));
    }

    pub fn take_callback(&mut self, query: RequestId) -> Option<OnAnswer> {
        let position = self.queries.iter().position(|(id, _)| *id == query)?;
        self.queries.remove(position).map(|(_, on_answer)| on_answer)
    }
}

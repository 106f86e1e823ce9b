//! The callbacks that wait for the worker.

use edit::sheet::Table;
use host::messages::{Query, Reply, Studied, Variant};
use std::collections::VecDeque;
use std::rc::Rc;
use view::Question;

pub type OnAnswer = Box<dyn FnOnce(Reply)>;

/// What a query and its answer have in common.
#[derive(PartialEq)]
enum Subject {
    File,
    Findings(Question),
    Fit,
    Review,
    FloorPlan,
    Cells(Table),
    Variant(Variant),
}

impl Subject {
    fn of_query(query: &Query) -> Self {
        match query {
            Query::Export(_) | Query::Share(_) => Self::File,
            Query::Ask(question) => Self::Findings(*question),
            Query::Fit(_) => Self::Fit,
            Query::Review => Self::Review,
            Query::FloorPlan(_) => Self::FloorPlan,
            Query::Cells(table) => Self::Cells(*table),
            Query::Portray(variant) => Self::Variant(variant.clone()),
        }
    }

    fn of_answer(answer: &Reply) -> Option<Self> {
        Some(match answer {
            Reply::Download { .. } | Reply::Shared(_) | Reply::NotExported(_) => Self::File,
            Reply::Found(question, _) => Self::Findings(*question),
            Reply::Fitted(_) => Self::Fit,
            Reply::Reviewed(_) => Self::Review,
            Reply::FloorPlan(_) => Self::FloorPlan,
            Reply::Cells(table, _) => Self::Cells(*table),
            Reply::Portrayed(variant, _) => Self::Variant(variant.clone()),
            _ => return None,
        })
    }
}

#[derive(Default)]
pub struct Pending {
    queries: VecDeque<(Subject, OnAnswer)>,
    /// Takes each interim result of the latest study of what would help.
    pub on_studied: Option<Rc<dyn Fn(Studied)>>,
    /// Work that is put off until the worker has loaded.
    pub after_loading: Vec<Box<dyn FnOnce()>>,
    /// The number of the example whose preview is shown, until the worker has opened it too.
    pub previewed: Option<u32>,
    /// Whether the running worker has opened a project, and so can answer queries.
    pub worker_has_project: bool,
}

impl Pending {
    pub fn add_query(&mut self, query: &Query, on_answer: OnAnswer) {
        self.queries.push_back((Subject::of_query(query), on_answer));
    }

    /// The worker answers in order, so the queries before this answer's own will get none and are dropped.
    pub fn take_callback(&mut self, answer: &Reply) -> Option<OnAnswer> {
        let subject = Subject::of_answer(answer)?;
        let position = self.queries.iter().position(|query| query.0 == subject)?;
        self.queries.drain(..=position).next_back().map(|query| query.1)
    }
}

//! Stands where the page does: sends requests to a real editor, and keeps what it replies.

use super::host::{File, TestHost};
use crate::Editor;
use crate::project::{OpenProject, VersionState};
use edit::sheet::{Field, Rearrangement, SheetEdit, Spot, Table};
use edit::{Direction, Version};
use engine::open::Overrides;
use examples::Example;
use formats::{Choices, Document, write_project};
use model::*;
use protocol::*;
use serde_json::Value;
use view::{Outline, Plan, PlanFigures, UpdateFacts};

pub struct Page {
    editor: Editor<TestHost>,
    requests_made: u32,
    projects_opened: u32,
    /// The replies since the latest call of [`Self::exchange`].
    pub replies: Vec<(RequestId, Reply)>,
    /// These fields hold the latest that the editor has said.
    pub settings: Settings,
    pub figures: PlanFigures,
    pub change: ChangeInfo,
    pub out_of_date: Option<OutOfDate>,
    pub history: HistoryStatus,
    pub update: Option<UpdateFacts>,
    pub report: Option<planning::Report>,
}

impl Page {
    pub fn new() -> Self {
        Self {
            editor: Editor::new(TestHost::default()),
            requests_made: 0,
            projects_opened: 0,
            replies: Vec::new(),
            settings: Settings::default(),
            figures: PlanFigures::default(),
            change: ChangeInfo::default(),
            out_of_date: None,
            history: HistoryStatus::default(),
            update: None,
            report: None,
        }
    }

    pub fn with(source: Source<File>) -> Self {
        let mut page = Self::new();
        page.open(source).succeeds();
        page
    }

    /// Opens a project with the schedule of one pass by a rule, so that no search decides its dates.
    pub fn with_one_pass(document: Document) -> Self {
        let schedule = test_support::solved(&document, "mdr");
        Self::with(file("project.json", write_project(&document.project, Some(&schedule))))
    }

    pub fn with_example(example: Example) -> Self {
        Self::with(Source::Example(example))
    }

    /// Types rows 1, 2 and so on into an empty project. Each is a name, a duration, predecessors and crews.
    pub fn with_rows(rows: &[[&str; 4]]) -> Self {
        let mut page = Self::with(Source::Blank);
        let ids = Vec::from_iter((1..=rows.len()).map(|id| id.to_string()));
        let fields = [Field::Name, Field::Duration, Field::Predecessors, Field::Crews];
        let cells = ids.iter().zip(rows).flat_map(|(id, row)| {
            fields.into_iter().zip(row).map(|(field, text)| (Spot { row: id.clone(), field }, text.to_string()))
        });
        page.make(SheetEdit::Type { table: Table::Tasks, cells: cells.collect(), new_rows: ids.clone(), above: None });
        page
    }

    /// A new editor with what was last stored, as after a reload.
    pub fn reloaded(&self) -> Self {
        let Snapshot { metadata, file, .. } = self.editor.page.host.snapshots.last().unwrap().clone();
        Self::with(Source::Stored { metadata, file })
    }

    pub fn host(&mut self) -> &mut TestHost {
        &mut self.editor.page.host
    }

    pub fn numbered(&mut self, request: Request<File>) -> (RequestId, Request<File>) {
        self.requests_made += 1;
        (RequestId(self.requests_made), request)
    }

    /// Queues a request for the next [`Self::exchange`].
    pub fn post(&mut self, request: Request<File>) -> RequestId {
        let (id, request) = self.numbered(request);
        self.host().requests.push_back((id, request));
        id
    }

    /// Has the editor serve the next request, and no more.
    pub fn serve_one(&mut self) {
        threads::block_on(self.editor.serve_next());
    }

    /// Has the editor serve all that was posted, and takes its replies.
    pub fn exchange(&mut self) {
        while self.editor.page.waiting().next().is_some() {
            self.serve_one();
        }
        assert!(self.host().islands.is_empty() && !self.host().is_reading_file, "a helper is left running");
        let replies = std::mem::take(&mut self.host().replies);
        for (position, (id, reply)) in replies.iter().enumerate() {
            let is_last = replies[position + 1..].iter().all(|(later, _)| later != id);
            assert_eq!(is_last, matches!(reply, Reply::Done(_) | Reply::Answer(_)), "the replies to {id:?}");
            match reply {
                Reply::Scheduled(scheduled) => self.show(scheduled),
                Reply::History(history) => self.history = history.clone(),
                _ => {}
            }
        }
        self.replies = replies;
    }

    /// Every schedule that the editor has made itself must satisfy the checker.
    fn show(&mut self, Scheduled { outline, plan, settings, out_of_date, report, .. }: &Scheduled) {
        if settings.method != Method::Saved {
            assert_eq!(plan.figures.broken_rules, 0, "{:?}", plan.figures.breaches);
        }
        if let Some((_, change)) = outline {
            self.change = change.clone();
        }
        self.settings = settings.clone();
        self.update.clone_from(&plan.update);
        self.report = report.clone().or(self.report.take());
        self.figures = plan.figures.clone();
        self.out_of_date = out_of_date.clone();
    }

    pub fn replies_to(&self, request: RequestId) -> impl Iterator<Item = &Reply> {
        self.replies.iter().filter(move |(id, _)| *id == request).map(|(_, reply)| reply)
    }

    /// The schedules among the latest replies.
    pub fn schedules(&self) -> Vec<&Scheduled> {
        let replies = self.replies.iter();
        replies.filter_map(|(_, reply)| if let Reply::Scheduled(own) = reply { Some(&**own) } else { None }).collect()
    }

    pub fn search_statuses(&self) -> Vec<SearchStatus> {
        let replies = self.replies.iter();
        replies.filter_map(|(_, reply)| if let Reply::Searching(own) = reply { Some(*own) } else { None }).collect()
    }

    pub fn send(&mut self, request: Request<File>) -> Outcome {
        let id = self.post(request);
        self.exchange();
        let Some(Reply::Done(outcome)) = self.replies_to(id).last() else { panic!("{id:?} did not end") };
        Outcome(outcome.clone())
    }

    pub fn ask(&mut self, query: Query) -> Answer {
        let id = self.post(Request::Query(query));
        self.exchange();
        assert_eq!(self.replies.len(), 1);
        let Some((answered, Reply::Answer(answer))) = self.replies.pop() else { panic!("{id:?} got no answer") };
        assert_eq!(answered, id);
        answer
    }

    pub fn open(&mut self, source: Source<File>) -> Outcome {
        self.open_as(source, Purpose::Guess, Overrides::default())
    }

    pub fn open_as(&mut self, source: Source<File>, purpose: Purpose, overrides: Overrides) -> Outcome {
        self.open_with(source, Choices::default(), purpose, overrides)
    }

    pub fn open_with(
        &mut self,
        source: Source<File>,
        choices: Choices,
        purpose: Purpose,
        overrides: Overrides,
    ) -> Outcome {
        self.projects_opened += 1;
        let project_number = self.projects_opened;
        let opening = Opening { project_number, view_state: None, source, choices, overrides, purpose };
        self.send(Request::Open(Box::new(opening)))
    }

    pub fn change_settings(&mut self, change: impl FnOnce(&mut Settings)) -> Outcome {
        let mut settings = self.settings.clone();
        change(&mut settings);
        self.send(Request::ChangeSettings(settings))
    }

    pub fn undo(&mut self) {
        self.send(Request::UndoOrRedo(Direction::Undo)).succeeds();
    }

    pub fn redo(&mut self) {
        self.send(Request::UndoOrRedo(Direction::Redo)).succeeds();
    }

    #[track_caller]
    pub fn download(&mut self, what: Export) -> Download {
        let Answer::Download(download) = self.ask(Query::Export(what)) else { panic!("nothing was exported") };
        download
    }

    /// The project file, with its schedule and scenarios.
    #[track_caller]
    pub fn saved(&mut self) -> Value {
        serde_json::from_slice(&self.download(Export::ScheduledProject).bytes).unwrap()
    }

    /// Makes an edit that must be accepted, and returns its notices.
    #[track_caller]
    pub fn make(&mut self, edit: SheetEdit) -> String {
        self.change.notices.clear();
        self.send(Request::EditSheet(edit)).succeeds();
        self.assert_dates_can_be_shown_out_of_date();
        self.change.notices.join(" ")
    }

    pub fn assert_dates_can_be_shown_out_of_date(&self) {
        assert_eq!(Plan::out_of_date(self.project(), self.schedule()).spans.len(), self.project().tasks.len());
    }

    /// Types into a task's cell, or into the settings if there is no `row`.
    #[track_caller]
    pub fn set(&mut self, row: &str, field: Field, text: &str) -> String {
        self.make(SheetEdit::typed(if row.is_empty() { Table::Settings } else { Table::Tasks }, row, field, text))
    }

    #[track_caller]
    pub fn arrange(&mut self, how: Rearrangement, rows: &[&str]) -> String {
        self.make(SheetEdit::Rearrange(how, rows.iter().map(|&row| row.into()).collect()))
    }

    pub fn is_up_to_date(&self) -> bool {
        self.out_of_date.is_none()
    }

    fn open_project(&self) -> &OpenProject {
        self.editor.projects.current.as_ref().unwrap()
    }

    /// Tests look at the editor's own project, so that they see more than a file would hold.
    pub fn project(&self) -> &Project {
        &self.open_project().content.document.project
    }

    pub fn outline(&self) -> Outline {
        Outline::bare(self.project(), &self.open_project().content.document.geometry).unwrap()
    }

    pub fn schedule(&self) -> &Schedule {
        &self.open_project().shown.schedule
    }

    pub fn version(&self) -> Version<VersionState> {
        self.open_project().version()
    }

    /// When each task starts, in working days from the project's start.
    pub fn starts(&self) -> Vec<f64> {
        let clocks = Clocks::new(self.project());
        let origin = self.project().timescale.origin();
        self.schedule().spans.iter().map(|span| clocks.of(None).between(origin, span.start).0 as f64 / 480.0).collect()
    }

    /// The rows of the table of tasks, each with a dash for each level of its depth.
    pub fn rows(&self) -> Vec<String> {
        let project = self.project();
        project.outline().into_iter().map(|(node, depth)| "-".repeat(depth) + project.label_of(node)).collect()
    }
}

#[must_use]
pub struct Outcome(pub Result<(), Failure>);

impl Outcome {
    #[track_caller]
    pub fn succeeds(self) {
        if let Err(Failure { headline, faults, .. }) = self.0 {
            panic!("{headline}: {faults}");
        }
    }

    #[track_caller]
    pub fn fails(self) -> Failure {
        self.0.expect_err("it was not refused")
    }
}

pub fn file(name: &str, bytes: impl Into<Vec<u8>>) -> Source<File> {
    Source::File { name: name.into(), file: bytes.into() }
}

pub fn json_file(project: &Value) -> Source<File> {
    file("made.json", project.to_string())
}

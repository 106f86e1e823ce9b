//! What the editor tells the page.

use crate::query::Answer;
use crate::settings::Settings;
use crate::snapshot::Revision;
use analysis::Gain;
use edit::sheet::{Spot, Table};
use engine::{Rule, SearchStatus};
use formats::Survey;
use model::{Fault, Faults};
use planning::Report;
use serde::{Deserialize, Serialize};
use view::{Outline, Plan};

/// Replies come in order and the page shows each, so a download holds what is on screen.
#[derive(Serialize, Deserialize)]
pub enum Reply {
    /// The only reply to a query.
    Answer(Answer),
    Progress(Progress),
    Scheduled(Box<Scheduled>),
    Searching(SearchStatus),
    /// The search has failed. The schedule that is shown stands.
    SearchFailed(Fault),
    Studying(StudyStatus),
    /// Comes before each `Done` while a project is open.
    History(HistoryStatus),
    /// Ends each request but a query. After a failure, the project is as it was.
    Done(Result<(), Failure>),
}

#[derive(Clone, Copy, PartialEq, Serialize, Deserialize)]
pub struct Progress {
    pub stage: Stage,
    pub done: usize,
    pub of: usize,
}

#[derive(Clone, Copy, PartialEq, Serialize, Deserialize)]
pub enum Stage {
    /// The editor's worker is still loading. Only the page itself reports this.
    Loading,
    Reading,
    Model,
    Shapes,
    Overlaps,
    Drawing,
    Rules,
}

#[derive(Serialize, Deserialize)]
pub struct Scheduled {
    /// Comes with the first schedule of a project that was opened or edited.
    pub outline: Option<(Outline, ChangeInfo)>,
    /// Comes with the first schedule under these settings, if the project was imported.
    pub report: Option<Report>,
    pub plan: Plan,
    pub settings: Settings,
    /// The priority rule that gave the schedule, if one did.
    pub rule: Option<Rule>,
    pub out_of_date: Option<OutOfDate>,
}

/// Describes the opening or the edit that an outline comes from.
#[derive(Clone, Default, Serialize, Deserialize)]
pub struct ChangeInfo {
    pub project_number: u32,
    /// The text of the view state to show the project with.
    pub view_state: Option<String>,
    pub is_example: bool,
    /// Whether it is the project that was open, changed, and not another one.
    pub is_edit: bool,
    /// Whether a file was joined to the open project without the user asking for that.
    pub is_guess: bool,
    pub notices: Vec<String>,
    /// The id of the workspace that was just drawn.
    pub drawn: Option<String>,
    /// Something that was accepted but cannot be right, and the cell of the task table to say it at.
    pub warning: Option<(Spot, Fault)>,
}

/// Why the project has no schedule, so that the dates which are shown are those from before.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct OutOfDate {
    /// The cell whose edit left the project with no schedule.
    pub spot: Option<(Table, Spot)>,
    pub faults: Faults,
}

/// What would help, as far as that has been tried.
#[derive(Clone, Default, Serialize, Deserialize)]
pub struct StudyStatus {
    pub gains: Vec<Gain>,
    pub untried: usize,
    pub passed_over: usize,
}

#[derive(Clone, Default, PartialEq, Serialize, Deserialize)]
pub struct HistoryStatus {
    /// The name of the step that Undo would take back.
    pub undo: Option<String>,
    /// The name of the step that Redo would make again.
    pub redo: Option<String>,
    /// Whether leaving the page would lose something, unless it is stored.
    pub has_work: bool,
    pub revision: Revision,
    pub scenarios: Vec<String>,
}

impl HistoryStatus {
    /// Whether the project has changed since it was opened, in more than how it is shown.
    pub fn is_edited(&self) -> bool {
        self.has_work && self.revision.changes > 0
    }
}

#[derive(Clone, Serialize, Deserialize)]
pub struct Failure {
    pub headline: String,
    pub faults: Faults,
    /// Whether a file failed to open with its own settings, so that other settings may do.
    pub is_of_opening: bool,
    /// How a task list was read, which the user may correct.
    pub survey: Option<Box<Survey>>,
    /// The cell whose text was refused.
    pub spot: Option<Box<(Table, Spot)>>,
}

impl Failure {
    pub fn new(headline: impl Into<String>, faults: impl Into<Faults>) -> Self {
        Self { headline: headline.into(), faults: faults.into(), is_of_opening: false, survey: None, spot: None }
    }
}

//! What the page and its worker say to each other.

use analysis::{Gain, Relief};
use edit::sheet::{SheetEdit, Spot, Table};
use edit::{Direction, Edit};
use engine::open::Overrides;
use examples::Example;
use formats::{Choices, Survey, Target};
use geometry::Overlap;
use js_sys::{Array, Object, Uint8Array};
use model::{Congestion, Conventions, Extent, Fault, Faults, Travel, WorkTime, packed};
use planning::Report as ImportReport;
use serde::{Deserialize, Serialize};
use serde_bytes::ByteBuf;
use solver::Rule;
use solver::search::{Pace, Report};
use view::measures::{Fit, FitWish, Measures};
use view::setup::{FloorPlan, Review};
use view::{Cells, Findings, Outline, Plan, Question};
use wasm_bindgen::{JsCast, JsValue};

/// Where a schedule comes from.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
pub enum Method {
    /// The rules, and then a short search.
    #[default]
    Search,
    BestRule,
    Rule(Rule),
    /// The one in the project file.
    Saved,
    /// The one before an edit, mended.
    Repaired,
    /// By the critical path alone, whatever that overloads.
    Unlevelled,
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Settings {
    /// Changes with each edit, after which the lists below may be about other crews.
    pub edition: u32,
    pub method: Method,
    pub congestion: Congestion,
    pub travel: Travel,
    pub measures: Measures,
    pub conventions: Conventions,
    pub capacities: Vec<f64>,
}

#[derive(Serialize, Deserialize)]
pub enum Source {
    /// The worker reads it, so the page never holds a large file.
    File(#[serde(with = "serde_wasm_bindgen::preserve")] web_sys::File),
    Example(Example),
    Blank,
    /// A link's fragment, with the most bytes that it may unpack to.
    Link(String, u32),
    /// As in a [`Snapshot`].
    Kept {
        metadata: String,
        #[serde(with = "serde_wasm_bindgen::preserve")]
        file: web_sys::Blob,
    },
}

/// Which of the opened projects, after how many changes.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Mark {
    pub editor: u32,
    pub changes: u32,
}

/// All that is needed to open the project again as it is.
#[derive(Clone, Serialize, Deserialize)]
pub struct Snapshot {
    pub mark: Mark,
    pub name: String,
    pub tasks: usize,
    /// The name of the latest step.
    pub step: String,
    /// If it is that example, untouched.
    pub example: Option<Example>,
    /// Of one that is as it was opened, so that the same file or link is known again.
    pub fingerprint: Option<String>,
    /// The text of a [`storage::Metadata`].
    pub metadata: String,
    /// A project file. Its bytes stay with the browser, so the page does not pause for them.
    #[serde(with = "serde_wasm_bindgen::preserve")]
    pub file: web_sys::Blob,
}

#[derive(Clone, Serialize, Deserialize)]
pub struct Shared {
    pub fragment: String,
    pub unpacked_bytes: usize,
    pub stem: String,
}

/// What a file is opened as.
#[derive(Clone, Copy, PartialEq, Serialize, Deserialize)]
pub enum Purpose {
    /// The worker goes by what the file and the open project hold.
    Guess,
    Alone,
    /// The open project's site.
    Site,
    /// A later schedule for the open project's site.
    Update,
}

#[derive(Serialize, Deserialize)]
pub struct Opening {
    /// The page numbers the projects that it opens.
    pub editor: u32,
    /// The text of a view state, to come back to.
    pub view_state: Option<String>,
    pub source: Source,
    pub choices: Choices,
    pub overrides: Overrides,
    pub purpose: Purpose,
}

#[derive(Clone, Copy, Serialize, Deserialize)]
pub enum Export {
    Project,
    ScheduledProject,
    /// The same, for the file that the user has chosen.
    Saved,
    /// The answer to `Saved` while a table or routes are set aside, which the file then lacks.
    SavedInPart,
    Schedule,
    For {
        target: Target,
        links_moves: bool,
    },
}

/// A request that leaves the project as it is, and so does not end a solve that is under way.
#[derive(Serialize, Deserialize)]
pub enum Query {
    Export(Export),
    Ask(Question),
    Fit(FitWish),
    Review,
    /// Of the storey nearest to a height.
    FloorPlan(f64),
    Cells(Table),
    Portray(Variant),
    /// With the text of a view state.
    Share(String),
}

/// A schedule that can be compared with another.
#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub enum Variant {
    /// The one on show.
    Now,
    /// The dates in the imported file.
    Baseline,
    /// These two are worked out from the project as it is.
    Classic,
    Spatial,
    Named(String),
}

impl Variant {
    /// The two methods of the paper's comparison.
    pub const CLASSIC: (Rule, Congestion) = (Rule::Lft, Congestion::Exclusive);
    pub const SPATIAL: (Rule, Congestion) = (Rule::Mdr, Congestion::Strict);

    pub fn name(&self) -> &str {
        match self {
            Self::Now => "Now",
            Self::Baseline => "Imported baseline",
            Self::Classic => "Classic",
            Self::Spatial => "Spatial",
            Self::Named(name) => name,
        }
    }

    pub fn preset(&self) -> Option<(Rule, Congestion)> {
        match self {
            Self::Classic => Some(Self::CLASSIC),
            Self::Spatial => Some(Self::SPATIAL),
            _ => None,
        }
    }
}

#[derive(Serialize, Deserialize)]
pub enum ScenarioChange {
    /// The project and its schedule as they are, under this name.
    Keep(String),
    Try(Relief),
    Rename(String, String),
    Delete(String),
    /// It takes the place of the open project.
    Adopt(Variant),
}

/// What would help, as far as that has been tried.
#[derive(Clone, Default, Serialize, Deserialize)]
pub struct Studied {
    pub gains: Vec<Gain>,
    pub untried: usize,
    pub passed_over: usize,
}

#[derive(Clone, Copy, PartialEq, Serialize, Deserialize)]
pub enum Stage {
    /// Of the worker itself.
    Loading,
    Reading,
    Model,
    Shapes,
    Overlaps,
    Drawing,
    Rules,
}

#[derive(Clone, Copy, PartialEq, Serialize, Deserialize)]
pub struct Progress {
    pub stage: Stage,
    pub done: usize,
    pub of: usize,
}

#[derive(Serialize, Deserialize)]
pub enum Request {
    Open(Box<Opening>),
    Edit(Edit),
    Change(SheetEdit),
    Go(Direction),
    Scenario(ScenarioChange),
    /// Finds what would help.
    Study,
    Solve(Settings),
    /// Keeps the best schedule so far.
    Stop,
    Query(Query),
    /// Goes on from the schedule that is shown; or with a seed, from the rules.
    Optimise(Effort),
    /// These two go to the workers of the pool.
    Help(Box<Brief>),
    /// The best schedule's file, at a trade.
    Adopt(ByteBuf),
    /// To the reader of models.
    ReadModel(ByteBuf, Box<Choices>),
}

pub const MOST_WORKERS: usize = 16;

#[derive(Clone, Copy, Default, Serialize, Deserialize)]
pub struct Effort {
    pub seconds: Option<f64>,
    pub passes: Option<u32>,
    pub seed: Option<u32>,
    pub threads: Option<usize>,
}

/// How a search stands after a round.
#[derive(Clone, Copy, Serialize, Deserialize)]
pub struct SearchStatus {
    pub spent: f64,
    pub makespan: WorkTime,
    pub bound: WorkTime,
    pub passes: u64,
    pub seed: u64,
    pub threads: usize,
}

/// All that a worker needs to be an island. The project and the schedules are their files.
#[derive(Serialize, Deserialize)]
pub struct Brief {
    #[serde(with = "serde_bytes")]
    pub project: Vec<u8>,
    #[serde(with = "packed")]
    pub extents: Vec<Extent>,
    #[serde(with = "packed")]
    pub overlaps: Vec<Overlap>,
    #[serde(with = "serde_bytes")]
    pub first: Vec<u8>,
    /// In bytes, since a number of JavaScript's cannot hold it.
    pub seed: [u8; 8],
    pub pace: Pace,
    pub islands: usize,
    /// In seconds since 1970.
    pub began: f64,
}

/// Replies come in order, and the page shows each: what is on screen is what a download holds.
#[derive(Serialize, Deserialize)]
pub enum Reply {
    /// The worker has loaded, and listens from now on.
    Listening,
    Scheduled(Box<Scheduled>),
    Progress(Progress),
    Found(Question, Result<Box<Findings>, Fault>),
    Fitted(Fit),
    Reviewed(Box<Review>),
    FloorPlan(Box<FloorPlan>),
    Cells(Table, Cells),
    Portrayed(Variant, Result<Box<(Outline, Plan)>, Faults>),
    Studied(Studied),
    /// Comes before each `Done`.
    Steps(Steps),
    /// From the reader of models: the project file.
    Model(Result<(ByteBuf, Box<Survey>), Faults>),
    Searching(SearchStatus),
    /// The search has failed, after a schedule was shown.
    Trouble(Fault),
    /// From a worker of the pool.
    RoundDone {
        report: Report<ByteBuf>,
        is_at_bound: bool,
    },
    /// Ends each request but a query. After a failure, the project is as it was.
    Done(Result<(), Failure>),
    Download {
        name: String,
        #[serde(with = "serde_bytes")]
        bytes: Vec<u8>,
        warnings: Vec<String>,
        what: Export,
    },
    Snapshot(Snapshot),
    Shared(Shared),
    /// The worker holds the lock of this name for as long as it lives.
    Holding(String),
    NotExported(Faults),
}

#[derive(Serialize, Deserialize)]
pub struct Scheduled {
    /// With the first schedule of a project that was opened or edited.
    pub outline: Option<(Outline, News)>,
    /// With the first schedule under these settings, if the project was imported.
    pub report: Option<ImportReport>,
    pub plan: Plan,
    pub settings: Settings,
    /// The rule that gave it.
    pub rule: Option<Rule>,
    /// Why it is out of date, if it is.
    pub setback: Option<Setback>,
}

#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub struct Setback {
    /// Of the edit that left the project with no schedule.
    pub spot: Option<(Table, Spot)>,
    pub faults: Faults,
}

#[derive(Clone, Default, PartialEq, Serialize, Deserialize)]
pub struct Steps {
    /// The names of the steps that can be taken.
    pub undo: Option<String>,
    pub redo: Option<String>,
    /// Leaving the page would lose something, unless it is stored.
    pub has_work: bool,
    pub mark: Mark,
    pub scenarios: Vec<String>,
}

impl Steps {
    /// Since it was opened, and in more than how it is shown.
    pub fn is_edited(&self) -> bool {
        self.has_work && self.mark.changes > 0
    }
}

#[derive(Clone, Default, Serialize, Deserialize)]
pub struct News {
    /// Tells the project from the others that were opened.
    pub editor: u32,
    /// The text of the view state to show it with.
    pub view_state: Option<String>,
    pub is_example: bool,
    /// It is the project that was open, changed.
    pub is_edit: bool,
    /// A file was joined to the open project without the user asking for that.
    pub is_guess: bool,
    pub notices: Vec<String>,
    /// The id of the workspace that was just drawn.
    pub drawn: Option<String>,
}

#[derive(Clone, Serialize, Deserialize)]
pub struct Failure {
    pub headline: String,
    pub faults: Faults,
    /// A file failed to open with its own settings; other settings may do.
    pub is_of_opening: bool,
    /// Of a task list, whose reading the user may correct.
    pub survey: Option<Box<Survey>>,
    /// The cell whose text was refused.
    pub spot: Option<Box<(Table, Spot)>>,
}

impl Failure {
    pub fn new(headline: impl Into<String>, faults: impl Into<Faults>) -> Self {
        Self { headline: headline.into(), faults: faults.into(), is_of_opening: false, survey: None, spot: None }
    }
}

/// A message, and the buffers in it, to be handed over and not copied.
pub fn encode(message: &impl Serialize) -> Result<(JsValue, Array), JsValue> {
    fn gather(value: &JsValue, buffers: &Array) {
        if let Some(bytes) = value.dyn_ref::<Uint8Array>() {
            buffers.push(&bytes.buffer());
        } else if let Some(object) = value.dyn_ref::<Object>() {
            Object::values(object).iter().for_each(|inner| gather(&inner, buffers));
        }
    }
    let (value, buffers) = (serde_wasm_bindgen::to_value(message)?, Array::new());
    gather(&value, &buffers);
    Ok((value, buffers))
}

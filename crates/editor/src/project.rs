//! The state of one open project.

use edit::{History, Version};
use examples::Example;
use formats::{Attachments, Document};
use model::*;
use protocol::{ChangeInfo, Method, OutOfDate, Purpose, Revision, Settings};
use std::rc::Rc;
use std::sync::Arc;
use storage::Metadata;
use view::measures::Measures;

/// Solving reads the content and changes what is shown, so those are two parts that can be borrowed separately.
#[derive(Default)]
pub struct OpenProject {
    pub content: Content,
    pub shown: Shown,
    /// Whether the user has edited or optimised it, or it has the site of the project before it.
    pub has_work: bool,
    /// What its file was opened as, and the number of the project that was open then.
    pub opened_as: Option<(Purpose, u32)>,
    /// Whether the schedule that is shown is no worse than any priority rule's.
    pub has_tried_rules: bool,
    /// What a pass took when the rules were last tried.
    pub pass_seconds: f64,
}

#[derive(Default)]
pub struct Content {
    pub document: Document,
    pub revision: Revision,
    pub history: History<VersionState>,
    /// Whether the project itself has been edited, and not only solved.
    pub is_edited: bool,
    /// The example that it was opened from.
    pub example: Option<Example>,
    /// The schedule in the file, until the project is edited.
    pub saved: Option<Rc<Schedule>>,
    /// The start of the names of downloads.
    pub stem: String,
    /// The resources with the limits that they had before the settings changed any.
    pub resources_as_read: IdVec<ResourceId, Resource>,
}

/// The schedule that the page is showing, and what else the page has been told.
#[derive(Default)]
pub struct Shown {
    pub schedule: Schedule,
    pub method: Method,
    pub out_of_date: Option<Rc<OutOfDate>>,
    /// See [`Settings::edition`].
    pub edition: u32,
    /// Goes to the page with the next schedule, together with a new outline.
    pub unsent_change: Option<ChangeInfo>,
    /// Whether the page has the import report for the settings as they are.
    pub has_sent_report: bool,
    /// How many tasks had other dates than the imported file's, in the first report.
    pub differing_as_opened: Option<usize>,
    /// The levelled schedule and its settings, kept while the unlevelled dates are shown.
    pub set_aside: Option<(Settings, Schedule)>,
}

/// What an undo brings back besides the project and its schedule.
#[derive(Clone, Debug, PartialEq)]
pub struct VersionState {
    pub method: Method,
    pub out_of_date: Option<Rc<OutOfDate>>,
    pub saved: Option<Rc<Schedule>>,
    pub scenarios: Vec<Arc<Scenario>>,
}

impl OpenProject {
    pub fn new(mut document: Document, file_name: &str, project_number: u32) -> Self {
        let stem = file_name.rsplit_once('.').map_or(file_name, |(stem, _)| stem).trim_end_matches(".p6");
        let method = if document.is_unlevelled { Method::Unlevelled } else { Method::default() };
        let content = Content {
            revision: Revision { project_number, changes: 0 },
            resources_as_read: document.project.resources.clone(),
            stem: stem.trim_end_matches(".scheduled").trim_end_matches(".levelled").into(),
            saved: document.schedule.take().map(Rc::new),
            document,
            ..Content::default()
        };
        Self { content, shown: Shown { method, ..Shown::default() }, ..Self::default() }
    }

    /// Puts the project back as it was when it was stored or shared.
    pub fn apply_metadata(&mut self, Metadata { stem, unlevelled, tried, .. }: Metadata) {
        if let Some(tried) = tried {
            tried.apply(&mut self.content.document.project);
        }
        self.shown.method = if unlevelled { Method::Unlevelled } else { Method::Saved };
        self.content.stem = if stem.is_empty() { "project".into() } else { stem };
        self.has_work = true;
    }

    /// Forgets all that was worked out for the project as it was. The `change` goes to the page with the next schedule.
    pub fn start_afresh(&mut self, change: ChangeInfo) {
        self.shown.unsent_change = Some(ChangeInfo { project_number: self.content.revision.project_number, ..change });
        self.shown.has_sent_report = false;
        self.shown.set_aside = None;
        self.has_tried_rules = false;
    }

    pub fn version(&self) -> Version<VersionState> {
        let extra = VersionState {
            method: self.shown.method,
            out_of_date: self.shown.out_of_date.clone(),
            saved: self.content.saved.clone(),
            scenarios: self.content.document.scenarios.clone(),
        };
        Version { project: self.content.document.project.clone(), schedule: self.shown.schedule.clone(), extra }
    }

    /// Makes one undo step of all that has happened since `before`.
    pub fn record(&mut self, before: &Version<VersionState>, label: String) {
        let after = self.version();
        if after != *before {
            self.content.history.record(before, &after, label);
            self.content.revision.changes += 1;
        }
    }
}

impl Content {
    pub fn name(&self) -> String {
        self.document.project.name.clone().unwrap_or_else(|| self.stem.clone())
    }

    pub fn has_baseline(&self) -> bool {
        self.document.project.tasks.iter().any(|task| task.planning.baseline.is_some())
    }

    pub fn settings(&self, edition: u32, method: Method) -> Settings {
        let project = &self.document.project;
        Settings {
            edition,
            method,
            congestion: project.congestion,
            travel: project.travel,
            measures: Measures::of(project),
            conventions: project.conventions,
            capacities: project.resources.iter().map(|resource| resource.capacity).collect(),
        }
    }
}

impl Shown {
    pub fn is_unlevelled(&self) -> bool {
        self.method == Method::Unlevelled
    }

    /// The schedule that goes into a file. Unlevelled dates do not, because they are worked out anew from the project.
    pub fn levelled(&self) -> Option<&Schedule> {
        if self.is_unlevelled() { None } else { Some(&self.schedule) }
    }

    /// The levelled schedule that was shown before the unlevelled dates, if the settings are still the same.
    pub fn levelled_before(&self, content: &Content) -> Option<&Schedule> {
        let (settings, schedule) = self.set_aside.as_ref()?;
        (self.is_unlevelled() && *settings == content.settings(settings.edition, Method::Search)).then_some(schedule)
    }

    /// All that a project file needs to open as the project is now.
    pub fn attachments<'a>(&'a self, content: &'a Content) -> Attachments<'a> {
        let schedule = self.levelled().or(self.levelled_before(content));
        // An imported schedule opens unlevelled anyway, and a file without the field also opens in the first release.
        let is_unlevelled = self.is_unlevelled() && (schedule.is_some() || !content.has_baseline());
        Attachments { schedule, is_unlevelled, scenarios: &content.document.scenarios }
    }

    pub fn require_up_to_date(&self) -> Result<(), Faults> {
        match &self.out_of_date {
            Some(out_of_date) => Err(out_of_date.faults.clone()),
            None => Ok(()),
        }
    }
}

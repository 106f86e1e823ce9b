//! The state of one open project.

use edit::sheet::Overtaken;
use edit::{History, Version};
use examples::Example;
use formats::Document;
use model::*;
use protocol::{ChangeInfo, Method, OutOfDate, Revision, Settings};
use std::rc::Rc;
use std::sync::Arc;
use storage::Metadata;
use view::measures::{Listings, Measures};

/// Solving reads the content and changes what is shown, so those are two parts that can be borrowed separately.
#[derive(Default)]
pub struct OpenProject {
    pub content: Content,
    pub shown: Shown,
    /// Whether the user has edited or optimised it, or it has the site of the project before it.
    pub has_work: bool,
    /// The planned dates of work that the data date has passed.
    pub overtaken: Overtaken,
    /// Whether the schedule that is shown is no worse than any priority rule's.
    pub has_tried_rules: bool,
    /// What a pass took when the rules were last tried.
    pub pass_seconds: f64,
    /// The levelled schedule and its settings, kept while the unlevelled dates are shown.
    pub set_aside: Option<(Settings, Schedule)>,
}

#[derive(Default)]
pub struct Content {
    pub document: Document,
    pub revision: Revision,
    pub history: History<VersionState>,
    /// The example that it was opened from.
    pub example: Option<Example>,
    /// The schedule in the file, until the project is edited.
    pub saved: Option<Rc<Schedule>>,
    pub listings: Listings,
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
}

/// What an undo brings back besides the project and its schedule.
#[derive(Clone, Debug, PartialEq)]
pub struct VersionState {
    pub method: Method,
    /// The measures in use, which may be on trial in the place of the project's own table or routes.
    pub measures: Measures,
    pub out_of_date: Option<Rc<OutOfDate>>,
    pub saved: Option<Rc<Schedule>>,
    pub scenarios: Vec<Arc<Scenario>>,
}

impl OpenProject {
    pub fn new(mut document: Document, file_name: &str, project_number: u32) -> Self {
        let stem = file_name.rsplit_once('.').map_or(file_name, |(stem, _)| stem).trim_end_matches(".p6");
        let content = Content {
            revision: Revision { project_number, changes: 0 },
            listings: Listings::of(&document.project),
            resources_as_read: document.project.resources.clone(),
            stem: stem.trim_end_matches(".scheduled").trim_end_matches(".levelled").into(),
            saved: document.schedule.take().map(Rc::new),
            document,
            ..Content::default()
        };
        Self { content, ..Self::default() }
    }

    /// Puts the project back as it was when it was stored or shared.
    pub fn apply_metadata(&mut self, Metadata { stem, unlevelled, tried }: Metadata) {
        if let Some(tried) = tried {
            self.content.listings.apply(&tried, &mut self.content.document.project);
        }
        self.shown.method = if unlevelled { Method::Unlevelled } else { Method::Saved };
        self.content.stem = if stem.is_empty() { "project".into() } else { stem };
        self.has_work = true;
    }

    /// Forgets all that was worked out for the project as it was. The `change` goes to the page with the next schedule.
    pub fn start_afresh(&mut self, change: ChangeInfo) {
        self.shown.unsent_change = Some(ChangeInfo { project_number: self.content.revision.project_number, ..change });
        self.shown.has_sent_report = false;
        self.set_aside = None;
        self.has_tried_rules = false;
    }

    pub fn version(&self) -> Version<VersionState> {
        let extra = VersionState {
            method: self.shown.method,
            measures: Measures::of(&self.content.document.project),
            out_of_date: self.shown.out_of_date.clone(),
            saved: self.content.saved.clone(),
            scenarios: self.content.document.scenarios.clone(),
        };
        Version { project: self.content.with_listings(), schedule: self.shown.schedule.clone(), extra }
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

    /// The project with its own table or routes, even while the user tries another measure.
    pub fn with_listings(&self) -> Project {
        let mut project = self.document.project.clone();
        self.listings.restore(&mut project);
        project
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

    pub fn require_up_to_date(&self) -> Result<(), Faults> {
        match &self.out_of_date {
            Some(out_of_date) => Err(out_of_date.faults.clone()),
            None => Ok(()),
        }
    }
}

//! Tasks, and the resources that they need.

use crate::{
    Actuals, CalendarId, Constraint, ConstraintKind, Instant, PeriodConversion, Planning, ResourceId, Role, Span,
    SparsePlanning, TagId, WorkTime, WorkspaceId,
};

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Task {
    pub id: String,
    pub name: Option<String>,
    pub duration: WorkTime,
    pub workspace: Option<WorkspaceId>,
    pub calendar: Option<CalendarId>,
    pub fill: f64,
    pub tags: Vec<TagId>,
    pub not_before: Option<Instant>,
    pub pinned: Option<Instant>,
    pub deadline: Option<Instant>,
    pub needs: Vec<Need>,
    pub planning: SparsePlanning,
}

impl Task {
    pub fn label(&self) -> &str {
        self.name.as_deref().unwrap_or(&self.id)
    }

    /// The time for which it is still to hold its crews and its space.
    pub fn work_left(&self) -> WorkTime {
        match (self.planning.role, self.planning.actuals) {
            (Role::LevelOfEffort | Role::Overview | Role::Inactive, _) => WorkTime::ZERO,
            (_, Some(Actuals { finish: Some(_), .. })) => WorkTime::ZERO,
            (_, actuals) => actuals.map_or(self.duration, |actuals| actuals.remaining),
        }
    }

    /// Of two deadlines, the earlier holds.
    pub fn add_deadline(&mut self, date: Option<Instant>) {
        self.deadline = self.deadline.into_iter().chain(date).min();
    }

    /// Adds a constraint. One that `not_before` or `deadline` can express is stored there instead.
    pub fn add_constraint(&mut self, constraint: Constraint) {
        match constraint.kind {
            ConstraintKind::StartFrom => self.not_before = self.not_before.max(Some(constraint.date)),
            ConstraintKind::FinishBy if !constraint.is_mandatory => self.add_deadline(Some(constraint.date)),
            _ => self.planning.constraints.push(constraint),
        }
    }

    /// Whether the links on the summaries above it hold it, and go by it.
    pub fn counts_in_summaries(&self) -> bool {
        !self.planning.role.stretches() && self.planning.role != Role::Inactive
    }

    /// The task's span from its actual start, given the span that a schedule has for the rest of its work. The rest
    /// comes first only if the actual start lies in the future.
    pub fn whole_span(&self, span: Span) -> Span {
        Span { start: self.planning.actuals.map_or(span.start, |actuals| actuals.start.min(span.start)), ..span }
    }

    pub fn is_milestone(&self) -> bool {
        self.duration == WorkTime::ZERO
    }

    /// The needs that it holds while it runs: none for a milestone.
    pub fn held(&self) -> &[Need] {
        if self.is_milestone() { &[] } else { &self.needs }
    }

    /// What finds it in the imported file, and finds nothing there for a task that was added since.
    pub fn key_in_original(&self) -> String {
        match self.planning.imported_id.as_deref() {
            None => self.id.clone(),
            Some("") => format!("\t{}", self.id),
            Some(imported) => imported.into(),
        }
    }

    /// Converts every date and duration in it, when a project with no dates is given a start.
    pub fn convert_periods(&mut self, to: PeriodConversion) {
        self.duration = to.duration(self.duration);
        self.not_before = self.not_before.map(|date| to.start(date));
        self.pinned = self.pinned.map(|date| to.start(date));
        self.deadline = self.deadline.map(|date| to.finish(date));
        if *self.planning != Planning::default() {
            self.planning.convert_periods(to);
        }
    }

    pub fn workspace_of(&self, need: &Need) -> Option<WorkspaceId> {
        need.workspace.or(self.workspace)
    }
}

#[derive(Clone, Debug, PartialEq)]
pub struct Need {
    pub resource: ResourceId,
    pub units: f64,
    /// Where the units work. If it is left out, they work in the task's workspace.
    pub workspace: Option<WorkspaceId>,
    pub presence: f64,
}

impl Need {
    pub fn new(resource: ResourceId, units: f64) -> Self {
        Self { resource, units, workspace: None, presence: 1.0 }
    }
}

//! Solves the open project: when it is opened, when its settings change, and when the user asks for a search.

use crate::connection::Connection;
use crate::host::Host;
use crate::project::OpenProject;
use crate::search::solve_and_show;
use edit::reschedule;
use engine::{Budget, Engine, Options, PriorSchedule, Rules};
use geometry::check_grids;
use model::*;
use protocol::{ChangeInfo, Effort, Failure, MOST_WORKERS, Method, OutOfDate, Request, Settings};
use std::rc::Rc;

/// The effort after opening a project or changing a setting. The time includes that of the rules.
const SHORT_SEARCH: Effort = Effort { seconds: Some(2.0), passes: None, seed: None, threads: None, goal: None };
/// Each island holds a copy of the project, so a large project gets fewer islands.
const MOST_TASKS_IN_ALL_ISLANDS: usize = 400_000;

impl OpenProject {
    /// Shows a project that has just been opened. One that `is_to_mend` is shown even if it has no schedule.
    pub async fn show_first(
        &mut self,
        change: ChangeInfo,
        is_to_mend: bool,
        page: &mut Connection<impl Host>,
    ) -> Result<(), Faults> {
        let method = self.first_method();
        self.start_afresh(change);
        if method == Method::Unlevelled
            && let Some(saved) = &self.content.saved
        {
            self.shown.set_aside = Some((self.settings(Method::Search), Schedule::clone(saved)));
        }
        let mut outcome = if is_to_mend { validate(&self.content.document.project).or(()) } else { Ok(()) };
        if outcome.is_ok() {
            outcome = self.solve(method, SHORT_SEARCH, None, page).await;
        }
        match outcome {
            Err(faults) if is_to_mend => {
                let prior = self.content.saved.take().map(|saved| PriorSchedule::of(&saved)).unwrap_or_default();
                let dates = reschedule::out_of_date(&self.content.document.project, prior);
                Ok(self.presenter(page).show_out_of_date(dates, Rc::new(OutOfDate { spot: None, faults }))?)
            }
            outcome => outcome,
        }
    }

    fn first_method(&self) -> Method {
        if self.shown.is_unlevelled() {
            Method::Unlevelled
        } else if self.content.saved.is_some() {
            Method::Saved
        } else if self.content.has_baseline() {
            // A planner first wants to see the dates that they know.
            Method::Unlevelled
        } else {
            Method::Search
        }
    }

    pub async fn change_settings(
        &mut self,
        mut settings: Settings,
        page: &mut Connection<impl Host>,
    ) -> Result<(), Failure> {
        // Newer settings that are already waiting would take the place of these at once.
        if page.waiting().any(|request| matches!(request, Request::ChangeSettings(_))) {
            return Ok(());
        }
        let version = self.version();
        let before = self.settings(settings.method);
        if settings.edition != self.shown.edition {
            let Settings { congestion, travel, conventions, .. } = settings;
            settings = Settings { congestion, travel, conventions, ..before.clone() };
        }
        settings.conventions.is_out_of_sequence_given = before.conventions.is_out_of_sequence_given
            || settings.conventions.out_of_sequence != before.conventions.out_of_sequence;
        if settings.method == Method::Unlevelled && !self.shown.is_unlevelled() {
            self.shown.set_aside = Some((self.settings(Method::Search), self.shown.schedule.clone()));
        }
        self.apply(&settings);
        let levelled = if settings.method == Method::Search { self.levelled_before() } else { None };
        let effort = if levelled.is_some() { Effort { seconds: Some(0.0), ..SHORT_SEARCH } } else { SHORT_SEARCH };
        self.has_tried_rules = levelled.is_some();
        // Only looking at the unlevelled dates and back leaves the forecast of an open progress update as it is.
        if settings.method != Method::Unlevelled && levelled.is_none() {
            self.content.document.project.progress_update = None;
        }
        if let Err(faults) = self.solve(settings.method, effort, levelled, page).await {
            self.content.document.project.progress_update = version.project.progress_update;
            self.apply(&before);
            return Err(Failure::new("There is no schedule with those settings, so they were not changed", faults));
        }
        self.has_work |= changes_the_report(&before, &settings);
        self.record(&version, "Change the settings".into());
        Ok(())
    }

    pub async fn optimise(&mut self, effort: Effort, page: &mut Connection<impl Host>) -> Result<(), Failure> {
        let version = self.version();
        let label = if self.shown.is_unlevelled() { "Level" } else { "Optimise" };
        let start_from = self.levelled_before().unwrap_or_else(|| version.schedule.clone());
        if let Some(goal) = effort.goal {
            self.set_goal(goal);
        }
        self.content.document.project.progress_update = None;
        let outcome = self.solve(Method::Search, effort, Some(start_from), page).await;
        if outcome.is_err() {
            self.content.document.project.progress_update.clone_from(&version.project.progress_update);
        }
        if outcome.is_err() && effort.goal.is_some() {
            let project = &mut self.content.document.project;
            (project.criteria, project.tolerance) = (version.project.criteria.clone(), version.project.tolerance);
            self.shown.unsent_change = None;
        }
        self.has_work |= outcome.is_ok();
        self.record(&version, label.into());
        outcome.map_err(|faults| Failure::new("The search ended early", faults))
    }

    /// The page's table of settings shows the objective, so a new one needs a new outline.
    fn set_goal(&mut self, goal: Goal) {
        let project = &mut self.content.document.project;
        if project.criteria.is_empty() || Goal::of(project.objective()) != Some(goal) {
            project.set_goal(goal);
            self.start_afresh(ChangeInfo { is_edit: true, ..ChangeInfo::default() });
        }
    }

    fn levelled_before(&self) -> Option<Schedule> {
        self.shown.levelled_before(&self.content).cloned()
    }

    fn settings(&self, method: Method) -> Settings {
        self.content.settings(self.shown.edition, method)
    }

    fn apply(&mut self, settings: &Settings) {
        if changes_the_report(&self.settings(settings.method), settings) {
            self.shown.has_sent_report = false;
        }
        let content = &mut self.content;
        let project = &mut content.document.project;
        project.congestion = settings.congestion;
        project.travel = settings.travel;
        project.conventions = settings.conventions;
        settings.measures.apply(project);
        let resources = project.resources.iter_mut().zip(content.resources_as_read.iter());
        for ((resource, as_read), &capacity) in resources.zip(&settings.capacities) {
            resource.capacity = as_read.capacity;
            resource.stated_capacity = as_read.stated_capacity;
            resource.is_limit_given = as_read.is_limit_given;
            resource.set_limit(capacity);
        }
    }

    /// The project was valid when it was last shown, so it is validated again only if that may have changed.
    fn check_before_solving(&self) -> Result<(), Faults> {
        let project = &self.content.document.project;
        let mut faults = Faults::default();
        check_grids(project, &mut faults);
        let mut resources = project.resources.iter().zip(self.content.resources_as_read.iter());
        if self.shown.out_of_date.is_some() || resources.any(|(now, as_read)| now.capacity != as_read.capacity) {
            faults.append(validate(project));
        }
        faults.or(())
    }

    /// Shows each schedule that beats those before it, and fails only if it has shown none.
    async fn solve(
        &mut self,
        method: Method,
        effort: Effort,
        start_from: Option<Schedule>,
        page: &mut Connection<impl Host>,
    ) -> Result<(), Faults> {
        self.check_before_solving()?;
        let has_tried_rules = std::mem::take(&mut self.has_tried_rules);
        let rules = match method {
            Method::Rule(rule) => Rules::Only(rule.into()),
            Method::Flow => Rules::Flow,
            _ if has_tried_rules && effort.seed.is_none() => Rules::AlreadyTried { pass_seconds: self.pass_seconds },
            _ => Rules::All,
        };
        let mut presenter = self.presenter(page);
        if method == Method::Unlevelled {
            return presenter.show_unlevelled();
        }
        let engine = presenter.compile(Engine::new)?;
        if method == Method::Saved
            && let Some(saved) = &presenter.content.saved
        {
            return Ok(presenter.show(&engine, Schedule::clone(saved), method, None)?);
        }
        let tasks = engine.project().tasks.len();
        let search = if method == Method::Search && tasks > 0 {
            Some(budget(effort, tasks, &mut presenter.page.host))
        } else {
            None
        };
        let options = Options { rules, start_from, starts_afresh: effort.seed.is_some(), search };
        let rules_next_time = solve_and_show(&engine, options, method, presenter).await?;
        drop(engine);
        if let Rules::AlreadyTried { pass_seconds } = rules_next_time {
            self.has_tried_rules = true;
            self.pass_seconds = pass_seconds;
        }
        Ok(())
    }
}

/// Conventions and limits change the import report. They also count as the user's work, which the other settings do not.
fn changes_the_report(before: &Settings, after: &Settings) -> bool {
    before.conventions != after.conventions || before.capacities != after.capacities
}

fn budget(effort: Effort, tasks: usize, host: &mut impl Host) -> Budget {
    let islands = effort.threads.unwrap_or_else(|| host.cores().min(MOST_TASKS_IN_ALL_ISLANDS / tasks));
    Budget {
        passes: effort.passes.map(u64::from),
        deadline: effort.seconds.map(|seconds| host.now() + seconds),
        is_strict: false,
        seed: effort.seed.unwrap_or_else(|| host.random()).into(),
        islands: islands.clamp(1, MOST_WORKERS),
    }
}

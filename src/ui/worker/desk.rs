//! The open project, and the schedule that the page is showing.

use super::editing::Extra;
use super::mail::{Inbox, now, reporter, send};
use crate::edit::{History, reschedule};
use crate::examples::Example;
use crate::formats::Document;
use crate::geometry::check_grids;
use crate::keeping::Wrapping;
use crate::model::*;
use crate::planning::Work;
use crate::solver::search::remeasured;
use crate::solver::{Draft, Problem, Rule, Solver, tightened};
use crate::ui::browser::measured;
use crate::ui::messages::{Effort, Failure, Mark, Method, News, Progress, Reply, Setback, Settings, Stage};
use crate::view::measures::{Listings, Measures};
use std::cell::{Cell, RefCell};
use std::rc::Rc;

/// For the search that follows opening a project or changing a setting, the rules included.
const BRIEF: Effort = Effort { seconds: Some(2.0), passes: None, seed: None, threads: None };

/// Also one that no earlier worker of the page has given.
pub(super) fn new_number() -> u32 {
    getrandom::u32().unwrap_or_default()
}

#[derive(Default)]
pub struct Desk {
    pub(super) mark: Mark,
    pub(super) edition: Cell<u32>,
    pub(super) document: Document,
    pub(super) history: History<Extra>,
    pub(super) overtaken: crate::edit::sheet::Overtaken,
    /// The project with work in it that was open before, which undoing the opening brings back.
    pub(super) earlier: Option<Box<Desk>>,
    /// The one whose opening was undone.
    pub(super) later: Option<Box<Desk>>,
    pub(super) example: Option<Example>,
    /// The user has edited or optimised it, or it has the site of the project before it.
    pub(super) has_work: bool,
    /// The schedule in the file, until the project is edited.
    pub(super) saved: Option<Rc<Schedule>>,
    /// Goes to the page with the next schedule, and an outline.
    pub(super) news: RefCell<Option<News>>,
    pub(super) listings: Listings,
    /// The start of the names of downloads.
    pub(super) stem: String,
    /// Of the whole project.
    pub(super) shown: RefCell<Schedule>,
    /// What gave it.
    pub(super) method: Cell<Method>,
    /// Why it is out of date, if it is.
    pub(super) setback: RefCell<Option<Rc<Setback>>>,
    /// The page has the import report for the settings as they are.
    pub(super) has_sent_report: Cell<bool>,
    /// With the limits that the file gave them.
    pub(super) resources_as_read: IdVec<ResourceId, Resource>,
    /// What the latest pass of a rule took.
    pass_seconds: Cell<f64>,
    /// The schedule that is shown is no worse than any rule's.
    has_tried_rules: Cell<bool>,
    /// The levelled schedule and its settings, while the unlevelled dates are shown.
    set_aside: Option<(Settings, Schedule)>,
}

impl Desk {
    pub fn new(mut document: Document, file_name: &str, number: u32) -> Self {
        let stem = file_name.rsplit_once('.').map_or(file_name, |(stem, _)| stem).trim_end_matches(".p6");
        Self {
            mark: Mark { desk: number, changes: 0 },
            listings: Listings::of(&document.project),
            resources_as_read: document.project.resources.clone(),
            stem: stem.trim_end_matches(".scheduled").trim_end_matches(".levelled").into(),
            saved: document.schedule.take().map(Rc::new),
            document,
            ..Self::default()
        }
    }

    /// Puts it back as it was when it was stored or shared.
    pub fn unwrap(&mut self, Wrapping { stem, unlevelled, tried }: Wrapping) {
        tried.iter().for_each(|tried| self.listings.apply(tried, &mut self.document.project));
        self.method.set(if unlevelled { Method::Unlevelled } else { Method::Saved });
        self.stem = Some(stem).filter(|stem| !stem.is_empty()).unwrap_or("project".into());
        self.has_work = true;
    }

    /// Shows it as a project that has just been opened. One that `is_to_mend` is shown even if it has no schedule.
    pub async fn show_first(&mut self, news: News, is_to_mend: bool, inbox: &Rc<Inbox>) -> Result<(), Faults> {
        let method = match () {
            () if self.shows_unlevelled() => Method::Unlevelled,
            () if self.saved.is_some() => Method::Saved,
            // A planner first wants to see the dates that they know.
            () if self.document.project.tasks.iter().any(|task| task.planning.baseline.is_some()) => Method::Unlevelled,
            () => Method::Search,
        };
        self.start_afresh(news);
        let faults = if is_to_mend { validate(&self.document.project) } else { Faults::default() };
        match if faults.is_empty() { self.solve(method, BRIEF, None, inbox).await } else { Err(faults) } {
            Err(faults) if is_to_mend => {
                let draft = self.saved.take().map(|saved| Draft::of(&saved)).unwrap_or_default();
                Ok(self.show_out_of_date(
                    reschedule::out_of_date(&self.document.project, draft),
                    Rc::new(Setback { spot: None, faults }),
                )?)
            }
            outcome => outcome,
        }
    }

    /// Forgets all that was worked out for the project as it was. The `news` go with the next schedule.
    pub fn start_afresh(&mut self, news: News) {
        (self.news, self.set_aside) = (Some(News { desk: self.mark.desk, ..news }).into(), None);
        self.has_sent_report.set(false);
        self.has_tried_rules.set(false);
    }

    pub fn shows_unlevelled(&self) -> bool {
        self.method.get() == Method::Unlevelled
    }

    pub async fn solve_again(&mut self, mut settings: Settings, inbox: &Rc<Inbox>) -> Result<(), Failure> {
        let version = self.version();
        let before = self.settings(settings.method);
        if settings.edition != self.edition.get() {
            let Settings { congestion, travel, conventions, .. } = settings;
            settings = Settings { congestion, travel, conventions, ..before.clone() };
        }
        if settings.method == Method::Unlevelled && !self.shows_unlevelled() {
            self.set_aside = Some((self.settings(Method::Search), self.shown.borrow().clone()));
        }
        self.apply(&settings);
        let earlier = self.levelled_before().filter(|_| settings.method == Method::Search);
        let effort = if earlier.is_some() { Effort { seconds: Some(0.0), ..BRIEF } } else { BRIEF };
        self.has_tried_rules.set(earlier.is_some());
        self.solve(settings.method, effort, earlier, inbox).await.map_err(|faults| {
            self.apply(&before);
            Failure::new("There is no schedule with those settings, so they were not changed", faults)
        })?;
        self.has_work |= (before.conventions, before.capacities) != (settings.conventions, settings.capacities);
        self.record(&version, "Change the settings".into());
        Ok(())
    }

    pub async fn optimise(&mut self, effort: Effort, inbox: &Rc<Inbox>) -> Result<(), Failure> {
        let (version, label) = (self.version(), if self.shows_unlevelled() { "Level" } else { "Optimise" });
        let shown = Some(self.levelled_before().unwrap_or(version.schedule.clone())).filter(|_| effort.seed.is_none());
        let outcome = self.solve(Method::Search, effort, shown, inbox).await;
        self.has_work |= outcome.is_ok();
        self.record(&version, label.into());
        outcome.map_err(|faults| Failure::new("The search ended early", faults))
    }

    fn levelled_before(&self) -> Option<Schedule> {
        let (settings, schedule) = self.set_aside.as_ref().filter(|_| self.shows_unlevelled())?;
        (*settings == self.settings(Method::Search)).then(|| schedule.clone())
    }

    pub(super) fn settings(&self, method: Method) -> Settings {
        let project @ &Project { congestion, travel, conventions, .. } = &self.document.project;
        let capacities = project.resources.iter().map(|resource| resource.capacity).collect();
        Settings {
            edition: self.edition.get(),
            method,
            congestion,
            travel,
            measures: Measures::of(project),
            conventions,
            capacities,
        }
    }

    fn apply(&mut self, settings: &Settings) {
        let (before, project) = (self.settings(settings.method), &mut self.document.project);
        (project.congestion, project.travel, project.conventions) =
            (settings.congestion, settings.travel, settings.conventions);
        self.listings.apply(&settings.measures, project);
        for ((resource, as_read), &capacity) in
            project.resources.iter_mut().zip(self.resources_as_read.iter()).zip(&settings.capacities)
        {
            (resource.capacity, resource.stated_capacity) = (as_read.capacity, as_read.stated_capacity);
            resource.is_limit_given = as_read.is_limit_given;
            resource.set_limit(capacity);
        }
        if (before.conventions, &before.capacities) != (settings.conventions, &settings.capacities) {
            self.has_sent_report.set(false);
        }
    }

    /// Sends each schedule that beats those before it, and fails only if it has sent none. `earlier` is one to beat, if it is valid.
    async fn solve(
        &self,
        method: Method,
        effort: Effort,
        earlier: Option<Schedule>,
        inbox: &Rc<Inbox>,
    ) -> Result<(), Faults> {
        let (Document { project, geometry, .. }, mut faults) = (&self.document, Faults::default());
        check_grids(project, &mut faults);
        let mut limits = project.resources.iter().zip(self.resources_as_read.iter());
        if self.setback.borrow().is_some() || limits.any(|(now, as_read)| now.capacity != as_read.capacity) {
            faults.append(validate(project));
        }
        faults.or(())?;
        let has_tried_rules = self.has_tried_rules.take();
        if method == Method::Unlevelled {
            return self.show_unlevelled();
        }
        let work = Work::new(project)?;
        let problem = measured("compile", || {
            geometry.overlaps_in_use(work.to_solve(), &mut reporter(Stage::Overlaps))?;
            Problem::new(work.to_solve(), geometry)
        })?;
        if let Some(saved) = self.saved.as_deref().filter(|_| method == Method::Saved) {
            return Ok(self.show(&work, &problem, saved.clone(), (method, None), None)?);
        }
        let handed_out = |found: Schedule| work.lift(tightened(&problem, found));
        let show = |found: Schedule, rule| self.show(&work, &problem, handed_out(found), (method, rule), None);
        let earlier =
            earlier.filter(|earlier| work.check(geometry, earlier).is_ok_and(|violations| violations.is_empty()));

        let (mut solver, began) = (Solver::new(&problem).within(effort.passes.map(u64::from)), now());
        let chains = match method {
            _ if earlier.is_some() && has_tried_rules => Vec::new(),
            Method::Rule(rule) => vec![rule.into()],
            _ => solver.contenders(None),
        };
        let mut best = earlier.map(|earlier| remeasured(&problem, work.lower(&earlier).into_owned()));
        if let Some(earlier) = &best {
            show(earlier.clone(), None)?;
        }
        let mut untried = chains.len();
        for (done, chain) in chains.iter().enumerate() {
            if solver.is_spent() || best.is_some() && inbox.is_interrupted(|errand| self.run(errand)).await {
                break;
            }
            send(&Reply::Progress(Progress { stage: Stage::Rules, done, of: chains.len() }));
            untried -= 1;
            let (pass_began, is_better) = (now(), measured("pass", || solver.attempt(chain)));
            self.pass_seconds.set(now() - pass_began);
            let found = is_better.then(|| solver.best()).transpose()?.map(|(_, found)| found);
            if let Some(found) = found.filter(|found| best.as_ref().is_none_or(|best| found.score() < best.score())) {
                show(best.insert(found).clone(), Rule::parse(&chain.to_string()))?;
            }
        }
        let best = best.map_or_else(|| solver.best().map(|(_, best)| best), Ok)?;
        self.has_tried_rules.set(untried == 0 && !matches!(method, Method::Rule(_)));
        let first = Schedule { schedules_tried: Some(solver.passes().into()), ..best };
        self.shown.replace(handed_out(first.clone()));
        let effort = Effort { seconds: effort.seconds.map(|seconds| seconds - (now() - began)), ..effort };
        let has_time = effort.seconds.is_none_or(|seconds| seconds > 4.0 * self.pass_seconds.get());
        if method == Method::Search
            && has_time
            && !project.tasks.is_empty()
            && !inbox.has_request(|errand| self.run(errand))
        {
            // The schedule that is shown stands, so a search that fails does not undo the request.
            match self.search(&work, first, effort, self.pass_seconds.get(), inbox, |better| show(better, None)).await {
                // It is the one that is shown, with its final count of passes.
                Ok(best) => _ = self.shown.replace(handed_out(best)),
                Err(fault) => send(&Reply::Trouble(fault)),
            }
        }
        Ok(())
    }
}

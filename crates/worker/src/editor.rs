//! The open project, and the schedule that the page is showing.

use crate::editing::Extra;
use edit::{History, reschedule};
use examples::Example;
use formats::Document;
use geometry::check_grids;
use host::js::measured;
use host::mail::{Inbox, now, reporter, send};
use host::messages::{Effort, Failure, Mark, Method, News, Progress, Reply, Setback, Settings, Stage};
use model::*;
use planning::Work;
use solver::search::remeasured;
use solver::{PriorSchedule, Problem, Rule, Solver, tightened};
use std::cell::{Cell, RefCell};
use std::rc::Rc;
use storage::Metadata;
use view::measures::{Listings, Measures};

/// For the search that follows opening a project or changing a setting, the rules included.
const BRIEF: Effort = Effort { seconds: Some(2.0), passes: None, seed: None, threads: None };

/// Also one that no earlier worker of the page has given.
pub(crate) fn new_number() -> u32 {
    getrandom::u32().unwrap_or_default()
}

#[derive(Default)]
pub struct Editor {
    pub(crate) mark: Mark,
    pub(crate) edition: Cell<u32>,
    pub(crate) document: Document,
    pub(crate) history: History<Extra>,
    pub(crate) overtaken: edit::sheet::Overtaken,
    /// The project with work in it that was open before, which undoing the opening brings back.
    pub(crate) earlier: Option<Box<Editor>>,
    /// The one whose opening was undone.
    pub(crate) later: Option<Box<Editor>>,
    pub(crate) example: Option<Example>,
    /// The user has edited or optimised it, or it has the site of the project before it.
    pub(crate) has_work: bool,
    /// The schedule in the file, until the project is edited.
    pub(crate) saved: Option<Rc<Schedule>>,
    /// Goes to the page with the next schedule, and an outline.
    pub(crate) news: RefCell<Option<News>>,
    pub(crate) listings: Listings,
    /// The start of the names of downloads.
    pub(crate) stem: String,
    /// Of the whole project.
    pub(crate) shown: RefCell<Schedule>,
    /// What gave it.
    pub(crate) method: Cell<Method>,
    /// Why it is out of date, if it is.
    pub(crate) setback: RefCell<Option<Rc<Setback>>>,
    /// The page has the import report for the settings as they are.
    pub(crate) has_sent_report: Cell<bool>,
    /// With the limits that the file gave them.
    pub(crate) resources_as_read: IdVec<ResourceId, Resource>,
    /// What the latest pass of a rule took.
    pass_seconds: Cell<f64>,
    /// The schedule that is shown is no worse than any rule's.
    has_tried_rules: Cell<bool>,
    /// The levelled schedule and its settings, while the unlevelled dates are shown.
    set_aside: Option<(Settings, Schedule)>,
}

impl Editor {
    pub fn new(mut document: Document, file_name: &str, number: u32) -> Self {
        let stem = file_name.rsplit_once('.').map_or(file_name, |(stem, _)| stem).trim_end_matches(".p6");
        Self {
            mark: Mark { editor: number, changes: 0 },
            listings: Listings::of(&document.project),
            resources_as_read: document.project.resources.clone(),
            stem: stem.trim_end_matches(".scheduled").trim_end_matches(".levelled").into(),
            saved: document.schedule.take().map(Rc::new),
            document,
            ..Self::default()
        }
    }

    /// Puts it back as it was when it was stored or shared.
    pub fn unwrap(&mut self, Metadata { stem, unlevelled, tried }: Metadata) {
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
                let draft = self.saved.take().map(|saved| PriorSchedule::of(&saved)).unwrap_or_default();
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
        (self.news, self.set_aside) = (Some(News { editor: self.mark.editor, ..news }).into(), None);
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

    pub(crate) fn settings(&self, method: Method) -> Settings {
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
            if solver.is_spent() || best.is_some() && inbox.is_interrupted(|query| self.run(query)).await {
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
            && !inbox.has_request(|query| self.run(query))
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

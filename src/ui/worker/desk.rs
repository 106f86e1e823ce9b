//! The open project, and the schedule that the page is showing.

use super::mail::{Inbox, now, reporter, send};

use crate::edit::History;
use crate::formats::Document;
use crate::geometry::check_grids;
use crate::model::*;

use crate::planning::{Dates, Report, Work};
use crate::solver::search::remeasured;
use crate::solver::{Problem, Rule, Solver};
use crate::ui::browser::measured;
use crate::ui::messages::{Effort, Failure, Method, News, Progress, Reply, Scheduled, Settings, Stage};
use crate::view::measures::{Listings, Measures};
use crate::view::{Outline, Plan, Verdict};
use std::cell::{Cell, RefCell};
use std::rc::Rc;

const MOST_WARNINGS: usize = 200;
/// For the search that follows opening a project or changing a setting, the rules included.
const BRIEF: Effort = Effort { seconds: Some(2.0), passes: None, seed: None, threads: None };

#[derive(Default)]
pub struct Desk {
    pub(super) document: Document,
    pub(super) history: History,
    /// The project with work in it that was open before, which undoing the opening brings back.
    pub(super) earlier: Option<Box<Desk>>,
    /// The one whose opening was undone.
    pub(super) later: Option<Box<Desk>>,
    pub(super) is_example: bool,
    /// It has the site of the project before it.
    pub(super) is_carried_over: bool,
    /// Goes to the page with the next schedule, and an outline.
    news: RefCell<Option<News>>,
    pub(super) listings: Listings,
    /// The start of the names of downloads.
    pub(super) stem: String,
    /// Of the whole project.
    pub(super) shown: RefCell<Option<Schedule>>,
    pub(super) shows_unlevelled: Cell<bool>,
    /// The page has the import report for the settings as they are.
    has_sent_report: Cell<bool>,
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
    pub fn new(document: Document, file_name: &str, is_example: bool, is_carried_over: bool) -> Self {
        let stem = file_name.rsplit_once('.').map_or(file_name, |(stem, _)| stem).trim_end_matches(".p6");
        Self {
            listings: Listings::of(&document.project),
            resources_as_read: document.project.resources.clone(),
            stem: stem.trim_end_matches(".scheduled").trim_end_matches(".levelled").into(),
            document,
            is_example,
            is_carried_over,
            ..Self::default()
        }
    }

    /// Shows it as a project that has just been opened.
    pub async fn show_first(&mut self, news: News, inbox: &Rc<Inbox>) -> Result<(), Faults> {
        let method = match () {
            () if self.document.schedule.is_some() => Method::Saved,
            // A planner first wants to see the dates that they know.
            () if self.document.project.tasks.iter().any(|task| task.planning.baseline.is_some()) => Method::Unlevelled,
            () => Method::Search,
        };
        self.show_anew(news, method, inbox).await
    }

    /// Forgets all that was worked out for the project as it was.
    pub async fn show_anew(&mut self, news: News, method: Method, inbox: &Rc<Inbox>) -> Result<(), Faults> {
        (self.news, self.set_aside) = (Some(news).into(), None);
        self.has_sent_report.set(false);
        self.has_tried_rules.set(false);
        let outcome = self.solve(method, BRIEF, None, inbox).await;
        self.news.take();
        outcome
    }

    pub async fn solve_again(&mut self, settings: Settings, inbox: &Rc<Inbox>) -> Result<(), Failure> {
        let before = self.settings(settings.method);
        if settings.method == Method::Unlevelled && !self.shows_unlevelled.get() {
            self.set_aside = self.shown.borrow().clone().map(|shown| (self.settings(Method::Search), shown));
        }
        self.apply(&settings);
        let earlier = self.levelled_before().filter(|_| settings.method == Method::Search);
        let effort = if earlier.is_some() { Effort { seconds: Some(0.0), ..BRIEF } } else { BRIEF };
        self.has_tried_rules.set(earlier.is_some());
        self.solve(settings.method, effort, earlier, inbox).await.map_err(|faults| {
            self.apply(&before);
            Failure::new("There is no schedule with those settings, so they were not changed", faults)
        })
    }

    pub async fn optimise(&self, effort: Effort, inbox: &Rc<Inbox>) -> Result<(), Failure> {
        let shown = self.levelled_before().or(self.shown.borrow().clone()).filter(|_| effort.seed.is_none());
        self.solve(Method::Search, effort, shown, inbox)
            .await
            .map_err(|faults| Failure::new("The search ended early", faults))
    }

    fn levelled_before(&self) -> Option<Schedule> {
        let (settings, schedule) = self.set_aside.as_ref().filter(|_| self.shows_unlevelled.get())?;
        (*settings == self.settings(Method::Search)).then(|| schedule.clone())
    }

    fn settings(&self, method: Method) -> Settings {
        let project @ &Project { congestion, travel, conventions, .. } = &self.document.project;
        let capacities = project.resources.iter().map(|resource| resource.capacity).collect();
        Settings { method, congestion, travel, measures: Measures::of(project), conventions, capacities }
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
        let (Document { project, geometry, schedule: saved, .. }, mut faults) = (&self.document, Faults::default());
        check_grids(project, &mut faults);
        if project
            .resources
            .iter()
            .zip(self.resources_as_read.iter())
            .any(|(now, as_read)| now.capacity != as_read.capacity)
        {
            faults.append(validate(project));
        }
        faults.or(())?;
        let work = Work::new(project)?;
        let problem = measured("compile", || {
            geometry.overlaps_in_use(work.to_solve(), &mut reporter(Stage::Overlaps))?;
            Problem::new(work.to_solve(), geometry)
        })?;
        let has_tried_rules = self.has_tried_rules.take();
        if let Some(saved) = saved.as_ref().filter(|_| method == Method::Saved) {
            return Ok(self.show(&work, &problem, saved.clone(), (method, None), None)?);
        }
        if method == Method::Unlevelled {
            let dates = Dates::new(project)?;
            return Ok(self.show(
                &work,
                &problem,
                work.schedule_of(dates.planned.clone()),
                (method, None),
                Some(&dates),
            )?);
        }
        let show = |found: Schedule, rule| self.show(&work, &problem, work.lift(found), (method, rule), None);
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
        self.shown.replace(Some(work.lift(first.clone())));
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
                Ok(best) => _ = self.shown.replace(Some(work.lift(best))),
                Err(fault) => send(&Reply::Trouble(fault)),
            }
        }
        Ok(())
    }

    /// `unlevelled` dates are not expected to keep the rules, so only their clashes and overloads are told.
    fn show(
        &self,
        work: &Work,
        problem: &Problem,
        schedule: Schedule,
        (method, rule): (Method, Option<Rule>),
        unlevelled: Option<&Dates>,
    ) -> Result<(), Fault> {
        let Document { project, geometry, warnings, schedule: saved, survey } = &self.document;
        let mut violations = measured("check", || work.check(geometry, &schedule))?;
        let clashes = work.clashes(geometry, &schedule, &violations)?.len();
        violations.retain(|_| unlevelled.is_none());
        let plan = Plan::new(
            work,
            problem,
            geometry.neighbours(problem.project)?,
            &schedule,
            &Verdict { violations, clashes },
            unlevelled,
        );
        self.shown.replace(Some(schedule));
        self.shows_unlevelled.set(unlevelled.is_some());
        let report = if self.has_sent_report.replace(true) { None } else { Report::new(project).ok().flatten() };
        let outline = self.news.take().map(|news| {
            let outline = Outline {
                name: project.name.clone().unwrap_or_else(|| self.stem.clone()),
                // Those of an import are its report.
                warnings: abridged(if survey.is_import { &[] } else { warnings }),
                survey: survey.clone(),
                has_saved_schedule: saved.is_some(),
                ..Outline::new(project, geometry, &mut reporter(Stage::Drawing))?
            };
            Ok::<_, Fault>((outline, news))
        });
        let outline = outline.transpose()?;
        send(&Reply::Scheduled(Box::new(Scheduled { outline, report, plan, settings: self.settings(method), rule })));
        Ok(())
    }
}

fn abridged(warnings: &[String]) -> Vec<String> {
    let rest = warnings.len().checked_sub(MOST_WARNINGS).filter(|&rest| rest > 0);
    warnings
        .iter()
        .take(MOST_WARNINGS)
        .cloned()
        .chain(rest.map(|rest| format!("There are {rest} more warnings.")))
        .collect()
}

//! The open project, and the schedule that the page is showing.

use super::mail::{Inbox, now, reporter, send};
use crate::check::{check, count_clashes};
use crate::formats::{Document, read_project};
use crate::geometry::{Geometry, check_grids};
use crate::model::*;
use crate::open::{Overrides, complete};
use crate::solver::search::remeasured;
use crate::solver::{Problem, Rule, Solver};
use crate::ui::browser::measured;
use crate::ui::messages::{Effort, Failure, Method, Progress, Reply, Scheduled, Settings, Source, Stage};
use crate::view::measures::{Listings, Measures};
use crate::view::{Outline, Plan};
use std::cell::{Cell, RefCell};
use std::rc::Rc;
use wasm_bindgen_futures::JsFuture;

const MOST_WARNINGS: usize = 200;
/// For the search that follows opening a project or changing a setting, the rules included.
const BRIEF: Effort = Effort { seconds: Some(2.0), passes: None, seed: None, threads: None };

pub struct Desk {
    pub(super) document: Document,
    pub(super) listings: Listings,
    /// The start of the names of downloads.
    pub(super) stem: String,
    pub(super) shown: RefCell<Option<Schedule>>,
    /// What the latest pass of a rule took.
    pass_seconds: Cell<f64>,
    /// The schedule that is shown is no worse than any rule's.
    has_tried_rules: Cell<bool>,
}

impl Desk {
    /// What `earlier` knows of shapes and overlaps is kept, so a revised file opens quickly.
    pub async fn open(
        source: Source,
        overrides: Overrides,
        earlier: Option<&Self>,
        inbox: &Rc<Inbox>,
    ) -> Result<Self, Failure> {
        let nothing = Geometry::default();
        let earlier = earlier.map_or(&nothing, |desk| &desk.document.geometry);
        let finish = |reading: Result<_, Fault>| complete(reading?, overrides, earlier, &mut reporter(Stage::Shapes));
        let (name, document) = match source {
            Source::Example(example) => (example.title().to_lowercase().replace(' ', "-"), finish(example.read())),
            Source::File(file) => (
                file.name(),
                read(&file).await.and_then(|bytes| {
                    measured("read", || {
                        make_room(bytes.len());
                        finish(read_project(&bytes))
                    })
                }),
            ),
        };
        let refused = |faults| Failure {
            headline: format!("{} was not opened", quoted(&name)),
            faults,
            is_of_opening: overrides == Overrides::default(),
        };
        let stem = name.rsplit_once('.').map_or(&*name, |(stem, _)| stem).trim_end_matches(".scheduled").into();
        let document = document.map_err(refused)?;
        let method = if document.schedule.is_some() { Method::Saved } else { Method::Search };
        let desk = Self {
            listings: Listings::of(&document.project),
            document,
            stem,
            shown: RefCell::default(),
            pass_seconds: Cell::default(),
            has_tried_rules: Cell::default(),
        };
        desk.solve(method, BRIEF, None, inbox).await.map_err(refused)?;
        Ok(desk)
    }

    pub async fn solve_again(&mut self, settings: Settings, inbox: &Rc<Inbox>) -> Result<(), Failure> {
        let before = self.settings(settings.method);
        self.apply(&settings);
        self.solve(settings.method, BRIEF, None, inbox).await.map_err(|faults| {
            self.apply(&before);
            Failure {
                headline: "There is no schedule with those settings, so they were not changed".into(),
                faults,
                is_of_opening: false,
            }
        })
    }

    pub async fn optimise(&self, effort: Effort, inbox: &Rc<Inbox>) -> Result<(), Failure> {
        let Document { project, geometry, .. } = &self.document;
        let is_valid = |shown: &Schedule| check(project, geometry, shown).is_ok_and(|violations| violations.is_empty());
        let shown = self.shown.borrow().clone().filter(|shown| effort.seed.is_none() && is_valid(shown));
        let outcome = self.solve(Method::Search, effort, shown, inbox).await;
        outcome.map_err(|faults| Failure { headline: "The search ended early".into(), faults, is_of_opening: false })
    }

    async fn search_on(
        &self,
        problem: &Problem<'_>,
        first: Schedule,
        effort: Effort,
        inbox: &Rc<Inbox>,
    ) -> Result<(), Fault> {
        let best = self
            .search(first, effort, self.pass_seconds.get(), inbox, |better| {
                self.show(problem, better, Method::Search, None)
            })
            .await?;
        // The schedule that is shown, with its final count of passes.
        self.shown.replace(Some(best));
        Ok(())
    }

    fn settings(&self, method: Method) -> Settings {
        let project = &self.document.project;
        Settings { method, congestion: project.congestion, travel: project.travel, measures: Measures::of(project) }
    }

    fn apply(&mut self, settings: &Settings) {
        let project = &mut self.document.project;
        (project.congestion, project.travel) = (settings.congestion, settings.travel);
        self.listings.apply(&settings.measures, project);
    }

    /// Sends each schedule that beats those before it, and fails only if it has sent none. `earlier` is a valid one to beat.
    async fn solve(
        &self,
        method: Method,
        effort: Effort,
        earlier: Option<Schedule>,
        inbox: &Rc<Inbox>,
    ) -> Result<(), Faults> {
        let (Document { project, geometry, schedule: saved, .. }, mut faults) = (&self.document, Faults::default());
        check_grids(project, &mut faults);
        faults.or(())?;
        let problem = measured("compile", || {
            geometry.overlaps_in_use(project, &mut reporter(Stage::Overlaps))?;
            Problem::new(project, geometry)
        })?;
        let has_tried_rules = self.has_tried_rules.take();
        if let Some(saved) = saved.as_ref().filter(|_| method == Method::Saved) {
            return Ok(self.show(&problem, saved.clone(), method, None)?);
        }

        let (mut solver, began) = (Solver::new(&problem).within(effort.passes.map(u64::from)), now());
        let chains = match method {
            _ if earlier.is_some() && has_tried_rules => Vec::new(),
            Method::Rule(rule) => vec![rule.into()],
            _ => solver.contenders(None),
        };
        let mut best = earlier.map(|earlier| remeasured(&problem, earlier));
        if let Some(earlier) = &best {
            self.show(&problem, earlier.clone(), method, None)?;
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
                self.show(&problem, best.insert(found).clone(), method, Rule::parse(&chain.to_string()))?;
            }
        }
        let best = best.map_or_else(|| solver.best().map(|(_, best)| best), Ok)?;
        self.has_tried_rules.set(untried == 0 && !matches!(method, Method::Rule(_)));
        let first = Schedule { schedules_tried: Some(solver.passes().into()), ..best };
        self.shown.replace(Some(first.clone()));
        let effort = Effort { seconds: effort.seconds.map(|seconds| seconds - (now() - began)), ..effort };
        let has_time = effort.seconds.is_none_or(|seconds| seconds > 4.0 * self.pass_seconds.get());
        if method == Method::Search && has_time && !inbox.has_request(|errand| self.run(errand)) {
            // The schedule that is shown stands, so a search that fails does not undo the request.
            if let Err(fault) = self.search_on(&problem, first, effort, inbox).await {
                send(&Reply::Trouble(fault));
            }
        }
        Ok(())
    }

    fn show(&self, problem: &Problem, schedule: Schedule, method: Method, rule: Option<Rule>) -> Result<(), Fault> {
        let Document { project, geometry, warnings, schedule: saved } = &self.document;
        let violations = measured("check", || check(project, geometry, &schedule))?;
        let clashes = count_clashes(project, geometry, &schedule, &violations)?;
        let plan = Plan::new(problem, geometry.neighbours(project)?, &schedule, &violations, clashes);
        let is_first = self.shown.replace(Some(schedule)).is_none();
        let outline = is_first.then(|| Outline::new(project, geometry, &mut reporter(Stage::Drawing))).transpose()?;
        let outline = outline.map(|outline| Outline {
            name: project.name.clone().unwrap_or_else(|| self.stem.clone()),
            warnings: abridged(warnings),
            has_saved_schedule: saved.is_some(),
            ..outline
        });
        send(&Reply::Scheduled(Box::new(Scheduled { outline, plan, settings: self.settings(method), rule })));
        Ok(())
    }
}

/// Grows the memory once, to about what solving a file of this size takes. Left to itself the
/// allocator grows it 64 KiB at a time, and each step is slow. If there is no such room, it still will.
fn make_room(file_bytes: usize) {
    let mut room = Vec::<u8>::new();
    room.try_reserve_exact(file_bytes.saturating_mul(8).min(1 << 30)).ok();
    std::hint::black_box(room);
}

async fn read(file: &web_sys::File) -> Result<Vec<u8>, Faults> {
    limits::check_file_size(file.size() as u64)?;
    let unreadable = |_| {
        Fault::new(
            Code::Unreadable,
            "The file",
            "the browser could not read it",
            "Pick a file, not a folder, and try again",
        )
    };
    Ok(js_sys::Uint8Array::new(&JsFuture::from(file.array_buffer()).await.map_err(unreadable)?).to_vec())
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

//! The open project, and the schedule that the page is showing.

use super::mail::{Inbox, send};
use crate::check::{check, count_clashes};
use crate::formats::{Document, write_project, write_schedule};
use crate::geometry::Neighbours;
use crate::model::*;
use crate::open::{Overrides, open};
use crate::solver::{Chain, Problem, Rule, Solver};
use crate::ui::browser::measured;
use crate::ui::messages::{Export, Failure, Method, Reply, Scheduled, Settings, Source};
use crate::view::{Outline, Plan};
use wasm_bindgen_futures::JsFuture;

const MOST_WARNINGS: usize = 200;

pub struct Desk {
    document: Document,
    /// The start of the names of downloads.
    stem: String,
    shown: Option<Schedule>,
}

impl Desk {
    pub async fn open(source: Source, overrides: Overrides, inbox: &Inbox) -> Result<Self, Failure> {
        let (name, document) = match source {
            Source::Example(example) => (example.title().to_lowercase().replace(' ', "-"), example.open()),
            Source::File(file) => (
                file.name(),
                read(&file).await.and_then(|bytes| {
                    measured("read", || {
                        make_room(bytes.len());
                        open(&bytes, overrides)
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
        let mut desk = Self { document: document.map_err(refused)?, stem, shown: None };
        let method = if desk.document.schedule.is_some() { Method::Saved } else { Method::BestRule };
        desk.solve(method, inbox).await.map_err(refused)?;
        Ok(desk)
    }

    pub async fn solve_again(&mut self, settings: Settings, inbox: &Inbox) -> Result<(), Failure> {
        let project = &mut self.document.project;
        let before = Overrides { congestion: Some(project.congestion), travel: Some(project.travel) };
        (project.congestion, project.travel) = (settings.congestion, settings.travel);
        self.solve(settings.method, inbox).await.map_err(|faults| {
            before.apply(&mut self.document.project);
            Failure {
                headline: "There is no schedule with those settings, so they were not changed".into(),
                faults,
                is_of_opening: false,
            }
        })
    }

    pub fn export(&self, what: Export) {
        export(&self.document.project, self.shown.as_ref(), &self.stem, what);
    }

    /// Sends each schedule that beats those before it, and fails only if it has sent none.
    async fn solve(&mut self, method: Method, inbox: &Inbox) -> Result<(), Faults> {
        let Self { document, stem, shown } = self;
        let project = &document.project;
        let (problem, neighbours) = (measured("compile", || Problem::new(project))?, Neighbours::new(project)?);
        let show = |schedule: Schedule, rule: Option<Rule>, shown: &mut Option<Schedule>| -> Result<(), Fault> {
            let violations = measured("check", || check(project, &schedule))?;
            let plan = Plan::new(
                &problem,
                &neighbours,
                &schedule,
                &violations,
                count_clashes(project, &schedule, &violations)?,
            );
            let outline = shown.replace(schedule).is_none().then(|| Outline {
                name: project.name.clone().unwrap_or_else(|| stem.clone()),
                warnings: abridged(&document.warnings),
                has_saved_schedule: document.schedule.is_some(),
                ..Outline::new(project, &neighbours)
            });
            let settings = Settings { method, congestion: project.congestion, travel: project.travel };
            send(&Reply::Scheduled(Box::new(Scheduled { outline, plan, settings, rule })));
            Ok(())
        };
        if let Some(saved) = document.schedule.as_ref().filter(|_| method == Method::Saved) {
            return Ok(show(saved.clone(), None, shown)?);
        }

        let mut solver = Solver::new(&problem);
        let chains =
            solver.contenders(if let Method::Rule(rule) = method { Some(Chain::from(rule)) } else { None }.as_ref());
        for (tried, chain) in chains.iter().enumerate() {
            if solver.has_schedule() && inbox.is_interrupted(|what| export(project, shown.as_ref(), stem, what)).await {
                break;
            }
            send(&Reply::Progress { tried, of: chains.len() });
            if measured("pass", || solver.attempt(chain)) {
                show(solver.best()?.1, Rule::parse(&chain.to_string()), shown)?;
            }
        }
        // The same schedule, with its final count of passes.
        *shown = Some(solver.best()?.1);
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

fn export(project: &Project, shown: Option<&Schedule>, stem: &str, what: Export) {
    let (ending, bytes) = match (what, shown) {
        (Export::Schedule, Some(schedule)) => (".schedule", write_schedule(project, schedule)),
        (Export::ScheduledProject, Some(_)) => (".scheduled", write_project(project, shown)),
        _ => ("", write_project(project, None)),
    };
    send(&Reply::Download { name: format!("{stem}{ending}.json"), bytes });
}

//! Sends a schedule to the page.

use crate::editor::{Editor, new_number};
use formats::Document;
use host::js::measured;
use host::mail::{reporter, send};
use host::messages::{Method, Reply, Scheduled, Setback, Stage};
use model::*;
use planning::{Dates, Report, Work};
use solver::{Problem, Rule};
use std::rc::Rc;
use view::{Outline, Plan, Verdict};

const MOST_WARNINGS: usize = 200;

impl Editor {
    pub(crate) fn show(
        &self,
        work: &Work,
        problem: &Problem,
        schedule: Schedule,
        (method, rule): (Method, Option<Rule>),
        unlevelled: Option<&Dates>,
    ) -> Result<(), Fault> {
        let geometry = &self.document.geometry;
        let verdict = measured("check", || Verdict::new(work, geometry, &schedule, unlevelled.is_some()))?;
        let neighbours = geometry.neighbours(problem.project)?;
        let plan = measured("plan", || Plan::new(work, problem, neighbours, &schedule, &verdict, unlevelled));
        self.send_plan(plan, schedule, (method, rule), None)
    }

    pub(crate) fn show_unlevelled(&self) -> Result<(), Faults> {
        let Document { project, geometry, .. } = &self.document;
        let work = Work::new(project)?;
        let problem = measured("compile", || {
            geometry.overlaps_in_use(work.to_solve(), &mut reporter(Stage::Overlaps))?;
            Problem::unlevelled(work.to_solve(), geometry)
        })?;
        let dates = Dates::new(project)?;
        Ok(self.show(
            &work,
            &problem,
            work.schedule_of(dates.planned.clone()),
            (Method::Unlevelled, None),
            Some(&dates),
        )?)
    }

    pub(crate) fn show_out_of_date(&self, schedule: Schedule, setback: Rc<Setback>) -> Result<(), Fault> {
        let method = if self.shows_unlevelled() { Method::Unlevelled } else { Method::Repaired };
        self.send_plan(Plan::out_of_date(&self.document.project, &schedule), schedule, (method, None), Some(setback))
    }

    fn send_plan(
        &self,
        plan: Plan,
        schedule: Schedule,
        (method, rule): (Method, Option<Rule>),
        setback: Option<Rc<Setback>>,
    ) -> Result<(), Fault> {
        let Document { project, geometry, warnings, survey, .. } = &self.document;
        let outline = self.news.take().map(|news| {
            let outline = Outline {
                name: project.name.clone().unwrap_or_else(|| self.stem.clone()),
                // Those of an import are its report.
                warnings: abridged(if survey.is_import { &[] } else { warnings }),
                survey: survey.clone(),
                measures: self.listings.measures(project),
                has_saved_schedule: self.saved.is_some(),
                ..measured("outline", || Outline::new(project, geometry, &mut reporter(Stage::Drawing)))?
            };
            Ok::<_, Fault>((outline, news))
        });
        let outline = outline.transpose()?;
        // An untouched example's is that of its preview.
        let untouched = self.example.filter(|_| outline.as_ref().is_some_and(|(_, news)| news.is_example));
        outline.iter().for_each(|_| self.edition.set(untouched.map_or_else(new_number, |example| example as u32 + 1)));
        let report = if self.has_sent_report.replace(true) {
            None
        } else {
            measured("report", || Report::new(project).ok().flatten())
        };
        let scheduled = Scheduled {
            outline,
            report,
            plan,
            settings: self.settings(method),
            rule,
            setback: setback.as_deref().cloned(),
        };
        self.shown.replace(schedule);
        self.method.set(method);
        self.setback.replace(setback);
        send(&Reply::Scheduled(Box::new(scheduled)));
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

//! Sends a schedule to the page.

use crate::connection::Connection;
use crate::host::Host;
use crate::project::{Content, OpenProject, Shown};
use engine::{Engine, Rule};
use formats::Document;
use geometry::Geometry;
use model::*;
use planning::{Dates, Report};
use protocol::{ChangeInfo, Method, OutOfDate, Reply, Scheduled, Stage};
use std::rc::Rc;
use view::{Outline, Plan, Verdict};

const MOST_WARNINGS: usize = 200;

/// All that it takes to show a schedule of a project. If showing fails, the page is sent no schedule.
pub struct Presenter<'a, H: Host> {
    pub content: &'a Content,
    pub shown: &'a mut Shown,
    pub page: &'a mut Connection<H>,
}

impl OpenProject {
    pub fn presenter<'a, H: Host>(&'a mut self, page: &'a mut Connection<H>) -> Presenter<'a, H> {
        Presenter { content: &self.content, shown: &mut self.shown, page }
    }
}

impl<'a, H: Host> Presenter<'a, H> {
    /// Makes the project's engine with `new_engine`. Finding the overlaps may take long, so the page hears how it goes.
    pub fn compile(
        &mut self,
        new_engine: fn(&'a Project, &'a Geometry) -> Result<Engine<'a>, Faults>,
    ) -> Result<Engine<'a>, Faults> {
        let Document { project, geometry, .. } = &self.content.document;
        self.page.measured("compile", |page| {
            geometry.overlaps_in_use(project, &mut page.progress(Stage::Overlaps))?;
            new_engine(project, geometry)
        })
    }

    pub fn show(
        &mut self,
        engine: &Engine,
        schedule: Schedule,
        method: Method,
        rule: Option<Rule>,
    ) -> Result<(), Fault> {
        let plan = self.plan(engine, &schedule, None)?;
        self.send(plan, schedule, method, rule, None)
    }

    pub fn show_unlevelled(&mut self) -> Result<(), Faults> {
        let engine = self.compile(Engine::for_display)?;
        let (dates, schedule) = engine.unlevelled()?;
        let plan = self.plan(&engine, &schedule, Some(&dates))?;
        Ok(self.send(plan, schedule, Method::Unlevelled, None, None)?)
    }

    /// Shows dates for a project that has no schedule.
    pub fn show_out_of_date(&mut self, schedule: Schedule, why: Rc<OutOfDate>) -> Result<(), Fault> {
        let method = if self.shown.is_unlevelled() { Method::Unlevelled } else { Method::Repaired };
        let plan = Plan::out_of_date(&self.content.document.project, &schedule);
        self.send(plan, schedule, method, None, Some(why))
    }

    fn plan(&mut self, engine: &Engine, schedule: &Schedule, unlevelled: Option<&Dates>) -> Result<Plan, Fault> {
        let Document { project, geometry, .. } = &self.content.document;
        let verdict =
            self.page.measured("check", |_| Verdict::new(project, geometry, schedule, unlevelled.is_some()))?;
        Ok(self.page.measured("plan", |_| Plan::new(engine, schedule, &verdict, unlevelled)))
    }

    fn send(
        &mut self,
        plan: Plan,
        schedule: Schedule,
        method: Method,
        rule: Option<Rule>,
        out_of_date: Option<Rc<OutOfDate>>,
    ) -> Result<(), Fault> {
        let mut outline = None;
        if let Some(change) = self.shown.unsent_change.take() {
            let drawn = self.outline()?;
            self.shown.edition = self.new_edition(&change);
            outline = Some((drawn, change));
        }
        let mut report = None;
        if !self.shown.has_sent_report {
            report = self.page.measured("report", |_| Report::new(&self.content.document.project).ok().flatten());
            self.shown.has_sent_report = true;
        }
        if let Some(report) = &mut report {
            let differing = report.compared - report.agreeing;
            report.has_edited_dates = differing > *self.shown.differing_as_opened.get_or_insert(differing);
        }
        let settings = self.content.settings(self.shown.edition, method);
        let scheduled =
            Scheduled { outline, report, plan, settings, rule, out_of_date: out_of_date.as_deref().cloned() };
        self.shown.schedule = schedule;
        self.shown.method = method;
        self.shown.out_of_date = out_of_date;
        self.page.reply(Reply::Scheduled(Box::new(scheduled)));
        Ok(())
    }

    fn outline(&mut self) -> Result<Outline, Fault> {
        let content = self.content;
        let Document { project, geometry, warnings, survey, .. } = &content.document;
        let outline = self
            .page
            .measured("outline", |page| Outline::new(project, geometry, &mut page.progress(Stage::Drawing)))?;
        Ok(Outline {
            name: content.name(),
            // The warnings of an import are in its report.
            warnings: if survey.is_import { Vec::new() } else { abridged(warnings) },
            survey: survey.clone(),
            has_saved_schedule: content.saved.is_some(),
            ..outline
        })
    }

    /// An edition is random, so that it also differs from those that an earlier worker of the page gave. An example
    /// always opens with the same one, because the page may already be showing the preview that was made at build time.
    fn new_edition(&mut self, change: &ChangeInfo) -> u32 {
        match self.content.example {
            Some(example) if change.is_example => example as u32 + 1,
            _ => self.page.host.random(),
        }
    }
}

fn abridged(warnings: &[String]) -> Vec<String> {
    let mut listed: Vec<_> = warnings.iter().take(MOST_WARNINGS).cloned().collect();
    if warnings.len() > MOST_WARNINGS {
        listed.push(format!("There are {} more warnings.", warnings.len() - MOST_WARNINGS));
    }
    listed
}

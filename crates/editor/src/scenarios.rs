//! Scenarios, and the study of what would help.

use crate::connection::Connection;
use crate::host::Host;
use crate::project::{Content, OpenProject, Shown, VersionState};
use crate::queries::answer;
use edit::Version;
use engine::{Engine, Study};
use formats::Document;
use model::*;
use protocol::{Failure, Method, Reply, ScenarioChange, StudyStatus, Variant};
use std::sync::Arc;
use view::measures::Measures;

impl Content {
    fn position_of(&self, name: &str) -> Result<usize, Fault> {
        let gone = || {
            Fault::new(Code::UnknownId, format!("Scenario {}", quoted(name)), "it is no longer there", "Pick another")
        };
        self.document.scenarios.iter().position(|scenario| scenario.name == name).ok_or_else(gone)
    }

    /// The project and the schedule that a variant stands for. A preset's are worked out now.
    pub fn scenario_of(&self, variant: &Variant, shown: &Shown) -> Result<Scenario, Faults> {
        if let Variant::Named(name) = variant {
            return Ok(Scenario::clone(&self.document.scenarios[self.position_of(name)?]));
        }
        shown.require_up_to_date()?;
        let mut project = Project { import: None, ..self.document.project.clone() };
        let schedule = match variant.preset() {
            Some((method, congestion)) => {
                project.congestion = congestion;
                let engine = Engine::new(&project, &self.document.geometry)?;
                Some(match method {
                    Method::Rule(rule) => engine.solve_by_rules(&[rule.into()])?,
                    _ => engine.solve_by_flow()?,
                })
            }
            None => shown.levelled().cloned(),
        };
        Ok(Scenario { name: variant.name().into(), project: project.into(), schedule: schedule.map(Arc::new) })
    }

    /// A name like the one that is `wanted`, which no scenario or built-in variant has.
    fn unused_name(&self, wanted: &str) -> String {
        let wanted = if wanted.trim().is_empty() { "Scenario" } else { wanted.trim() };
        let built_in = [Variant::Now, Variant::Baseline, Variant::Classic, Variant::Spatial];
        unused_id(wanted, |name| {
            self.position_of(name).is_ok() || built_in.iter().any(|variant| variant.name() == name)
        })
    }

    /// Returns the name of the undo step.
    fn add_scenario(&mut self, scenario: Scenario) -> String {
        let name = self.unused_name(&scenario.name);
        let label = format!("Keep {name}");
        self.document.scenarios.push(Arc::new(Scenario { name, ..scenario }));
        label
    }
}

impl OpenProject {
    pub fn change_scenarios(
        &mut self,
        change: ScenarioChange,
        page: &mut Connection<impl Host>,
    ) -> Result<(), Failure> {
        let before = self.version();
        let label = self
            .apply_to_scenarios(change, &before, page)
            .map_err(|faults| Failure::new("The scenarios were not changed", faults))?;
        self.has_work = true;
        self.record(&before, label);
        Ok(())
    }

    /// Returns the name of the undo step.
    fn apply_to_scenarios(
        &mut self,
        change: ScenarioChange,
        now: &Version<VersionState>,
        page: &mut Connection<impl Host>,
    ) -> Result<String, Faults> {
        let content = &mut self.content;
        match change {
            ScenarioChange::Keep(name) => {
                let scenario = content.scenario_of(&Variant::Now, &self.shown)?;
                Ok(content.add_scenario(Scenario { name, ..scenario }))
            }
            ScenarioChange::Try(relief) => {
                self.shown.require_up_to_date()?;
                if !relief.suits(&content.document.project) {
                    let cause = "the project has changed since";
                    return Err(
                        Fault::new(Code::UnknownId, "The suggestion", cause, "Ask what would help again").into()
                    );
                }
                let project = relief.applied(&content.document.project);
                let schedule = Study::solve(&project, &content.document.geometry, &now.schedule)?;
                let name = relief.in_words(&project);
                Ok(content.add_scenario(Scenario { name, project: project.into(), schedule: Some(schedule.into()) }))
            }
            ScenarioChange::Rename(old, new) => {
                let position = content.position_of(&old)?;
                let name = if new.trim() == old { old.clone() } else { content.unused_name(&new) };
                Arc::make_mut(&mut content.document.scenarios[position]).name = name;
                Ok(format!("Rename {old}"))
            }
            ScenarioChange::Delete(name) => {
                let position = content.position_of(&name)?;
                content.document.scenarios.remove(position);
                Ok(format!("Delete {name}"))
            }
            ScenarioChange::Adopt(variant) => self.adopt(&variant, now, page),
        }
    }

    fn adopt(
        &mut self,
        variant: &Variant,
        now: &Version<VersionState>,
        page: &mut Connection<impl Host>,
    ) -> Result<String, Faults> {
        let Scenario { name, project, schedule } = self.content.scenario_of(variant, &self.shown)?;
        validate(&project).or(())?;
        let method = match (&schedule, variant.preset()) {
            (None, _) => Method::Unlevelled,
            (Some(_), Some((method, _))) => method,
            (Some(_), None) => Method::Repaired,
        };
        let scenarios = now.extra.scenarios.clone();
        let extra =
            VersionState { method, measures: Measures::of(&project), out_of_date: None, saved: None, scenarios };
        let mut project = Project { import: now.project.import.clone(), ..Arc::unwrap_or_clone(project) };
        self.content.listings.offer_to(&now.project, &mut project);
        let schedule = Arc::unwrap_or_clone(schedule.unwrap_or_default());
        self.restore(Version { project, schedule, extra }, true, page)?;
        Ok(format!("Use {name}"))
    }

    /// Tells the page after each try, and ends at its next request that is not a query.
    pub async fn study(&self, page: &mut Connection<impl Host>) -> Result<(), Failure> {
        let Self { content, shown, .. } = self;
        let Document { project, geometry, .. } = &content.document;
        let (mut study, gain_without_relief) = shown
            .require_up_to_date()
            .and_then(|()| Study::new(project, geometry, &shown.schedule))
            .map_err(|faults| Failure::new("Nothing could be tried", faults))?;
        // Unlevelled dates keep no limit, so solving again cannot be compared with them.
        let mut gains = if shown.is_unlevelled() { Vec::new() } else { vec![gain_without_relief] };
        loop {
            let untried = study.untried.len();
            page.reply(Reply::Studying(StudyStatus { gains: gains.clone(), untried, passed_over: study.passed_over }));
            if untried == 0 {
                return Ok(());
            }
            page.host.yield_now().await;
            if page.is_interrupted(|query| answer(content, shown, query)) {
                return Ok(());
            }
            gains.extend(study.try_next());
        }
    }
}

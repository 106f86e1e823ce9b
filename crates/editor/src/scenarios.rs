//! Scenarios, and the study of what would help.

use crate::connection::Connection;
use crate::host::Host;
use crate::project::{Content, OpenProject, Shown, VersionState};
use crate::queries::answer;
use edit::Version;
use edit::scenarios::{Staleness, apply_scenario, changes_to_resources};
use engine::{Engine, Study};
use formats::Document;
use model::*;
use protocol::{Failure, Method, Reply, ScenarioChange, StudyStatus, Variant};
use std::sync::Arc;

impl Content {
    fn position_of(&self, name: &str) -> Result<usize, Fault> {
        let gone = || {
            Fault::new(Code::UnknownId, format!("Scenario {}", quoted(name)), "it is no longer there", "Pick another")
        };
        self.document.scenarios.iter().position(|scenario| scenario.name == name).ok_or_else(gone)
    }

    pub fn staleness(&self, variant: &Variant) -> Option<Staleness> {
        let Variant::Named(name) = variant else { return None };
        Staleness::of(&self.document.scenarios[self.position_of(name).ok()?], &self.document.project)
    }

    /// The project and the schedule that a variant stands for. A preset's are worked out now.
    pub fn scenario_of(&self, variant: &Variant, shown: &Shown) -> Result<Scenario, Faults> {
        if let Variant::Named(name) = variant {
            return Ok(Scenario::clone(&self.document.scenarios[self.position_of(name)?]));
        }
        shown.require_up_to_date()?;
        let mut project = Project { import: None, progress_update: None, ..self.document.project.clone() };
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
        Ok(Scenario {
            name: variant.name().into(),
            project: project.into(),
            schedule: schedule.map(Arc::new),
            changes: None,
        })
    }

    /// A name like the one that is `wanted`, which no scenario or built-in variant has.
    fn unused_name(&self, wanted: &str) -> String {
        let wanted = if wanted.trim().is_empty() { "Scenario" } else { wanted.trim() };
        unused_id(wanted, |name| self.position_of(name).is_ok() || !matches!(Variant::named(name), Variant::Named(_)))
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
        if let ScenarioChange::Adopt(variant) = &change
            && let Some(staleness) = self.content.staleness(variant)
        {
            let outcome = self.apply_changes_of(variant, staleness, page);
            return outcome.map_err(|faults| Failure::new("The scenario's changes were not applied", faults));
        }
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
                let changes = Some(changes_to_resources(&content.document.project, &project));
                let schedule = Some(schedule.into());
                Ok(content.add_scenario(Scenario { name, project: project.into(), schedule, changes }))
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
            ScenarioChange::GoBackTo(name) => self.adopt(&Variant::Named(name), now, page),
        }
    }

    fn apply_changes_of(
        &mut self,
        variant: &Variant,
        staleness: Staleness,
        page: &mut Connection<impl Host>,
    ) -> Result<(), Faults> {
        let before = self.version();
        let scenario = self.content.scenario_of(variant, &self.shown)?;
        let Document { project, geometry, .. } = &self.content.document;
        let mut edited = apply_scenario(&scenario, project, geometry)?;
        edited.notices.insert(
            0,
            format!(
                "{} lacks {}, so only its changes and its order of work were applied to the present project.",
                quoted(&scenario.name),
                staleness.lack()
            ),
        );
        let method = self.shown.method;
        self.shown.method = if scenario.schedule.is_some() { Method::Repaired } else { method };
        self.take_edited(&before, edited, page).inspect_err(|_| self.shown.method = method)
    }

    fn adopt(
        &mut self,
        variant: &Variant,
        now: &Version<VersionState>,
        page: &mut Connection<impl Host>,
    ) -> Result<String, Faults> {
        let Scenario { name, project, schedule, changes: _ } = self.content.scenario_of(variant, &self.shown)?;
        validate(&project).or(())?;
        let method = match (&schedule, variant.preset()) {
            (None, _) => Method::Unlevelled,
            (Some(_), Some((method, _))) => method,
            (Some(_), None) => Method::Repaired,
        };
        let scenarios = now.extra.scenarios.clone();
        let extra = VersionState { method, out_of_date: None, saved: None, scenarios };
        let mut project = Project { import: now.project.import.clone(), ..Arc::unwrap_or_clone(project) };
        keep_listed_distance(&now.project, &mut project);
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

/// A scenario with the same places does not take the project's table or routes away, even if it has none of its own.
fn keep_listed_distance(present: &Project, scenario: &mut Project) {
    let places = |project: &Project| Vec::from_iter(project.workspaces.iter().map(|place| place.id.clone()));
    if !scenario.distance.is_listed() && scenario.unused_distance.is_none() && places(present) == places(scenario) {
        let own = Some(&present.distance).filter(|distance| distance.is_listed());
        scenario.unused_distance = own.or(present.unused_distance.as_ref()).cloned();
    }
}

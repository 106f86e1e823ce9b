//! Scenarios, and the study of what would help.

use crate::editing::Extra;
use crate::editor::Editor;
use analysis::Study;
use edit::Version;
use formats::Document;
use geometry::Geometry;
use host::mail::{Inbox, send};
use host::messages::{Failure, Method, Reply, ScenarioChange, Studied, Variant};
use model::*;
use planning::Work;
use solver::{Problem, Solver};
use std::rc::Rc;
use std::sync::Arc;
use view::measures::Measures;
use view::{Dating, Outline, Plan, portray};

impl Editor {
    fn up_to_date(&self) -> Result<(), Faults> {
        self.setback.borrow().as_ref().map_or(Ok(()), |setback| Err(setback.faults.clone()))
    }

    fn position_of(&self, name: &str) -> Result<usize, Fault> {
        let gone = || {
            Fault::new(Code::UnknownId, format!("Scenario {}", quoted(name)), "it is no longer there", "Pick another")
        };
        self.document.scenarios.iter().position(|scenario| scenario.name == name).ok_or_else(gone)
    }

    fn scenario(&self, variant: &Variant) -> Result<Arc<Scenario>, Faults> {
        if let Variant::Named(name) = variant {
            return Ok(Arc::clone(&self.document.scenarios[self.position_of(name)?]));
        }
        self.up_to_date()?;
        let mut project = Project { import: None, ..self.document.project.clone() };
        let schedule = match variant.preset() {
            Some((rule, congestion)) => {
                project.congestion = congestion;
                let work = Work::new(&project)?;
                let problem = Problem::new(work.to_solve(), &self.document.geometry)?;
                let mut solver = Solver::new(&problem);
                solver.attempt(&rule.into());
                Some(work.lift(solver.result()?))
            }
            None => (!self.shows_unlevelled()).then(|| self.shown.borrow().clone()),
        };
        Ok(Arc::new(Scenario {
            name: variant.name().into(),
            project: project.into(),
            schedule: schedule.map(Arc::new),
        }))
    }

    pub fn portray(&self, variant: &Variant) -> Result<(Outline, Plan), Faults> {
        let Document { project, geometry, .. } = &self.document;
        if *variant == Variant::Baseline {
            return portray(project, geometry, Dating::Baseline);
        }
        let Scenario { project, schedule, .. } = Arc::unwrap_or_clone(self.scenario(variant)?);
        let mut project = Arc::unwrap_or_clone(project);
        let geometry = Geometry::anew(&mut project, geometry)?;
        portray(&project, &geometry, schedule.as_deref().map_or(Dating::Unlevelled, Dating::Scheduled))
    }

    fn free_name(&self, wanted: &str) -> String {
        let wanted = Some(wanted.trim()).filter(|name| !name.is_empty()).unwrap_or("Scenario");
        let standing = [Variant::Now, Variant::Baseline, Variant::Classic, Variant::Spatial];
        unused_id(wanted, |name| {
            self.position_of(name).is_ok() || standing.iter().any(|variant| variant.name() == name)
        })
    }

    fn keep(&mut self, scenario: Scenario) -> String {
        let name = self.free_name(&scenario.name);
        self.document.scenarios.push(Arc::new(Scenario { name: name.clone(), ..scenario }));
        format!("Keep {name}")
    }

    pub fn change_scenarios(&mut self, change: ScenarioChange) -> Result<(), Failure> {
        let before = self.version();
        let label = self
            .apply_to_scenarios(change, &before)
            .map_err(|faults| Failure::new("The scenarios were not changed", faults))?;
        self.has_work = true;
        self.record(&before, label);
        Ok(())
    }

    /// Returns the name of the step.
    fn apply_to_scenarios(&mut self, change: ScenarioChange, now: &Version<Extra>) -> Result<String, Faults> {
        Ok(match change {
            ScenarioChange::Keep(name) => {
                self.keep(Scenario { name, ..Arc::unwrap_or_clone(self.scenario(&Variant::Now)?) })
            }
            ScenarioChange::Try(relief) => {
                self.up_to_date()?;
                let stale = || {
                    Fault::new(
                        Code::UnknownId,
                        "The suggestion",
                        "the project has changed since",
                        "Ask what would help again",
                    )
                };
                let project = relief
                    .suits(&self.document.project)
                    .then(|| relief.applied(&self.document.project))
                    .ok_or_else(stale)?;
                let schedule = Some(Study::solve(&project, &self.document.geometry, &now.schedule)?.into());
                self.keep(Scenario { name: relief.in_words(&project), project: project.into(), schedule })
            }
            ScenarioChange::Rename(old, new) => {
                let at = self.position_of(&old)?;
                let name = if new.trim() == old { old.clone() } else { self.free_name(&new) };
                Arc::make_mut(&mut self.document.scenarios[at]).name = name;
                format!("Rename {old}")
            }
            ScenarioChange::Delete(name) => {
                format!("Delete {}", self.document.scenarios.remove(self.position_of(&name)?).name)
            }
            ScenarioChange::Adopt(variant) => {
                let Scenario { name, project, schedule } = Arc::unwrap_or_clone(self.scenario(&variant)?);
                validate(&project).or(())?;
                let levelled = variant.preset().map_or(Method::Repaired, |(rule, _)| Method::Rule(rule));
                let method = if schedule.is_some() { levelled } else { Method::Unlevelled };
                let extra =
                    Extra { method, measures: Measures::of(&project), setback: None, saved: None, ..now.extra.clone() };
                let mut project = Project { import: now.project.import.clone(), ..Arc::unwrap_or_clone(project) };
                self.listings.offer_to(&now.project, &mut project);
                let schedule = Arc::unwrap_or_clone(schedule.unwrap_or_default());
                self.restore(Version { project, schedule, extra }, true)?;
                format!("Use {name}")
            }
        })
    }

    /// Tells the page after each try, and ends at its next request.
    pub async fn study(&self, inbox: &Rc<Inbox>) -> Result<(), Failure> {
        let (Document { project, geometry, .. }, shown) = (&self.document, self.shown.borrow().clone());
        let begun = self.up_to_date().and_then(|()| Study::new(project, geometry, &shown));
        let (mut study, alone) = begun.map_err(|faults| Failure::new("Nothing could be tried", faults))?;
        let mut gains = Vec::from_iter((!self.shows_unlevelled()).then_some(alone));
        loop {
            send(&Reply::Studied(Studied {
                gains: gains.clone(),
                untried: study.untried.len(),
                passed_over: study.passed_over,
            }));
            if study.untried.is_empty() || inbox.is_interrupted(|query| self.run(query)).await {
                return Ok(());
            }
            gains.extend(study.try_next());
        }
    }
}

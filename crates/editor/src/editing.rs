//! Edits, undo and redo within the open project.

use crate::connection::Connection;
use crate::host::Host;
use crate::project::{Content, OpenProject, VersionState};
use crate::showing::Presenter;
use edit::reschedule::{after_typing, carried, out_of_date};
use edit::scenarios::with_known_changes;
use edit::sheet::{Field, SheetEdit, Spot, Table, Unread};
use edit::{Direction, Edit, Edited, Version};
use engine::{Engine, PriorSchedule};
use formats::Document;
use geometry::Geometry;
use model::*;
use protocol::{ChangeInfo, Failure, Method, OutOfDate};
use rustc_hash::FxHashSet;
use std::mem::replace;
use std::rc::Rc;
use view::{actual_date_ahead, words};

const NOT_MADE: &str = "The change was not made";

/// What becomes of an edit that leaves the project with no schedule.
enum IfUnschedulable {
    Refuse,
    /// The edit is made, and its faults are explained at this cell.
    Accept(Option<(Table, Spot)>),
}

/// The parts of the content that an edit or an undo replaces, and that are put back if it fails.
struct Replacement {
    project: Project,
    geometry: Geometry,
    saved: Option<Rc<Schedule>>,
}

impl Content {
    /// Once progress has been recorded, further edits correct the plan, and using a scenario must not take them back. So
    /// the scenarios' changes are written down against the project as it was before the progress.
    fn note_changes_of_scenarios(&mut self, before: &Project) {
        let Document { project, scenarios, .. } = &mut self.document;
        let has_reports = project.progress_update.as_ref().is_some_and(|update| !update.reports.is_empty());
        if has_reports || project.data_date != before.data_date {
            for scenario in scenarios.iter_mut().filter(|scenario| scenario.changes.is_none()) {
                *scenario = with_known_changes(scenario, before).into();
            }
        }
    }

    /// Returns what was there before.
    fn install(&mut self, new: Replacement) -> Replacement {
        self.resources_as_read = new.project.resources.clone();
        Replacement {
            project: replace(&mut self.document.project, new.project),
            geometry: replace(&mut self.document.geometry, new.geometry),
            saved: replace(&mut self.saved, new.saved),
        }
    }
}

impl OpenProject {
    /// Makes an edit that sets the project up. If it leaves no schedule, it is refused.
    pub fn edit(&mut self, edit: Edit, change: ChangeInfo, page: &mut Connection<impl Host>) -> Result<(), Failure> {
        let refused = |faults| Failure::new(NOT_MADE, faults);
        let before = self.version();
        let geometry = &self.content.document.geometry;
        // A project that the crews are carried over from has its own allowance.
        let is_set_up_here = !matches!(edit, Edit::CarryOver(_));
        let mut edited = page.measured("edit", |_| edit.applied(&before.project, geometry)).map_err(refused)?;
        if is_set_up_here {
            edited.allow_for_first_walks(&before.project);
        }
        let prior = carried(&before.project, &before.schedule, &edited.project);
        self.commit(&before, edited, prior, change, IfUnschedulable::Refuse, page).map_err(refused)
    }

    /// Makes an edit in a table or on the chart. If it leaves no schedule, the last one stays, marked as out of date.
    pub fn edit_sheet(&mut self, edit: SheetEdit, page: &mut Connection<impl Host>) -> Result<(), Failure> {
        let before = self.version();
        let if_unschedulable = IfUnschedulable::Accept(edit.spot());
        let edited_spot = edit.spot();
        let geometry = &self.content.document.geometry;
        let unread = |Unread { spot, faults }| Failure { spot: spot.map(Box::new), ..Failure::new(NOT_MADE, faults) };
        let mut edited =
            page.measured("edit", |_| edit.applied(&before.project, geometry, &before.schedule)).map_err(unread)?;
        if edited.project == before.project {
            return Ok(());
        }
        edited.allow_for_first_walks(&before.project);
        let prior = after_typing(&before, !self.shown.is_unlevelled(), &mut edited);
        let warning = warning_on_actual_dates(&before.project, &edited.project, edited_spot);
        self.commit(&before, edited, prior, ChangeInfo { warning, ..ChangeInfo::default() }, if_unschedulable, page)
            .map_err(|faults| Failure::new(NOT_MADE, faults))
    }

    /// Makes an edit that has been worked out already. If it leaves no schedule, it is refused.
    pub fn take_edited(
        &mut self,
        before: &Version<VersionState>,
        mut edited: Edited,
        page: &mut Connection<impl Host>,
    ) -> Result<(), Faults> {
        let prior = edited.prior.take().unwrap_or_else(|| carried(&before.project, &before.schedule, &edited.project));
        self.commit(before, edited, prior, ChangeInfo::default(), IfUnschedulable::Refuse, page)
    }

    /// Takes the edited project, repairs the `prior` schedule for it, and records an undo step.
    fn commit(
        &mut self,
        before: &Version<VersionState>,
        edited: Edited,
        prior: PriorSchedule,
        mut change: ChangeInfo,
        if_unschedulable: IfUnschedulable,
        page: &mut Connection<impl Host>,
    ) -> Result<(), Faults> {
        let Edited { project, geometry, label, notices, drawn, prior: _ } = edited;
        change.notices.extend(notices);
        let replaced = self.content.install(Replacement { project, geometry, saved: None });
        self.start_afresh(ChangeInfo { is_edit: true, drawn, ..change });
        let mut presenter = self.presenter(page);
        let outcome = match (presenter.show_repaired(&prior), if_unschedulable) {
            (Err(faults), IfUnschedulable::Accept(edited_spot)) => {
                let spot = match &before.extra.out_of_date {
                    None => edited_spot,
                    // A fault that was there before stays at its cell. One that it hid may be anywhere.
                    Some(old) if old.faults.listed.first() == faults.listed.first() => old.spot.clone(),
                    Some(_) => None,
                };
                let dates = out_of_date(&presenter.content.document.project, prior);
                presenter.show_out_of_date(dates, Rc::new(OutOfDate { spot, faults })).map_err(Faults::from)
            }
            (outcome, _) => outcome,
        };
        if outcome.is_ok() {
            self.has_work = true;
            self.content.is_edited = true;
            self.content.note_changes_of_scenarios(&before.project);
            page.measured("record", |_| self.record(before, label));
        } else {
            self.roll_back(replaced);
        }
        outcome
    }

    fn roll_back(&mut self, replaced: Replacement) {
        self.content.install(replaced);
        self.shown.unsent_change = None;
    }

    /// Shows a version just as it was. After a failure the project is unchanged.
    pub fn restore(
        &mut self,
        Version { mut project, schedule, extra }: Version<VersionState>,
        is_edit: bool,
        page: &mut Connection<impl Host>,
    ) -> Result<(), Faults> {
        let geometry = Geometry::anew(&mut project, &self.content.document.geometry)?;
        let replaced = self.content.install(Replacement { project, geometry, saved: extra.saved });
        let method_before = replace(&mut self.shown.method, extra.method);
        self.start_afresh(ChangeInfo { is_edit, ..ChangeInfo::default() });
        let outcome = self.presenter(page).show_restored(schedule, extra.out_of_date);
        if outcome.is_ok() {
            self.content.document.scenarios = extra.scenarios;
        } else {
            self.roll_back(replaced);
            self.shown.method = method_before;
        }
        outcome
    }

    pub fn undo_or_redo(&mut self, direction: Direction, page: &mut Connection<impl Host>) -> Result<(), Faults> {
        let now = self.version();
        let Some(then) = self.content.history.go(direction, &now) else { return Ok(()) };
        self.content.revision.changes += 1;
        let outcome = self.restore(then.clone(), true, page);
        if outcome.is_err() {
            self.content.history.go(direction.opposite(), &then);
        }
        outcome
    }
}

/// Finds an actual date that the edit has put after the data date. The warning goes to the edited cell if that is in the
/// task's row.
fn warning_on_actual_dates(
    before: &Project,
    project: &Project,
    edited: Option<(Table, Spot)>,
) -> Option<(Spot, Fault)> {
    let now = project.data_date?;
    let warned = |project: &Project, task: &Task| {
        let field = actual_date_ahead(project, task)?;
        // A date that was filled in is expected to lie ahead until the update has its data date.
        let report = project.progress_update.as_ref().and_then(|update| update.reports.get(&task.id));
        let is_typed =
            report.is_none_or(|report| if field == Field::ActualStart { report.has_start } else { report.has_finish });
        let Actuals { start, finish, .. } = task.planning.actuals?;
        is_typed.then(|| (field, (task.id.clone(), start, finish)))
    };
    let known: FxHashSet<_> = before.tasks.iter().filter_map(|task| warned(before, task)).collect();
    let is_new =
        |(id, task)| warned(project, task).filter(|found| !known.contains(found)).map(|(field, _)| (id, field));
    let (task, field) = project.tasks.entries().find_map(is_new)?;
    let own = Spot { row: project.tasks[task].id.clone(), field };
    let spot = edited.map(|(_, spot)| spot).filter(|spot| spot.row == own.row).unwrap_or(own);
    let cause = message![
        format!("its {} is after the data date, ", field.heading().to_lowercase()),
        words::date(project.timescale, now)
    ];
    Some((spot, Fault::new(Code::Value, project.task_subject(task), cause, "Move the data date, or correct the date")))
}

impl<H: Host> Presenter<'_, H> {
    fn show_repaired(&mut self, prior: &PriorSchedule) -> Result<(), Faults> {
        let Document { project, geometry, .. } = &self.content.document;
        validate(project).or(())?;
        if self.shown.is_unlevelled() {
            return self.show_unlevelled();
        }
        let engine = self.page.measured("compile", |_| Engine::new(project, geometry))?;
        let schedule = self.page.measured("repair", |_| engine.repair(prior))?;
        Ok(self.show(&engine, schedule, Method::Repaired, None)?)
    }

    fn show_restored(&mut self, schedule: Schedule, out_of_date: Option<Rc<OutOfDate>>) -> Result<(), Faults> {
        let Document { project, geometry, .. } = &self.content.document;
        if let Some(why) = out_of_date {
            return Ok(self.show_out_of_date(schedule, why)?);
        }
        if self.shown.is_unlevelled() {
            validate(project).or(())?;
            return self.show_unlevelled();
        }
        let engine = Engine::for_display(project, geometry)?;
        Ok(self.show(&engine, schedule, self.shown.method, None)?)
    }
}

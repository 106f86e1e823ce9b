//! The crews that tasks need, from their own rows or from tables of assignments and resources.

use super::reader::{ListReader, ListedResource};
use super::row_names::RowNames;
use crate::importer::Importer;
use crate::list::Column;
use crate::list::cells::{self, is_blank};
use crate::list::side_table::{Field, SideTable};
use crate::list::vocabulary::folded;
use crate::loose;
use model::*;
use planning::{Usage, baseline_left, usage};
use rustc_hash::FxHashSet;

fn resource_kind(text: &str) -> Option<ResourceKind> {
    match &*folded(text) {
        "material" | "rtmat" | "materiel" | "materiale" | "cost" | "kosten" => Some(ResourceKind::Material),
        "nonlabor" | "nonlabour" | "rtequip" | "equipment" | "plant" => Some(ResourceKind::Equipment),
        "work" | "labor" | "labour" | "rtlabor" | "arbeit" | "travail" | "trabajo" | "trabalho" => {
            Some(ResourceKind::Labour)
        }
        _ => None,
    }
}

impl ListReader<'_> {
    /// Reads the crews in a task's row. A row that `is_repeat` of the task adds only those that are new to it.
    pub fn read_crews(&mut self, row: usize, task: TaskId, is_repeat: bool) {
        for position in self.layout.positions(Column::Resources) {
            for item in cells::items(self.grid.shared(row, position)).into_iter().filter(|item| !is_blank(item)) {
                let listed = self.listed_resources.contains_key(&item.to_lowercase());
                let Some((name, units, is_material)) =
                    (if listed { Some((item.into(), 1.0, false)) } else { cells::crew(item) })
                else {
                    let cause = format!("{}, which is not a crew", quoted(item));
                    self.refuse_at::<()>(
                        row,
                        position,
                        Code::Value,
                        &cause,
                        "Write it as Painters[2] or Painters[200%]",
                    );
                    continue;
                };
                let units = if name == item { self.crew_size(row).unwrap_or(units) } else { units };
                let resource = self.resource(&name, is_material.then_some(ResourceKind::Material));
                if !is_repeat || self.into.project.tasks[task].needs.iter().all(|need| need.resource != resource) {
                    self.into.add_need(task, resource, units);
                }
            }
        }
    }

    fn crew_size(&mut self, row: usize) -> Option<f64> {
        let text = Some(self.cell(row, Column::CrewSize)).filter(|text| !is_blank(text))?;
        loose::number(text)
            .filter(|&size| size >= 0.0)
            .or_else(|| self.refuse(row, Column::CrewSize, Code::Value, &quoted(text), "Give a number of people"))
    }

    fn resource(&mut self, name: &str, kind: Option<ResourceKind>) -> ResourceId {
        let listed = self.listed_resources.get(&name.to_lowercase());
        let name = listed.map_or(name, |listed| &listed.name);
        *self.resources.entry(name.to_lowercase()).or_insert_with(|| {
            let kind = kind.or(listed.map(|listed| listed.kind)).unwrap_or_default();
            self.into.add_resource(name, None, kind, listed.and_then(|listed| listed.limit))
        })
    }

    /// `2`, `200%`, or P6's hours in a unit of time, `16h/d`, whose unit may be in the heading instead.
    fn units(&self, side: &SideTable, row: usize, position: Option<usize>) -> Option<f64> {
        let (text, heading) = (side.cell(row, position), side.table.heading(position?));
        if let Some(percent) = text.strip_suffix('%') {
            return Some(loose::number(percent)? / 100.0).filter(|&units| units >= 0.0);
        }
        let hour = cells::Length::working(60.0);
        let minutes = |unit: &str| Some(cells::unit(unit)?.with_day(self.day).minutes);
        let (amount, per) = text.split_once('/').unwrap_or((text, ""));
        let in_heading = heading.rsplit_once('(').and_then(|(_, unit)| unit.split_once('/'));
        let units = match minutes(per).or_else(|| minutes(in_heading?.1)) {
            Some(per) => {
                let bare = in_heading.and_then(|(unit, _)| cells::unit(unit)).unwrap_or(hour).with_day(self.day);
                cells::duration(amount, cells::Scale { bare, day: self.day })?.minutes / per
            }
            // A material's quantity has its unit after it.
            None => loose::number(text.trim_end_matches(|letter: char| !letter.is_ascii_digit()))?,
        };
        Some(units).filter(|&units| units >= 0.0)
    }

    /// Returns whether it is a table of resources. These must be read before any task.
    pub fn read_resource_table(&mut self, side: &SideTable) -> bool {
        let [names, ids] = side.resource_columns();
        let names = names.or(side.column(Column::Name)).or(ids);
        let (kinds, limits) = (side.field(Field::ResourceKind), side.field(Field::Limit));
        let has_kinds = side.table.body.iter().any(|&row| resource_kind(side.cell(row, kinds)).is_some());
        let is_assigning = side.has_assignments() && side.column(Column::Name).is_some();
        if !side.has_resources() || is_assigning || names.is_none() || limits.or(ids).is_none() && !has_kinds {
            return false;
        }
        for &row in side.table.body.iter().filter(|&&row| !side.cell(row, names).is_empty()) {
            let kind = resource_kind(side.cell(row, kinds)).unwrap_or_default();
            let limit = self.units(side, row, limits).filter(|&limit| limit > 0.0 && kind != ResourceKind::Material);
            let listed = ListedResource { name: side.cell(row, names).into(), kind, limit };
            for key in [names, ids.or(side.column(Column::Id))].map(|position| side.cell(row, position)) {
                if !key.is_empty() {
                    self.listed_resources.entry(key.to_lowercase()).or_insert_with(|| listed.clone());
                }
            }
        }
        true
    }

    /// Returns whether it is a table of this list's assignments.
    pub fn read_assignment_table(&mut self, side: &SideTable, names: &RowNames) -> bool {
        let tasks = side.task_columns().into_iter().find(|&position| names.are_in(side, position));
        if !side.has_assignments() || tasks.is_none() {
            return false;
        }
        // The tasks' own rows may name the same crews, without their sizes.
        let mut replaced = FxHashSet::default();
        for &row in &side.table.body {
            let Some(name) =
                side.resource_columns().into_iter().map(|at| side.cell(row, at)).find(|name| !is_blank(name))
            else {
                continue;
            };
            let key = side.cell(row, tasks);
            let Some(Node::Task(task)) = names.find(key) else {
                let text =
                    format!("These assignments in {} name no task of the list, or several, or a summary", side.name);
                self.into.notes.about(NoteKind::LeftOut, text, &format!("{key}: {name}"));
                continue;
            };
            let resource = self.resource(name, resource_kind(side.cell(row, side.field(Field::ResourceKind))));
            let units = self.assigned_units(side, row, task, resource);
            if replaced.insert(task) {
                self.into.project.tasks[task].needs.clear();
            }
            self.into.add_need(task, resource, units);
        }
        true
    }

    fn assigned_units(&mut self, side: &SideTable, row: usize, task: TaskId, resource: ResourceId) -> f64 {
        let (rates, totals) = (side.field(Field::Units).or(side.column(Column::CrewSize)), side.field(Field::Work));
        let by_work = || {
            let bare = cells::unit_in(&side.table.heading(totals?)).unwrap_or(cells::Length::working(60.0));
            let work =
                cells::duration(side.cell(row, totals), cells::Scale { bare: bare.with_day(self.day), day: self.day })?;
            let duration = self.into.project.tasks[task].duration.0 as f64;
            (duration > 0.0).then(|| (work.minutes / duration * 1e6).round() / 1e6)
        };
        let units = if self.into.project.resources[resource].kind == ResourceKind::Material {
            self.units(side, row, totals).or_else(|| self.units(side, row, rates))
        } else {
            self.units(side, row, rates).or_else(by_work)
        };
        if units.is_none() && !is_blank(side.cell(row, rates)) {
            let text = format!("These amounts in {} are not numbers, and were read as 1", side.name);
            self.into.notes.about(NoteKind::NotUnderstood, text, side.cell(row, rates));
        }
        units.unwrap_or(1.0)
    }
}

/// A crew whose limit is not listed is as large as one task needs, or as the dates in the list do.
pub fn limit_crews(into: &mut Importer) {
    let project = &mut into.project;
    let has_dates = project.tasks.iter().any(|task| task.planning.baseline.is_some());
    let clocks = if has_dates { Clocks::new(project) } else { Clocks::new(&Project::default()) };
    let listed = usage(project, |task| baseline_left(project, &clocks, task));
    let mut limits: IdVec<ResourceId, f64> =
        project.resources.ids().map(|resource| Usage::peak(&listed[resource])).collect();
    for need in project.tasks.iter().flat_map(|task| &task.needs) {
        limits[need.resource] = limits[need.resource].max(need.units);
    }
    for (resource, &limit) in project
        .resources
        .iter_mut()
        .zip(limits.iter())
        .filter(|(resource, _)| resource.kind != ResourceKind::Material && resource.capacity >= Resource::UNLIMITED)
    {
        resource.capacity = limit.min(Resource::UNLIMITED);
        let text = "A list gives no limits, so each crew has as many as one task, or the list's own dates, need. Others can be given (--limit)";
        into.notes.about(NoteKind::Assumed, text, &format!("{}: {}", resource.id, (limit * 1e3).round() / 1e3));
    }
}

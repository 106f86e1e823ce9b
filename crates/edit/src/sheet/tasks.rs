//! The cells of tasks and summaries.

use super::typing::{CellEditor, name_for};
use super::values::{self, End, Typed, no, optional, parts};
use super::{Field, Item, plain};
use crate::crews::tag_named;
use formats::fields::{SUMMARY, TASK};
use model::*;
use rustc_hash::{FxHashMap, FxHashSet};

impl CellEditor<'_> {
    /// Rows may swap their ids. A pasted copy of a row gets an id of its own, and stands for that row in the paste's
    /// links.
    pub fn set_ids(&mut self, typed: &[(Item, &str)], is_copy: bool) -> Vec<Typed<()>> {
        let project = &mut *self.project;
        let mut taken: FxHashSet<String> =
            super::rows(project, super::Table::Tasks).into_iter().map(|row| row.1.into()).collect();
        let nodes = typed
            .iter()
            .filter_map(|&(item, text)| if let Item::Node(node) = item { Some((node, text)) } else { None });
        for (node, _) in nodes.clone() {
            taken.remove(project.id_of(node));
        }
        let are_free: Vec<bool> =
            nodes.clone().map(|(_, text)| !text.is_empty() && taken.insert(text.into())).collect();
        let mut renamed = FxHashMap::default();
        let has_original = project.has_original();
        let rename = |((node, text), is_free): ((Node, &str), bool)| {
            let new = if is_free {
                text.to_string()
            } else if is_copy {
                unused_id(project.id_of(node), |id| taken.contains(id))
            } else {
                return no("an ID of its own");
            };
            taken.insert(new.clone());
            if !is_free && !text.is_empty() {
                self.copies.push((text.to_string(), node));
            }
            let id = match node {
                Node::Task(task) => {
                    let task = &mut project.tasks[task];
                    if has_original {
                        let imported = task.planning.imported_id.take().unwrap_or_else(|| task.id.clone());
                        task.planning.imported_id = Some(imported).filter(|imported| *imported != new);
                    }
                    &mut task.id
                }
                Node::Summary(summary) => &mut project.summaries[summary].id,
            };
            renamed.insert(std::mem::replace(id, new.clone()), new);
            Ok(())
        };
        let outcomes = nodes.zip(are_free).map(rename).collect();
        for rule in project.setup.place_rules.iter_mut().filter(|rule| rule.clue.by == ClueKind::Task) {
            if let Some(id) = renamed.get(&rule.clue.text) {
                rule.clue.text.clone_from(id);
            }
        }
        outcomes
    }

    pub fn date(&self, text: &str, end: End) -> Typed<Option<Instant>> {
        optional(text, |text| values::instant(self.project.timescale, text, end))
    }

    pub fn set_summary(&mut self, id: SummaryId, field: Field, text: &str, is_in_block: bool) -> Typed<()> {
        let summary = &mut self.project.summaries[id];
        if field == Field::Name {
            summary.name = name_for(&summary.id, text);
        } else if field.plain_cell(&SUMMARY).is_some() {
            plain::enter(&SUMMARY, summary, field, text, self.project.timescale)?;
        } else if !is_in_block {
            return Err("cannot be given to a summary, which follows the tasks under it".into());
        }
        Ok(())
    }

    pub fn set_task(&mut self, id: TaskId, field: Field, text: &str) -> Typed<()> {
        let timescale = self.project.timescale;
        match field {
            Field::Name => self.project.tasks[id].name = name_for(&self.project.tasks[id].id, text),
            Field::Calendar => {
                self.project.tasks[id].calendar = optional(text, |text| self.calendar_named(text))?.flatten()
            }
            // Emptying a block of cells leaves the durations, which a task cannot do without.
            Field::Duration | Field::Finish if text.is_empty() => {}
            Field::Duration => {
                let (duration, is_elapsed) = values::work(timescale, text, timescale.ticks_per_day())?;
                let was_elapsed =
                    self.project.tasks[id].calendar.is_some_and(|own| self.project.calendars[own].is_elapsed());
                if is_elapsed != was_elapsed {
                    self.project.tasks[id].calendar = is_elapsed.then(|| self.project.elapsed_calendar());
                    self.clocks = Clocks::new(self.project);
                }
                self.set_duration(id, duration);
            }
            Field::Start => self.pin(id, text)?,
            Field::Finish => self.set_finish(id, text)?,
            Field::Crews => self.set_needs(id, text)?,
            Field::Workspace => {
                self.project.tasks[id].workspace = optional(text, |text| self.place_named(text))?;
                self.placed.push(id);
            }
            Field::Constraints => self.set_constraints(id, text)?,
            Field::Role => {
                let role = optional(text, values::keyword)?.unwrap_or_default();
                self.project.tasks[id].planning.role = role;
                if matches!(role, Role::StartMilestone | Role::FinishMilestone) {
                    self.set_duration(id, WorkTime::ZERO);
                }
            }
            Field::Tags => {
                let names: indexmap::IndexSet<&str> =
                    text.split([',', ';']).map(str::trim).filter(|tag| !tag.is_empty()).collect();
                self.project.tasks[id].tags = names.into_iter().map(|name| tag_named(self.project, name)).collect();
            }
            Field::CrewPlaces | Field::Presence => self.set_need_terms(id, field, text)?,
            Field::Codes => self.set_codes(id, text)?,
            Field::Code(position) => self.set_code(id, CodeTypeId::new(position as usize), text)?,
            Field::Done | Field::ActualStart | Field::Remaining | Field::ActualFinish => {
                self.set_progress(id, field, text)?
            }
            _ => plain::enter(&TASK, &mut self.project.tasks[id], field, text, timescale)?,
        }
        Ok(())
    }

    /// Sets a task's duration. The work that is done stays done, so the change goes to what remains.
    pub fn set_duration(&mut self, id: TaskId, duration: WorkTime) {
        let task = &mut self.project.tasks[id];
        let growth = duration - std::mem::replace(&mut task.duration, duration);
        if let Some(actuals) = task.planning.actuals.filter(|actuals| actuals.finish.is_none()) {
            task.planning.actuals =
                Some(Actuals { remaining: (actuals.remaining + growth).max(WorkTime::ZERO), ..actuals });
        }
        if duration > WorkTime::ZERO && matches!(task.planning.role, Role::StartMilestone | Role::FinishMilestone) {
            task.planning.role = Role::Work;
        }
    }

    fn pin(&mut self, id: TaskId, text: &str) -> Typed<()> {
        let date = self.date(text, End::First)?;
        let task = &self.project.tasks[id];
        if date.is_some() && (task.planning.actuals.is_some() || task.planning.role.stretches()) {
            return Err("cannot pin a task that has started, or one that stretches between others".into());
        }
        // The day on show means the very minute, before which its crews may still be on their way.
        let shown = match self.spans[id] {
            Some(span) if self.is_shown(Item::Node(Node::Task(id)), Field::Start, text) => Some(span.start),
            _ => None,
        };
        let date = shown.or(date);
        let is_exact = shown.is_some() || task.is_milestone() && values::has_time(text);
        let date = date.map(|date| if is_exact { date } else { self.clocks.of(task.calendar).next_working(date) });
        if date > Some(self.project.timescale.horizon()) {
            return Err("has no working time after it".into());
        }
        let task = &mut self.project.tasks[id];
        task.pinned = date;
        if task.planning.is_frozen {
            task.planning.is_frozen = false;
        }
        Ok(())
    }

    fn set_finish(&mut self, id: TaskId, text: &str) -> Typed<()> {
        let task = &self.project.tasks[id];
        let finish = values::instant(self.project.timescale, text, End::Last)?;
        if task.planning.is_done() {
            return self.set_progress(id, Field::ActualFinish, text);
        }
        let start = task.pinned.or(self.spans[id].map(|span| span.start)).unwrap_or(self.project.timescale.origin());
        if finish < start {
            return Err("is before its start".into());
        }
        // From the day on show to the one typed, so that minutes of travel do not become part of the duration.
        let shown = if self.project.timescale.is_dated() && !values::has_time(text) { self.spans[id] } else { None };
        let by_days = shown.map(|span| {
            let end_of_day = Instant(span.finish.0 - 1).day().at(Shift::ALL_DAY.closes);
            task.duration + self.clocks.of(task.calendar).between(end_of_day, finish)
        });
        if let Some(duration) = by_days.filter(|&duration| duration > WorkTime::ZERO || duration == task.duration) {
            self.set_duration(id, duration);
            return Ok(());
        }
        let done = task.planning.actuals.map_or(WorkTime::ZERO, |actuals| task.duration - actuals.remaining);
        self.set_duration(id, (done + self.clocks.of(task.calendar).between(start, finish)).max(WorkTime::ZERO));
        Ok(())
    }

    fn set_constraints(&mut self, id: TaskId, text: &str) -> Typed<()> {
        let mut constraints = Vec::new();
        let mut is_late = false;
        let text = text.to_lowercase();
        for part in parts(&text) {
            if matches!(part, "as late as possible" | "alap") {
                is_late = true;
                continue;
            }
            let is_mandatory = part.contains("mandatory");
            let part = part.replace("mandatory", "");
            let kinds = ConstraintKind::WORDS
                .iter()
                .filter_map(|&(_, kind)| Some((kind, part.trim().strip_prefix(&values::keyword_text(kind))?)));
            let (kind, date) =
                kinds.min_by_key(|(_, rest)| rest.len()).map_or_else(|| no("a list of constraints"), Ok)?;
            let date = values::instant(
                self.project.timescale,
                date.trim(),
                if kind.is_on_finish() { End::Last } else { End::First },
            );
            constraints.push(Constraint {
                kind,
                date: date.map_err(|cause| format!("has a date that {cause}"))?,
                is_mandatory,
            });
        }
        let planning = &mut *self.project.tasks[id].planning;
        planning.constraints = constraints;
        planning.as_late_as_possible = is_late;
        Ok(())
    }

    fn set_codes(&mut self, id: TaskId, text: &str) -> Typed<()> {
        let project = &mut *self.project;
        let mut codes = std::collections::BTreeMap::new();
        for part in parts(text) {
            let pair = part.split_once(':').map(|(name, value)| (name.trim(), value.trim()));
            let (name, value) = pair
                .filter(|(name, value)| !name.is_empty() && !value.is_empty())
                .map_or_else(|| no("a list of codes"), Ok)?;
            let of_type = project.code_types.iter().position(|known| known == name).map(CodeTypeId::new);
            let of_type = of_type.unwrap_or_else(|| project.code_types.push(name.into()));
            codes.insert(of_type, code_with_value(project, of_type, value));
        }
        project.tasks[id].planning.codes = codes.into_values().collect();
        Ok(())
    }

    fn set_code(&mut self, id: TaskId, of_type: CodeTypeId, text: &str) -> Typed<()> {
        let project = &mut *self.project;
        if of_type.index() >= project.code_types.len() {
            return Err("is for a code that the project no longer has".into());
        }
        let mut codes = project.tasks[id].planning.codes.clone();
        codes.retain(|&code| project.codes[code].of_type != of_type);
        if !text.is_empty() {
            codes.push(code_with_value(project, of_type, text));
        }
        codes.sort_by_key(|&code| project.codes[code].of_type);
        project.tasks[id].planning.codes = codes;
        Ok(())
    }
}

/// Finds the code that has this value, or adds it.
fn code_with_value(project: &mut Project, of_type: CodeTypeId, value: &str) -> CodeId {
    let known = project.codes.iter().position(|code| code.of_type == of_type && code.value == value).map(CodeId::new);
    known.unwrap_or_else(|| project.codes.push(ActivityCode { of_type, value: value.into(), name: None }))
}

//! Which tasks there are, and how they nest.

use super::times::Times;
use crate::ifc_model::Model;
use crate::relations::Relation;
use crate::step::{Entity, Key};
use formats::ifc_header::Schema;
use ifc_lite_core::IfcType::*;
use model::*;
use rustc_hash::{FxHashMap, FxHashSet};

pub struct Row<'f> {
    pub task: Entity<'f>,
    /// The position of the parent's row, which comes before this one.
    pub parent: Option<usize>,
    pub is_summary: bool,
    pub times: Times,
}

/// Reads the rows from top to bottom. `controls` has the tasks of each work schedule.
pub fn read<'f>(
    model: &Model<'f>,
    controls: &Relation,
    seconds: f64,
    notes: &mut Notes,
) -> Result<Vec<Row<'f>>, Fault> {
    let (file, parts) = (model.file, &model.relations.parts);
    let keys = file.keys(IfcTask);
    limits::TASKS.check(keys.len())?;
    let mut waiting: FxHashSet<Key> = keys.iter().copied().collect();
    let (mut tops, nested): (Vec<Key>, Vec<Key>) =
        keys.iter().partition(|&&key| !parts.owners(key).iter().any(|owner| waiting.contains(owner)));
    let copies = baseline_copies(model, controls, &tops, notes);
    // Those that nest in a circle have no top, and are reached last.
    tops.extend(nested);
    let assignments = file.all(IfcRelAssignsTasks);
    let time_controls: FxHashMap<Key, Key> =
        assignments.filter_map(|assigned| Some((*assigned.keys(4).first()?, assigned.get_ref(7)?))).collect();
    let mut rows = Vec::<Row>::new();
    let mut stack = Vec::new();
    for top in tops {
        stack.push((top, None::<usize>, 0));
        while let Some((key, parent, depth)) = stack.pop() {
            if !waiting.remove(&key) {
                continue;
            }
            let Some(task) = file.get(key) else { continue };
            limits::check_outline_depth(depth, &task.label())?;
            let own = (!copies.contains(&top)).then_some(rows.len());
            stack.extend(parts.members(key).iter().rev().map(|&part| (part, own, depth + 1)));
            let record = match file.schema {
                Schema::Ifc2 => time_controls.get(&key).and_then(|&control| file.get(control)),
                Schema::Ifc4 => task.entity(11),
            };
            if own.is_some() {
                if let Some(parent) = parent {
                    rows[parent].is_summary = true;
                }
                let times = record.map(|record| Times::read(&record, file.schema, seconds, notes)).unwrap_or_default();
                rows.push(Row { task, parent, is_summary: false, times });
            }
        }
    }
    Ok(rows)
}

/// The top tasks that are only in saved baselines, unless there are no others.
fn baseline_copies(model: &Model, controls: &Relation, tops: &[Key], notes: &mut Notes) -> FxHashSet<Key> {
    let (baselines, current): (Vec<Entity>, Vec<Entity>) = model
        .file
        .all(IfcWorkSchedule)
        .partition(|schedule| schedule.attributes.last().and_then(|kind| kind.as_enum()) == Some("BASELINE"));
    let [saved, kept] = [&baselines, &current]
        .map(|schedules| schedules.iter().flat_map(|schedule| controls.members(schedule.id)).collect::<FxHashSet<_>>());
    let copies: FxHashSet<Key> =
        tops.iter().filter(|top| saved.contains(top) && !kept.contains(top)).copied().collect();
    if copies.len() == tops.len() {
        return FxHashSet::default();
    }
    for baseline in baselines {
        notes.about(NoteKind::LeftOut, "These schedules are saved baselines, and were not read", &baseline.label());
    }
    copies
}

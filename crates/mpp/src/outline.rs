//! Puts the tasks in the order of their rows, and finds their places in the outline.

use crate::field_map::Field;
use crate::table::Row;
use model::{Fault, limits};
use rustc_hash::FxHashMap;

const ROW_NUMBER: Field = 23;
const LEVEL: Field = 249;
const ORDER: Field = 1145;

/// The UID of the task that stands for the whole project.
pub const WHOLE_PROJECT: i32 = 0;

pub struct OutlineTask<'t> {
    pub row: &'t Row<'t>,
    pub row_number: i32,
    /// The parts of its outline number. The whole project has none.
    pub path: Vec<u32>,
    pub has_children: bool,
}

pub struct Outline<'t> {
    pub tasks: Vec<OutlineTask<'t>>,
    positions: FxHashMap<i32, usize>,
}

impl<'t> Outline<'t> {
    pub fn new(rows: &'t [Row<'t>]) -> Result<Self, Fault> {
        let mut tasks = Vec::<OutlineTask>::new();
        let mut levels = Vec::new();
        let mut path = Vec::new();
        for row in in_order(rows) {
            if row.uid != WHOLE_PROJECT {
                let level = row.whole(LEVEL).unwrap_or(1);
                levels.retain(|&above| above < level);
                levels.push(level);
                limits::check_outline_depth(levels.len() - 1, &row.uid.to_string())?;
                path.resize(levels.len(), 0);
                path[levels.len() - 1] += 1;
            }
            // Blank rows leave gaps in the numbers, which are kept.
            let mut row_number = row.whole(ROW_NUMBER).unwrap_or(0).clamp(0, limits::TASKS.most as i32);
            if let Some(before) = tasks.last_mut() {
                before.has_children = before.path.len() < path.len();
                row_number = row_number.max(before.row_number + 1);
            }
            tasks.push(OutlineTask { row, row_number, path: path.clone(), has_children: false });
        }
        let positions = tasks.iter().enumerate().map(|(position, task)| (task.row.uid, position)).collect();
        Ok(Self { tasks, positions })
    }

    pub fn task(&self, uid: i32) -> Option<&OutlineTask<'t>> {
        self.positions.get(&uid).map(|&position| &self.tasks[position])
    }
}

/// The row numbers can be out of date, so they only count where the field for the order does not decide.
fn in_order<'t>(rows: &'t [Row<'t>]) -> Vec<&'t Row<'t>> {
    let order = |row: &Row| row.number(ORDER).filter(|&order| order > 0.0).map(f64::to_bits);
    let mut rows: Vec<&Row> = rows.iter().filter(|row| row.uid >= 0).collect();
    let is_ordered = rows.iter().all(|row| row.uid == WHOLE_PROJECT || order(row).is_some());
    rows.sort_by_cached_key(|row| {
        (row.uid != WHOLE_PROJECT, if is_ordered { order(row) } else { None }, row.whole(ROW_NUMBER))
    });
    rows
}

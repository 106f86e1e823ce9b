//! What the worker last said of the open project and of its schedule.
//!
//! Both are immutable, and are replaced together, so no view can see half of an update.

use edit::sheet::Spot;
use leptos::prelude::*;
use model::Fault;
use planning::Report;
use protocol::{OutOfDate, Settings};
use solver::Rule;
use std::sync::Arc;
use view::{Board, PlanFigures, ViewState};

/// How much of what is shown has been replaced. Each kind includes those before it.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
pub enum Change {
    /// Another schedule of the same project has arrived.
    Schedule,
    /// The project was edited, or an edit was undone. Its items may have other numbers now.
    Edit,
    /// Another project was opened.
    Opening,
}

#[derive(Clone, Default)]
pub struct ProjectState {
    /// The number under which the page asked the worker to open it. Undoing an opening comes back to an earlier number.
    pub number: u32,
    /// How many projects have been shown, this one included.
    pub openings: u32,
    /// How many openings, edits and undos have been shown.
    pub revision: u32,
    /// Whether it came from the same file as the project before it.
    pub is_read_again: bool,
    /// The id of the workspace that the latest edit drew.
    pub drawn: Option<String>,
    /// What the latest edit accepted although it cannot be right, and the cell of the task table to say it at.
    pub warning: Option<(Spot, Fault)>,
    /// What a link or a reload wants the views to start with.
    pub first_view: Arc<ViewState>,
}

#[derive(Default)]
pub struct ScheduleState {
    pub board: Arc<Board>,
    /// The settings that gave this schedule.
    pub settings: Settings,
    /// The priority rule that gave it, if one did.
    pub rule: Option<Rule>,
    /// Why it is out of date, if it is.
    pub out_of_date: Option<OutOfDate>,
    /// The figures of the schedule that was shown before the latest edit or change of settings.
    pub previous: Option<PlanFigures>,
    /// The import report, if the project was imported.
    pub report: Option<Arc<Report>>,
}

/// Holds the two values, and wakes each reader only for the kind of change that concerns it.
///
/// This uses triggers, not memos. Leptos can miss a memo's change in a reader that also reads a memo made from it, and
/// nearly every view reads both the board and memos of the board.
#[derive(Default)]
pub struct Shown {
    values: StoredValue<(Arc<ProjectState>, Arc<ScheduleState>)>,
    /// There is one for each kind of [`Change`].
    changes: [Trigger; 3],
    /// A search sends many schedules with no new report, and the report's fields must keep their focus meanwhile.
    report_change: Trigger,
    resets: StoredValue<Vec<Reset>>,
}

struct Reset {
    on: Change,
    run: Box<dyn Fn() + Send + Sync>,
}

impl Shown {
    pub fn project(&self) -> Arc<ProjectState> {
        Arc::clone(&self.values.read_value().0)
    }

    pub fn schedule(&self) -> Arc<ScheduleState> {
        Arc::clone(&self.values.read_value().1)
    }

    pub fn track(&self, change: Change) {
        self.changes[change as usize].track();
    }

    pub fn track_report(&self) {
        self.report_change.track();
    }

    pub fn reset_on(&self, change: Change, run: Box<dyn Fn() + Send + Sync>) {
        self.resets.write_value().push(Reset { on: change, run });
    }

    pub fn replace(&self, change: Change, project: Arc<ProjectState>, schedule: ScheduleState, has_new_report: bool) {
        self.values.set_value((project, Arc::new(schedule)));
        for reset in self.resets.read_value().iter().filter(|reset| reset.on <= change) {
            (reset.run)();
        }
        for trigger in self.changes[..=change as usize].iter().rev() {
            trigger.notify();
        }
        if has_new_report || change >= Change::Edit {
            self.report_change.notify();
        }
    }
}

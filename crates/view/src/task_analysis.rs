//! What the analysis says of a task, as plain data: its float, its wait and the reason for its start.

use analysis::{Analysis, Cause, Limit, Reason, Why};
use bytemuck::{Pod, Zeroable};
use model::*;

/// The kinds of reason from this number on are waits for a [`Limit`].
const FIRST_LIMIT: usize = 6;

#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
pub struct TaskAnalysis {
    pub float: WorkTime,
    pub free_float: WorkTime,
    pub late_start: Instant,
    pub late_finish: Instant,
    pub wait: WorkTime,
    /// This and `amount` come from its [`Why`]. The amount is 0 if that has none.
    pub free_from: Instant,
    pub amount: f32,
    /// A [`Reason`]: its kind, its task and its other subject.
    reason: [u32; 3],
    waits_for_opening: u64,
}

impl TaskAnalysis {
    pub fn new(analysis: &Analysis, task: TaskId) -> Self {
        let Why { reason, from, amount, waits_for_opening, .. } = analysis.whys[task];
        Self {
            float: analysis.total_float[task],
            free_float: analysis.free_float[task],
            late_start: analysis.late_start[task],
            late_finish: analysis.late_finish[task],
            wait: analysis.waits[task],
            free_from: from,
            amount: amount.unwrap_or(0.0) as f32,
            reason: Self::pack(reason),
            waits_for_opening: waits_for_opening.into(),
        }
    }

    /// The analysis of a task in a schedule that is out of date.
    pub fn unknown(span: Span) -> Self {
        Self { float: WorkTime::ENDLESS, late_finish: span.finish, free_from: span.start, ..Self::zeroed() }
    }

    pub fn is_critical(&self) -> bool {
        self.float <= WorkTime::ZERO
    }

    pub fn waits_for_opening(&self) -> bool {
        self.waits_for_opening != 0
    }

    /// The float, or `None` for a task that is finished or only stretches between others.
    pub fn slack(&self) -> Option<WorkTime> {
        Some(self.float).filter(|&float| float != WorkTime::ENDLESS)
    }

    fn pack(reason: Reason) -> [u32; 3] {
        let (kind, task, subject) = match reason {
            Reason::FirstMove(leg) => (1, 0, leg.index()),
            Reason::After(task, Cause::Link(link)) => (2, task.index(), link.index()),
            Reason::After(task, Cause::Move(leg)) => (3, task.index(), leg.index()),
            Reason::After(task, Cause::Summary(summary)) => (4, task.index(), summary.index()),
            Reason::SummaryDate(summary) => (5, 0, summary.index()),
            Reason::After(task, Cause::Limit(limit)) => {
                let [kind, subject] = limit.pack();
                (FIRST_LIMIT + kind, task.index(), subject)
            }
            bare => (0, 0, BARE_REASONS.iter().position(|&other| other == bare).unwrap_or(0)),
        };
        [kind as u32, task as u32, subject as u32]
    }

    pub fn reason(&self) -> Reason {
        let [kind, task, subject] = self.reason.map(|number| number as usize);
        match kind {
            1 => Reason::FirstMove(Id::new(subject)),
            2 => Reason::After(Id::new(task), Cause::Link(Id::new(subject))),
            3 => Reason::After(Id::new(task), Cause::Move(Id::new(subject))),
            4 => Reason::After(Id::new(task), Cause::Summary(Id::new(subject))),
            5 => Reason::SummaryDate(Id::new(subject)),
            FIRST_LIMIT.. => Limit::unpack([kind - FIRST_LIMIT, subject])
                .map_or(Reason::Unknown, |limit| Reason::After(Id::new(task), Cause::Limit(limit))),
            0 => BARE_REASONS[subject],
        }
    }
}

/// The reasons that name no item.
const BARE_REASONS: [Reason; 15] = [
    Reason::Unknown,
    Reason::ProjectStart,
    Reason::Pin,
    Reason::NotBefore,
    Reason::Finished,
    Reason::UnderWay,
    Reason::DataDate,
    Reason::Stretches,
    Reason::Fixed,
    Reason::Constraint,
    Reason::AsLateAsPossible,
    Reason::Delay,
    Reason::Frozen,
    Reason::AfterFreeze,
    Reason::HeldBack,
];

//! What a merge into an imported file must know of MS Project's schema.

use super::numbers::{NOBODY, REMAINING_WORK, is_nobody};
use crate::xml::Element;
use crate::xml_merge::Schema;

// The children of each element in the order of MS Project's own files, as far as is needed to place those that are written.
const PROJECT: &str = "SaveVersion Name GUID Title Subject Company Author CreationDate LastSaved ScheduleFromStart \
    StartDate FinishDate FYStartDate CriticalSlackLimit CurrencyDigits CurrencySymbol CurrencyCode CurrencySymbolPosition \
    CalendarUID DefaultStartTime DefaultFinishTime MinutesPerDay MinutesPerWeek DaysPerMonth DefaultTaskType \
    DefaultFixedCostAccrual DefaultStandardRate DefaultOvertimeRate DurationFormat WorkFormat EditableActualCosts \
    HonorConstraints EarnedValueMethod InsertedProjectsLikeSummary MultipleCriticalPaths NewTasksEffortDriven \
    NewTasksEstimated SplitsInProgressTasks WeekStartDay MoveCompletedEndsForward BaselineForEarnedValue \
    AutoAddNewResourcesAndTasks StatusDate CurrentDate NewTaskStartDate NewTasksAreManual AdminProject \
    KeepTaskOnNearestWorkingTimeWhenMadeAutoScheduled OutlineCodes WBSMasks ExtendedAttributes Calendars Tasks Resources \
    Assignments";
const CALENDAR: &str = "UID GUID Name IsBaseCalendar IsBaselineCalendar BaseCalendarUID WeekDays Exceptions WorkWeeks";
const TASK: &str = "UID GUID ID Name Active Manual Type IsNull CreateDate Contact WBS WBSLevel OutlineNumber OutlineLevel \
    Priority Start Finish Duration ManualStart ManualFinish ManualDuration DurationFormat FreeformDurationFormat Work Stop \
    Resume ResumeValid EffortDriven Recurring OverAllocated Estimated Milestone Summary DisplayAsSummary Critical \
    IsSubproject IsSubprojectReadOnly SubprojectName ExternalTask ExternalTaskProject EarlyStart EarlyFinish LateStart \
    LateFinish StartVariance FinishVariance WorkVariance FreeSlack TotalSlack StartSlack FinishSlack FixedCost \
    FixedCostAccrual PercentComplete PercentWorkComplete Cost OvertimeCost OvertimeWork ActualStart ActualFinish \
    ActualDuration ActualCost ActualOvertimeCost ActualWork ActualOvertimeWork RegularWork RemainingDuration RemainingCost \
    RemainingWork RemainingOvertimeCost RemainingOvertimeWork ACWP CV ConstraintType CalendarUID ConstraintDate Deadline \
    LevelAssignments LevelingCanSplit LevelingDelay LevelingDelayFormat PreLeveledStart PreLeveledFinish Hyperlink \
    HyperlinkAddress HyperlinkSubAddress IgnoreResourceCalendar Notes HideBar Rollup BCWS BCWP PhysicalPercentComplete \
    EarnedValueMethod PredecessorLink ActualWorkProtected ActualOvertimeWorkProtected ExtendedAttribute Baseline";
const LINK: &str = "PredecessorUID Type CrossProject CrossProjectName LinkLag LagFormat";
const RESOURCE: &str = "UID GUID ID Name Type IsNull Initials Phonetics NTAccount MaterialLabel Code Group WorkGroup \
    EmailAddress Hyperlink HyperlinkAddress HyperlinkSubAddress MaxUnits PeakUnits";
const ASSIGNMENT: &str = "UID GUID TaskUID ResourceUID PercentWorkComplete ActualCost ActualFinish ActualOvertimeCost \
    ActualOvertimeWork ActualStart ActualWork ACWP Confirmed Cost CostRateTable CostVariance CV Delay Finish FinishVariance \
    WorkVariance HasFixedRateUnits FixedMaterial LevelingDelay LevelingDelayFormat LinkedFields Milestone Notes \
    Overallocated OvertimeCost OvertimeWork PeakUnits RegularWork RemainingCost RemainingOvertimeCost RemainingOvertimeWork \
    RemainingWork ResponsePending Start Stop Resume StartVariance Summary SV Units UpdateNeeded VAC Work WorkContour";

pub struct MsProjectSchema;

impl Schema for MsProjectSchema {
    fn key<'t>(&self, element: Element<'t>) -> [&'t str; 3] {
        let get = |field| element.get(field).unwrap_or("");
        match element.name() {
            "Task" | "Resource" | "Calendar" => [get("UID"), "", ""],
            "ExtendedAttribute" => [get("FieldID"), "", ""],
            "PredecessorLink" => [get("PredecessorUID"), if get("Type").is_empty() { "1" } else { get("Type") }, ""],
            "Assignment" if is_nobody(element.get("ResourceUID")) => [get("TaskUID"), NOBODY, ""],
            "Assignment" => [get("TaskUID"), get("ResourceUID"), ""],
            _ => [""; 3],
        }
    }

    fn rank<'t>(&self, parent: &str, child: &'t str) -> Option<(usize, &'t str)> {
        let order = match parent {
            "Project" => PROJECT,
            "Calendar" => CALENDAR,
            "Task" => TASK,
            "PredecessorLink" => LINK,
            "Resource" => RESOURCE,
            "Assignment" => ASSIGNMENT,
            _ => return None,
        };
        Some((order.split(' ').position(|name| name == child)?, ""))
    }

    fn sets(&self) -> &[&[&str]] {
        &[
            &["WeekDays", "Exceptions", "WorkWeeks"],
            &["ConstraintType", "ConstraintDate"],
            &["LevelingDelay", "LevelingDelayFormat"],
            &["LinkLag", "LagFormat"],
            &["Value", "ValueID", "ValueGUID"],
            &["MaxUnits", "AvailableFrom", "AvailableTo", "AvailabilityPeriods"],
        ]
    }

    /// MS Project schedules an assignment by its work over time, and would so put it back on its old dates.
    fn is_outdated(&self, element: Element, before: Element, after: Element) -> bool {
        const ACTUAL_WORK: &str = "2";
        const PERCENT_COMPLETE: &str = "11";
        let has_changed = |fields: &[&'static str]| fields.iter().any(|field| before.get(field) != after.get(field));
        match element.name() {
            "TimephasedData" => match element.get("Type") {
                Some(REMAINING_WORK) => has_changed(&["Finish", "RemainingWork"]),
                Some(ACTUAL_WORK | PERCENT_COMPLETE) => has_changed(&["ActualStart", "ActualWork", "PercentComplete"]),
                _ => false,
            },
            "Stop" | "Resume" if before.name() == "Assignment" => has_changed(&["Finish"]),
            "PeakUnits" | "RegularWork" => has_changed(&["Work"]),
            _ => false,
        }
    }

    fn is_ordered(&self, name: &str) -> bool {
        name == "Tasks"
    }
}

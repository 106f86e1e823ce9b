"""Reads .mpp files with MPXJ, a second opinion for the tests and the yardstick for a benchmark.

mpp_peer.py compare     For each line of JSON, `{mpp, xml, cpm}`, one with the differences between what MPXJ finds
                        in the .mpp file and in the XML that Elbowroom made of it, and with the unstarted tasks
                        whose stored early start `elbowroom cpm` did and did not reproduce.
mpp_peer.py time FILE…  For each file, the seconds that its warmed-up reader takes, at the quickest.
"""

import json
import sys
import time
from collections.abc import Iterator
from typing import Any

from mpxj_peer import start_java

# Java objects have no static types.
Java = Any
Facts = dict[str, object]

TASK_FIELDS = """NAME OUTLINE_LEVEL START FINISH DURATION EARLY_START EARLY_FINISH LATE_START LATE_FINISH ACTUAL_START
    ACTUAL_FINISH REMAINING_DURATION PERCENT_COMPLETE CONSTRAINT_TYPE DEADLINE PRIORITY TYPE MILESTONE ACTIVE TASK_MODE
    EFFORT_DRIVEN IGNORE_RESOURCE_CALENDAR CALENDAR_UNIQUE_ID LEVELING_DELAY WORK COST FIXED_COST"""
BASELINE_FIELDS = [
    f"BASELINE{number or ''}_{field}"
    for number in range(11)
    for field in ["START", "FINISH", "DURATION", "WORK", "COST"]
]
CODE_FIELDS = [f"TEXT{number}" for number in range(1, 31)] + [f"OUTLINE_CODE{number}" for number in range(1, 11)]
RESOURCE_FIELDS = "NAME TYPE INITIALS GROUP CODE EMAIL_ADDRESS CALENDAR_UNIQUE_ID"
ASSIGNMENT_FIELDS = """TASK_UNIQUE_ID RESOURCE_UNIQUE_ID ASSIGNMENT_UNITS WORK ACTUAL_WORK REMAINING_WORK START FINISH
    COST"""


def facts(mpxj: Java, project: Java) -> Facts:
    """Everything that is compared, by a name such as `task 7 START`."""
    properties = project.getProjectProperties()

    def plain(value: Java) -> object:
        """A missing value, a zero and an empty text are all the same."""
        if isinstance(value, mpxj.Duration):
            units = str(value.getUnits())
            if "%" in units:
                return str(value)
            minutes = mpxj.TimeUnit.ELAPSED_MINUTES if units.startswith("e") else mpxj.TimeUnit.MINUTES
            value = value.convertUnits(minutes, properties).getDuration()
        if isinstance(value, mpxj.Rate):
            value = value.getAmount()
        if isinstance(value, int | float):
            return round(float(value), 2) or None
        return None if value is None else str(value) or None

    def fields(item: Java, kind: Java, names: list[str]) -> Facts:
        return {name: plain(item.get(kind.valueOf(name))) for name in names}

    def of_task(task: Java) -> Facts:
        has_date = task.getConstraintType() is not None and task.getConstraintType().getValue() >= 2
        links = [
            (link.getPredecessorTask().getUniqueID(), link.getType(), link.getLag()) for link in task.getPredecessors()
        ]
        return fields(task, mpxj.TaskField, TASK_FIELDS.split() + BASELINE_FIELDS + CODE_FIELDS) | {
            "parent": task.getParentTask() and plain(task.getParentTask().getUniqueID()),
            "constraint date": plain(task.getConstraintDate()) if has_date else None,
            "links": sorted(str([plain(part) for part in link]) for link in links),
            "notes": "".join(filter(str.isalnum, str(task.getNotes()))),
        }

    def of_resource(resource: Java) -> Facts:
        rates = [
            (str(entry.getStartDate()), plain(entry.getStandardRate()), plain(entry.getCostPerUse()))
            for table in range(5)
            for entry in resource.getCostRateTable(table)
            # MPXJ also reads entries that are left over past a table's count, and puts them after the end of time.
            if entry.getStartDate().getYear() < 2050
        ]
        return fields(resource, mpxj.ResourceField, RESOURCE_FIELDS.split()) | {
            "availability": [
                (str(part.getRange().getStart()), plain(part.getUnits())) for part in resource.getAvailability()
            ],
            "rates": [rate for rate in rates if any(rate[1:])],
        }

    def of_calendar(calendar: Java) -> Facts:
        days = mpxj.common.DayOfWeekHelper.ORDERED_DAYS
        exceptions = calendar.getExpandedCalendarExceptionsWithWorkWeeks()
        return {
            "base": plain(calendar.getParentUniqueID()),
            "week": [[str(shift) for shift in calendar.getHours(day)] for day in days],
            "exceptions": [
                (str(one.getFromDate()), str(one.getToDate()), [str(shift) for shift in one]) for one in exceptions
            ],
        }

    def items() -> Iterator[tuple[str, Java, Facts]]:
        yield from (("task", task, of_task(task)) for task in project.getTasks() if not task.getNull())
        yield from (("resource", resource, of_resource(resource)) for resource in project.getResources())
        yield from (("calendar", calendar, of_calendar(calendar)) for calendar in project.getCalendars())
        for assignment in project.getResourceAssignments():
            yield "assignment", assignment, fields(assignment, mpxj.AssignmentField, ASSIGNMENT_FIELDS.split())

    found = {f"{kind} {item.getUniqueID()} {name}": value for kind, item, own in items() for name, value in own.items()}
    settings = ["START_DATE", "STATUS_DATE", "MINUTES_PER_DAY", "SCHEDULE_FROM", "DEFAULT_CALENDAR_UNIQUE_ID"]
    return found | fields(properties, mpxj.ProjectField, settings)


def compare(mpxj: Java, mpp: str, xml: str, cpm: list[dict[str, str]]) -> Facts:
    project = mpxj.mpp.MPPReader().read(mpp)
    theirs, ours = facts(mpxj, project), facts(mpxj, mpxj.mspdi.MSPDIReader().read(xml))
    computed = {task["id"]: task["early_start"] for task in cpm}

    def is_reproduced(task: Java) -> bool:
        stored = task.getEarlyStart()
        ends = sorted([stored, stored.parse(computed[str(task.getUniqueID())])])
        return bool(task.getEffectiveCalendar().getWork(*ends, mpxj.TimeUnit.MINUTES).getDuration() == 0)

    tasks = [task for task in project.getTasks() if task.getUniqueID() != 0 and not task.hasChildTasks()]
    unstarted = [task for task in tasks if task.getEarlyStart() and not task.getActualStart()]
    return {
        "compared": len(theirs),
        "differences": [
            f"{name}: {ours.get(name)} for MPXJ's {theirs.get(name)}"
            for name in sorted(theirs | ours)
            if ours.get(name) != theirs.get(name)
        ],
        "unstarted": len(unstarted),
        "not_reproduced": [int(task.getUniqueID()) for task in unstarted if not is_reproduced(task)],
    }


def quickest_reading(mpxj: Java, path: str) -> float:
    def once() -> float:
        reader = mpxj.mpp.MPPReader()
        # Elbowroom does not read the views either.
        reader.setReadPresentationData(False)
        began = time.perf_counter()
        reader.read(path)
        return time.perf_counter() - began

    return min(once() for _ in range(30))


def main() -> None:
    mpxj = start_java()
    if sys.argv[1] == "time":
        print(*(quickest_reading(mpxj, path) for path in sys.argv[2:]))
        return
    for line in sys.stdin:
        print(json.dumps(compare(mpxj, **json.loads(line))), flush=True)


if __name__ == "__main__":
    main()

"""Reads schedules with MPXJ, a second opinion for the tests and the yardstick for a benchmark.

    mpxj_peer.py describe   For each line of JSON, `{path, project, start, cpm}`, one with what MPXJ finds in that
                            project, its calendars' hours from `start` on, and which of the dates that `elbowroom cpm`
                            gave are the ones in the file. With `{path, details}`, what it finds of resources,
                            assignments, constraints and text fields.
    mpxj_peer.py time FILE  The seconds that its warmed-up reader takes, at the quickest.
"""

import json
import sys
import time
from importlib import import_module
from typing import Any

# Java objects have no static types.
Java = Any
DAYS_PROBED = 800


def start_java() -> Java:
    jpype = import_module("jpype")
    import_module("mpxj")
    jpype.startJVM("-Dlog4j2.loggerContextFactory=org.apache.logging.log4j.simple.SimpleLoggerContextFactory")
    return jpype.JPackage("org").mpxj


def read(mpxj: Java, path: str, name: str | None) -> Java:
    projects = mpxj.reader.UniversalProjectReader().readAll(path)
    return next(project for project in projects if name in (None, project.getProjectProperties().getProjectID()))


def stamp(date: Java) -> str | None:
    return None if date is None else str(date)[:16]


def describe(mpxj: Java, project: Java, start: str, cpm: dict[str, dict[str, str]]) -> dict[str, object]:
    properties = project.getProjectProperties()

    def minutes(duration: Java) -> int:
        unit = mpxj.TimeUnit.ELAPSED_MINUTES if str(duration.getUnits()).startswith("e") else mpxj.TimeUnit.MINUTES
        return round(float(duration.convertUnits(unit, properties).getDuration()))

    def key(task: Java) -> str:
        alias = [field.getFieldType() for field in project.getCustomFields() if field.getAlias() == "Activity ID"]
        return str(task.getActivityID() or (alias and task.get(alias[0])) or task.getUniqueID())

    def link(relation: Java) -> list[object]:
        lag = relation.getLag()
        amount = f"{lag.getDuration():g}%" if "%" in str(lag.getUnits()) else minutes(lag)
        return [key(relation.getPredecessorTask()), str(relation.getType()), amount]

    def minutes_by_day(calendar: Java) -> list[int]:
        first = import_module("jpype").JClass("java.time.LocalDateTime").parse(start).toLocalDate()
        days = (calendar.getWork(first.plusDays(day), mpxj.TimeUnit.MINUTES) for day in range(DAYS_PROBED))
        return [round(float(work.getDuration())) for work in days]

    def agreement(task: Java) -> list[bool]:
        """Early start and finish, then late; nothing for a task that is finished."""
        if key(task) not in cpm or task.getActualFinish():
            return []
        stored = {
            "early_start": task.getEarlyStart() or task.getRemainingEarlyStart(),
            "early_finish": task.getEarlyFinish() or task.getRemainingEarlyFinish(),
            "late_start": task.getLateStart() or task.getRemainingLateStart(),
            "late_finish": task.getLateFinish() or task.getRemainingLateFinish(),
        }
        pairs = [sorted([date, date.parse(cpm[key(task)][name])]) for name, date in stored.items() if date]
        calendar = task.getEffectiveCalendar()
        return [calendar.getWork(*pair, mpxj.TimeUnit.MINUTES).getDuration() == 0 for pair in pairs]

    is_p6 = any(task.getActivityID() for task in project.getTasks())
    tasks = [task for task in project.getTasks() if (task.getActivityType() if is_p6 else not task.hasChildTasks())]
    tasks = [task for task in tasks if is_p6 or not (task.getSummary() or task.getNull())]
    calendars = {task.getEffectiveCalendar() for task in tasks}
    return {
        "tasks": {
            key(task): {
                "name": str(task.getName() or ""),
                "start": stamp(task.getStart()),
                "finish": stamp(task.getFinish()),
                "agreement": agreement(task),
                "calendar": str(task.getEffectiveCalendar().getUniqueID()),
                "links": sorted((link(relation) for relation in task.getPredecessors()), key=str),
            }
            for task in tasks
        },
        "calendars": {str(calendar.getUniqueID()): minutes_by_day(calendar) for calendar in calendars},
    }


def details(mpxj: Java, project: Java) -> dict[str, object]:
    properties = project.getProjectProperties()

    def hours(work: Java) -> float:
        return 0.0 if work is None else round(float(work.convertUnits(mpxj.TimeUnit.HOURS, properties).getDuration()), 3)

    def assignment(own: Java) -> dict[str, object]:
        resource = own.getResource()
        return {
            "task": str(own.getTask().getName()),
            "resource": str(resource.getName()),
            "type": str(resource.getType().name()),
            "hours": hours(own.getWork()),
            "remaining": hours(own.getRemainingWork()),
            "cost": float(own.getCost() or 0),
            "start": stamp(own.getStart()),
            "finish": stamp(own.getFinish()),
        }

    def resource(own: Java) -> dict[str, object]:
        calendar = own.getCalendar()
        return {
            "id": str(own.getName()),
            "available": [[stamp(entry.getRange().getStart()), stamp(entry.getRange().getEnd())] for entry in own.getAvailability()],
            "leave": [str(exception.getFromDate()) for exception in calendar.getCalendarExceptions()] if calendar else [],
            "calendar": str(calendar.getType().name()) if calendar else None,
        }

    def task(own: Java) -> dict[str, object]:
        return {
            "id": str(own.getName()),
            "uid": int(own.getUniqueID()),
            "start": stamp(own.getStart()),
            "hours": hours(own.getDuration()),
            "deadline": stamp(own.getDeadline()),
            "constraint": str(own.getConstraintType().name()) if own.getConstraintType() else None,
            "secondary": str(own.getSecondaryConstraintType().name()) if own.getSecondaryConstraintType() else None,
            "texts": {str(number): str(own.getText(number)) for number in range(1, 31) if own.getText(number)},
        }

    calendar = project.getDefaultCalendar()
    return {
        "from": str(properties.getScheduleFrom().name()),
        "calendar": {"name": str(calendar.getName()), "type": str(calendar.getType().name())},
        "tasks": [task(own) for own in project.getTasks()],
        "resources": [resource(own) for own in project.getResources()],
        "assignments": [assignment(own) for own in project.getResourceAssignments() if own.getResource()],
    }


def quickest_reading(mpxj: Java, path: str) -> float:
    def once() -> float:
        began = time.perf_counter()
        mpxj.primavera.PrimaveraXERFileReader().readAll(path)
        return time.perf_counter() - began

    return min(once() for _ in range(30))


def main() -> None:
    mpxj = start_java()
    if sys.argv[1] == "time":
        print(quickest_reading(mpxj, sys.argv[2]))
        return
    for line in sys.stdin:
        asked = json.loads(line)
        cpm = {task["id"]: task for task in asked.get("cpm") or []}
        project = read(mpxj, asked["path"], asked.get("project"))
        found = details(mpxj, project) if "details" in asked else describe(mpxj, project, asked["start"], cpm)
        print(json.dumps(found), flush=True)


if __name__ == "__main__":
    main()

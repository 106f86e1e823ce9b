"""Input just past each limit, refused under a cap of 1 GB. Usage: python3 benches/limits.py ELBOWROOM"""

import io
import resource
import subprocess
import sys
import tempfile
import time
import zipfile
from collections.abc import Callable, Iterable

CAP = 10**9
MIB = 1 << 20
XER_TASK = "%T\tTASK\n%F\ttask_id\tproj_id\ttask_code\n"
XER = "ERMHDR\t8.0\n%T\tPROJECT\n%F\tproj_id\tplan_start_date\n%R\t1\t2027-03-01 08:00\n" + XER_TASK
TASKS, WORKSPACES, LINKS, DEPTH = range(1_000_001), range(200_001), range(5_000_001), range(66)


def project(**lists: Iterable[str]) -> str:
    return "{" + ",".join(f'"{name}":[{",".join(items)}]' for name, items in lists.items()) + "}"


def tasks(count: int) -> Iterable[str]:
    return (f'{{"id":"{n}","duration":1}}' for n in range(count))


def zipped() -> bytes:
    packed = io.BytesIO()
    with zipfile.ZipFile(packed, "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("plan.xer", XER + " " * 256 * MIB)
    return packed.getvalue()


CASES: dict[str, Callable[[], str | bytes]] = {
    "file": lambda: "{" + " " * 256 * MIB + "}",
    "file, unpacked": zipped,
    "tasks, project": lambda: project(tasks=tasks(len(TASKS))),
    "tasks, XER": lambda: XER + "".join(f"%R\t{n}\t1\tA{n}\n" for n in TASKS) + "%E\n",
    "tasks, MS Project": lambda: "<Project><StartDate>2027-03-01T08:00:00</StartDate><Tasks>"
    + "".join(f"<Task><UID>{n + 1}</UID><Name>a</Name><OutlineLevel>1</OutlineLevel></Task>" for n in TASKS)
    + "</Tasks></Project>",
    "tasks, P6 XML": lambda: "<APIBusinessObjects><Project><ObjectId>1</ObjectId>"
    + "<PlannedStartDate>2027-03-01T08:00:00</PlannedStartDate>"
    + "".join(f"<Activity><ObjectId>{n}</ObjectId><Id>A{n}</Id></Activity>" for n in TASKS)
    + "</Project></APIBusinessObjects>",
    "tasks, CSV": lambda: "Name,Duration\n" + "".join(f"Task {n},1\n" for n in TASKS),
    "tasks, Patterson": lambda: f"{len(TASKS) + 2} 1\n1\n" + "1 0 0\n" * (len(TASKS) + 2),
    "workspaces": lambda: project(workspaces=(f'{{"id":"{n}"}}' for n in WORKSPACES), tasks=[]),
    "links, project": lambda: project(
        tasks=tasks(5001), links=(f'{{"from":"{n // 2500}","to":"{2501 + n % 2500}"}}' for n in LINKS)
    ),
    "links, XER": lambda: XER
    + "".join(f"%R\t{n}\t1\tA{n}\n" for n in range(5001))
    + "%T\tTASKPRED\n%F\ttask_id\tpred_task_id\tpred_type\n"
    + "".join(f"%R\t{2501 + n % 2500}\t{n // 2500}\tPR_FS\n" for n in LINKS)
    + "%E\n",
    "nesting, JSON": lambda: '{"tasks":' + "[" * 10**7,
    "nesting, XML": lambda: "<Project>" + "<a>" * 10**7,
    "nesting, outline": lambda: project(
        summaries=(f'{{"id":"s{n}"' + (f',"parent":"s{n - 1}"}}' if n else "}") for n in DEPTH), tasks=[]
    ),
    "nesting, references": lambda: project(
        workspaces=(
            f'{{"id":"{n}","shape":'
            + (f'{{"workspace":"{n - 1}"}}}}' if n else '{"box":{"min":[0,0,0],"max":[1,1,1]}}}')
            for n in DEPTH
        ),
        tasks=[],
    ),
    "horizon, periods": lambda: project(tasks=[f'{{"id":"a","duration":{2**31 + 1}}}']),
    "horizon, years": lambda: '{"start":"2027-03-01T08:00","tasks":[{"id":"a","duration":"60000d"}]}',
}


def capped() -> None:
    resource.setrlimit(resource.RLIMIT_AS, (CAP, CAP))


def is_refused(name: str, content: str | bytes) -> bool:
    with tempfile.NamedTemporaryFile() as file:
        file.write(content.encode() if isinstance(content, str) else content)
        file.flush()
        began = time.perf_counter()
        command = [sys.argv[1], "solve", file.name, "--rule", "lft"]
        run = subprocess.run(command, capture_output=True, text=True, preexec_fn=capped, check=False)
    seconds, is_named = time.perf_counter() - began, run.returncode == 2 and "limit" in run.stderr
    print(f"{name:22}{seconds:5.2f} s (target: under 5)", "" if is_named else f"NOT REFUSED: {run.stderr[:200]}")
    return is_named


outcomes = [is_refused(name, make()) for name, make in CASES.items()]
sys.exit(0 if all(outcomes) else 1)

"""Many clients at once, and a backlog."""

import json
import random
import time
from collections import defaultdict
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass, field
from functools import partial

from benchmarks.speed.laboratory import Laboratory
from tests.system.recorders import Recorder

DASHBOARDS, WRITERS, SECONDS = 50, 8, 60
BACKLOG = 2000


@dataclass
class SetLoadView:
    took_s: defaultdict[str, list[float]] = field(default_factory=lambda: defaultdict(list))
    errors: list[object] = field(default_factory=list)
    memory_mb: list[float] = field(default_factory=list)
    """Every 10 s."""


def load(lab: Laboratory) -> SetLoadView:
    """Each client pauses for a second between requests. Dashboards watch the writers' studies."""
    found, writers = SetLoadView(), [Recorder(lab.api) for _ in range(WRITERS)]
    steps = [partial(_write, each, found) for each in writers]
    steps += [_watcher(lab, writers[n % WRITERS].study, found) for n in range(DASHBOARDS)]
    end = time.monotonic() + SECONDS

    def repeat(step: Callable[[], None]) -> None:
        time.sleep(random.random())  # noqa: S311
        while time.monotonic() < end:
            try:
                step()
            except (OSError, AssertionError) as error:
                found.errors.append(error)
            time.sleep(1)

    with ThreadPoolExecutor(len(steps)) as pool:
        runs = [pool.submit(repeat, step) for step in steps]
        for _ in range(SECONDS // 10):
            time.sleep(10)
            found.memory_mb.append(lab.web_memory_mb())
    for run in runs:
        run.result()
    for each in writers:
        each.check()
    return found


def _write(writer: Recorder, found: SetLoadView) -> None:
    began = time.perf_counter()
    if (status := writer.send_next()) != 201:
        found.errors.append(status)
    found.took_s["record a cycle"].append(time.perf_counter() - began)


def _watcher(lab: Laboratory, study: int, found: SetLoadView) -> partial[None]:
    browser = lab.browser()

    def poll(seen: list[str]) -> None:
        answer = browser.ask(f"/studies/{study}/live/?seen={seen[0]}")
        if answer.status == 200:
            seen[0] = json.loads(answer.body)["version"]
        elif answer.status != 204:
            found.errors.append(answer.status)
        found.took_s["poll"].append(answer.took_s)

    return partial(poll, [""])


def memory_after_reports_mb(lab: Laboratory) -> float:
    """The libraries that draw and typeset load at the first report."""
    browser = lab.browser()
    for _ in range(20):
        browser.expect(200, "/studies/1/report.pdf")
    return lab.web_memory_mb()


def drain_s(lab: Laboratory, *, workers: int) -> float:
    """From the first stored evaluation to the last. Beat's sweep finds the backlog by itself."""
    lab.start_workers(workers)
    before = lab.value("SELECT max(id) FROM studies_storedevaluation")
    lab.database.execute(
        "UPDATE studies_study SET revision = revision + 1 "
        "WHERE id IN (SELECT id FROM studies_study ORDER BY id LIMIT %s)",
        [BACKLOG],
    )
    while lab.backlog():
        time.sleep(2)
    span = "extract(epoch FROM max(computed_at) - min(computed_at))"
    return float(lab.value(f"SELECT {span} FROM studies_storedevaluation WHERE id > %s", before))  # noqa: S608

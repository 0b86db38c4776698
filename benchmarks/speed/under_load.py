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

DASHBOARDS = 50
WRITERS = 8
SECONDS = 60
BACKLOG = 2000


@dataclass
class LoadResult:
    took_s: defaultdict[str, list[float]] = field(default_factory=lambda: defaultdict(list))
    errors: list[object] = field(default_factory=list)
    memory_mb: list[float] = field(default_factory=list)
    """The size of the web process, sampled every 10 s."""


def load(lab: Laboratory) -> LoadResult:
    """Run writers, and dashboards that watch their studies, each pausing 1 s between requests."""
    result = LoadResult()
    writers = [Recorder(lab.api) for _ in range(WRITERS)]
    steps = [partial(_write, each, result) for each in writers]
    steps += [_watcher(lab, writers[n % WRITERS].study, result) for n in range(DASHBOARDS)]
    end = time.monotonic() + SECONDS

    def repeat(step: Callable[[], None]) -> None:
        time.sleep(random.random())  # noqa: S311
        while time.monotonic() < end:
            try:
                step()
            except (OSError, AssertionError) as error:
                result.errors.append(error)
            time.sleep(1)

    with ThreadPoolExecutor(len(steps)) as pool:
        runs = [pool.submit(repeat, step) for step in steps]
        for _ in range(SECONDS // 10):
            time.sleep(10)
            result.memory_mb.append(lab.web_memory_mb())
    for run in runs:
        run.result()
    for each in writers:
        each.check()
    return result


def _write(writer: Recorder, result: LoadResult) -> None:
    began = time.perf_counter()
    if (status := writer.send_next()) != 201:
        result.errors.append(status)
    result.took_s["record a cycle"].append(time.perf_counter() - began)


def _watcher(lab: Laboratory, study: int, result: LoadResult) -> partial[None]:
    browser = lab.browser()

    def poll(seen: list[str]) -> None:
        answer = browser.ask(f"/studies/{study}/live/?seen={seen[0]}")
        if answer.status == 200:
            seen[0] = json.loads(answer.body)["version"]
        elif answer.status != 204:
            result.errors.append(answer.status)
        result.took_s["poll"].append(answer.took_s)

    return partial(poll, [""])


def memory_after_reports_mb(lab: Laboratory) -> float:
    """Return the web process's size after 20 reports, which load the PDF libraries."""
    browser = lab.browser()
    for _ in range(20):
        browser.expect(200, "/studies/1/report.pdf")
    return lab.web_memory_mb()


def drain_s(lab: Laboratory, *, workers: int) -> float:
    """Time the backlog of an upgrade, from its first stored evaluation to its last."""
    lab.start_workers(workers)
    before = lab.value("SELECT max(id) FROM studies_storedevaluation")
    lab.database.execute(
        "UPDATE studies_storedevaluation SET program_version = %(old)s::text, "
        "document = jsonb_set(document, '{program_version}', to_jsonb(%(old)s::text)) "
        "WHERE id IN (SELECT evaluation_id FROM studies_study ORDER BY id LIMIT %(most)s)",
        {"old": f"0.0.{workers}", "most": BACKLOG},
    )
    while lab.backlog():
        time.sleep(2)
    span = "extract(epoch FROM max(computed_at) - min(computed_at))"
    return float(lab.value(f"SELECT {span} FROM studies_storedevaluation WHERE id > %s", before))  # noqa: S608

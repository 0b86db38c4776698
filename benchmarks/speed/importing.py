"""Saving cycles on SQLite while a large file is imported."""

import random
import time
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing
from pathlib import Path
from statistics import median
from tempfile import TemporaryDirectory
from typing import Any, NamedTuple

import requests

from tests.system.recorders import Recorder
from tests.system.site import Site
from tests.wire import BATCH


class Result(NamedTuple):
    name: str
    import_s: float
    usual_s: float
    slowest_s: float
    errors: int


def cycle_log(*, cycles: int) -> str:
    """Return four sets of 50 specimens, which fail in the last 25 cycles."""
    rows = (
        f"{c},{n},{hours},{2 if n > cycles - 25 else 0},50"
        for c, hours in {200: 96, 220: 24, 240: 8, 260: 2}.items()
        for n in range(1, cycles + 1)
    )
    return "\n".join(["temperature_c,cycle,hours,failed,specimens", *rows])


def life_table() -> str:
    """Return 48 sets of 500 lives."""
    rng = random.Random(1)  # noqa: S311
    rows = (
        f"{c},{20_000 * 2 ** ((190 - c) / 10) * rng.lognormvariate(0, 0.2):.1f}"
        for c in range(205, 253)
        for _ in range(500)
    )
    return "\n".join(["temperature_c,time_h", *rows])


FILES = {
    "24 000 proof-test results": cycle_log(cycles=132),
    "50 000 proof-test results": cycle_log(cycles=250),
    "24 000 lives in 48 sets": life_table(),
}


def results() -> Iterator[Result]:
    with TemporaryDirectory() as folder, closing(Site(Path(folder))) as site:
        site.serve()
        api = site.api()
        for name, content in FILES.items():
            yield _measure(api, name, content)
        site.stop()
        site.processes.clear()


def _measure(api: Any, name: str, content: str) -> Result:
    recorder = Recorder(api)
    usual_s = median(_save(recorder)[0] for _ in range(30))
    form = {"title": name, "wire_batch": api.create("wire-batches/", code=name, **BATCH)}
    options = {"data": form, "files": {"file": ("large.csv", content)}, **api.options}
    saves = []
    began = time.perf_counter()
    with ThreadPoolExecutor(1) as pool:
        importing = pool.submit(requests.post, f"{api.url}/imports/", **options)
        while not importing.done():
            saves.append(_save(recorder))
            time.sleep(0.2)
    import_s = time.perf_counter() - began
    if (answer := importing.result()).status_code != 201:
        raise RuntimeError(answer.text)
    recorder.check()
    errors = sum(status != 201 for _, status in saves)
    return Result(name, import_s, usual_s, max(took_s for took_s, _ in saves), errors)


def _save(recorder: Any) -> tuple[float, int]:
    began = time.perf_counter()
    status = recorder.send_next()
    return time.perf_counter() - began, status

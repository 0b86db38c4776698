"""Timing one request at a time. The laboratories and routes take turns, in shuffled order."""

import json
import random
import time
from collections import defaultdict
from collections.abc import Sequence
from datetime import UTC, datetime
from statistics import median
from uuid import uuid4

from benchmarks.speed.laboratory import Client, Laboratory
from benchmarks.speed.programme import CYCLE_H, SPECIMENS, simulate

ROUNDS = 300
WARM_UP = 30
STUDIES = 5
Samples = defaultdict[tuple[str, int], list[float]]
Medians = dict[tuple[str, int], float]
"""Median times in seconds, by measure and by the laboratory's size."""

_DELAY = """SELECT extract(epoch FROM pg_xact_commit_timestamp(s.xmin)
        - pg_xact_commit_timestamp(c.xmin))
    FROM proof_cycle c LEFT JOIN studies_study s ON s.evaluated_revision = s.revision
        AND s.id = %s
    WHERE c.id = %s"""


def reading(labs: Sequence[Laboratory]) -> Medians:
    return _in_turn([(lab.studies, *each) for lab in labs for each in _reads(lab)])


def reading_when_crowded(lab: Laboratory) -> Medians:
    study, browser = lab.study_titled("Long study"), lab.browser()
    paths = {
        "bare page": "/bare/",
        "Today, 200 running sets": "/today/",
        "history of a long study": f"/studies/{study}/history/",
    }
    return _in_turn([(lab.studies, name, browser, 200, path) for name, path in paths.items()])


def _in_turn(requests: list[tuple[int, str, Client, int, str]]) -> Medians:
    samples: Samples = defaultdict(list)
    for _ in range(WARM_UP + ROUNDS):
        random.shuffle(requests)
        for size, name, client, status, path in requests:
            samples[name, size].append(client.expect(status, path).took_s)
    return _medians(samples)


def _reads(lab: Laboratory) -> list[tuple[str, Client, int, str]]:
    study, browser = lab.oldest_running_study, lab.browser()
    live = f"/studies/{study}/live/"
    version = json.loads(browser.expect(200, live).body)["version"]
    return [
        ("bare page", browser, 200, "/bare/"),
        ("register", browser, 200, "/"),
        ("register, searched and sorted", browser, 200, "/?q=polyester&result=passed&sort=-ended"),
        ("Today, 40 running sets", browser, 200, "/today/"),
        ("study page", browser, 200, f"/studies/{study}/"),
        ("evaluation JSON", lab.api_client(), 200, f"/api/v1/studies/{study}/evaluation/"),
        ("poll", browser, 204, f"{live}?seen={version}"),
    ]


def writing(labs: Sequence[Laboratory]) -> Medians:
    """Time the recording of whole studies, cycle by cycle."""
    samples: Samples = defaultdict(list)
    clients = {lab: lab.api_client() for lab in labs}
    for seed in range(STUDIES):
        studies = {lab: _create_study(lab) for lab in labs}
        for test in simulate(seed, datetime.now(UTC)):
            hours = CYCLE_H[int(test.temperature_c)]
            entry = {"number": test.number, "hours": hours, "failed": test.failed}
            for lab, (study, sets) in studies.items():
                path = f"/api/v1/sets/{sets[test.temperature_c]}/cycles/"
                for name, took_s in _write(lab, clients[lab], study, path, entry).items():
                    samples[name, lab.studies].append(took_s)
    return _medians(samples)


def _create_study(lab: Laboratory) -> tuple[int, dict[float, int]]:
    study = lab.api.study()
    sets = {
        float(c): lab.api.create("sets/", study=study, temperature_c=c, specimens=SPECIMENS)
        for c in CYCLE_H
    }
    lab.wait_for_evaluations()
    return study, sets


def _write(
    lab: Laboratory, client: Client, study: int, path: str, entry: object
) -> dict[str, float]:
    # The first request after a pause is the slower for it, and would flatter the ratio.
    bare = [client.expect(201, "/bare/rows/", {"name": uuid4().hex}) for _ in range(2)][-1]
    saved = client.expect(201, path, entry)
    while (delay_s := lab.value(_DELAY, study, json.loads(saved.body)["id"])) is None:
        time.sleep(0.03)
    calculation_s = lab.ask_worker("time_calculation", study)
    began = time.perf_counter()
    lab.ask_worker("empty")
    return {
        "bare insert": bare.took_s,
        "record a cycle": saved.took_s,
        "calculation and empty task": calculation_s + time.perf_counter() - began,
        "cycle to evaluation": float(delay_s),
    }


def _medians(samples: Samples) -> Medians:
    return {key: median(values[WARM_UP:]) for key, values in samples.items()}

"""Clients that record cycles, and remember which of them the server acknowledged."""

import threading
import time
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager

import pytest
import requests

from endurance import AgedSet, Cycle, evaluate_wire

SPECIMENS, CYCLES = 21, 60
CYCLE_H = {200: 300, 220: 80, 240: 24}


def failed_in(number):
    return [] if number % 3 else [number // 3]


class Recorder:
    """It sends a cycle until that is acknowledged, and never again after."""

    def __init__(self, api):
        self.api, self.total = api, 0
        self.begin_study()

    def begin_study(self):
        self.study, self.acknowledged = self.api.study(), 0
        self.sets = {
            c: self.api.create("sets/", study=self.study, temperature_c=c, specimens=SPECIMENS)
            for c in CYCLE_H
        }
        self.plan = [(c, number) for number in range(1, CYCLES + 1) for c in CYCLE_H]

    def send_next(self):
        """The answer's status, or None if there was none."""
        c, number = self.plan[self.acknowledged]
        try:
            status = self.api.cycle(self.sets[c], number, failed_in(number), CYCLE_H[c]).status_code
        except requests.RequestException:
            return None
        assert status in {200, 201, 503}, status
        self.acknowledged += status < 300
        self.total += status < 300
        return status

    def run(self, stop):
        while not stop.is_set() and self.acknowledged < len(self.plan):
            if self.send_next() in {None, 503}:
                time.sleep(0.05)

    def check(self):
        stored = {
            c: self.api.get(f"sets/{pk}/cycles/?page_size=200")["results"]
            for c, pk in self.sets.items()
        }
        found = sorted((each["number"], c) for c, cycles in stored.items() for each in cycles)
        # The one that was on its way at the fault may be there too.
        assert len(found) in {self.acknowledged, self.acknowledged + 1}
        assert found == [(number, c) for c, number in self.plan[: len(found)]]
        for c, cycles in stored.items():
            for each in cycles:
                survivors = list(range(each["number"] // 3 + 1, SPECIMENS + 1))
                whole = (CYCLE_H[c], failed_in(each["number"]), survivors)
                assert (each["hours"], each["failed"], each["passed"]) == whole
            if cycles:
                assert self.api.get(f"cycles/{cycles[-1]['id']}/history/")["count"] == 1
        self._check_evaluation({c: len(cycles) for c, cycles in stored.items()})
        if self.acknowledged > len(self.plan) - 40:
            self.begin_study()

    def _check_evaluation(self, cycles_run):
        sets = [
            AgedSet.from_cycles(
                temperature_c=c,
                specimens=SPECIMENS,
                cycles=[Cycle(hours=CYCLE_H[c], failed=failed_in(n + 1)) for n in range(cycles)],
            )
            for c, cycles in cycles_run.items()
        ]
        fresh, stored = evaluate_wire(sets).as_document(), self.api.fresh_evaluation(self.study)
        assert stored["ti"] == pytest.approx(fresh["ti"])
        for name in ("cycles_run", "failed", "time_to_failure_h"):
            assert [each[name] for each in stored["sets"]] == [each[name] for each in fresh["sets"]]


@contextmanager
def recording(recorders):
    stop = threading.Event()
    with ThreadPoolExecutor(len(recorders)) as pool:
        runs = [pool.submit(each.run, stop) for each in recorders]
        try:
            yield
        finally:
            stop.set()
    for each in runs:
        each.result()

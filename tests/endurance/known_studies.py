"""Simulated studies, with their TI calculated apart from the product."""

import math
import statistics
from dataclasses import dataclass


@dataclass
class KnownSet:
    temperature_c: int
    cycle_h: int
    failed_in: list
    """Each specimen's cycle of failure, or None for a survivor."""

    @property
    def cycles(self):
        return max(filter(None, self.failed_in))

    def life_h(self, failed_in):
        return self.cycle_h * (failed_in - 0.5 if failed_in else self.cycles)


def known_study(rng):
    size = rng.choice([7, 9, 11])
    first_c = rng.choice([180, 200, 220])
    sets = []
    for n, cycle_h in enumerate([672, 168, 48, 24][: rng.choice([3, 3, 4])]):
        failed_in = [rng.randint(6, 14) for _ in range(size)]
        if not n and rng.random() < 0.4:
            median = sorted(failed_in)[size // 2]
            failed_in = [each if each <= median else None for each in failed_in]
        sets.append(KnownSet(first_c + 20 * n, cycle_h, failed_in))
    return sets


def known_ti(sets):
    """By the medians and a least-squares line, with the standard's 273 K for 0 °C."""
    x = [1 / (each.temperature_c + 273) for each in sets]
    medians = [
        sorted(each.failed_in, key=lambda n: n or 99)[len(each.failed_in) // 2] for each in sets
    ]
    y = [math.log10(each.life_h(median)) for each, median in zip(sets, medians, strict=True)]
    slope, intercept = statistics.linear_regression(x, y)
    return slope / (math.log10(20_000) - intercept) - 273

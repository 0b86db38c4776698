"""From the lives of a set's specimens to the set's time to failure (IEC 60172, 8.2)."""

import statistics
from collections.abc import Sequence
from dataclasses import dataclass
from enum import StrEnum

from endurance.lives import Life


class Estimator(StrEnum):
    MEDIAN = "median"
    LOG_MEAN = "log-mean"

    @property
    def label(self) -> str:
        return "median" if self is Estimator.MEDIAN else "logarithmic mean"

    def failures_needed(self, specimens: int) -> int:
        return specimens // 2 + 1 if self is Estimator.MEDIAN else specimens


@dataclass(frozen=True, kw_only=True)
class Estimate:
    """A set's time and cycles to failure if `final`, and otherwise the least they can be."""

    hours: float
    cycles: float | None
    final: bool


def estimate(lives: Sequence[Life], estimator: Estimator) -> Estimate:
    if not lives:
        return Estimate(hours=0, cycles=None, final=False)
    times = [life.hours for life in lives]
    # The earliest that a survivor can fail is in its next cycle.
    cycles = [
        life.cycles if life.failed else life.cycles + 1 for life in lives if life.cycles is not None
    ]
    if estimator is Estimator.MEDIAN:
        hours = statistics.median(times)
        typical_cycles = statistics.median(cycles) if cycles else None
    else:
        hours = statistics.geometric_mean(times) if min(times) > 0 else 0
        typical_cycles = statistics.fmean(cycles) if cycles else None
    # A survivor with fewer hours than the deciding failure could still fail before it.
    earliest_first = sorted(lives, key=lambda life: (life.hours, not life.failed))
    deciding = earliest_first[: estimator.failures_needed(len(lives))]
    return Estimate(
        hours=round(hours, 9), cycles=typical_cycles, final=all(life.failed for life in deciding)
    )

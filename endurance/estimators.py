"""From the lives of a set's specimens to the set's time to failure (IEC 60172, 8.2)."""

import statistics
from collections.abc import Sequence
from dataclasses import dataclass
from enum import StrEnum

from endurance.lives import Life


class Estimator(StrEnum):
    """The way in which a set's time to failure is taken from its specimens' failure times."""

    MEDIAN = "median"
    LOG_MEAN = "log-mean"

    @property
    def label(self) -> str:
        """The estimator's name as it stands in a sentence."""
        return "median" if self is Estimator.MEDIAN else "logarithmic mean"

    def failures_needed(self, specimens: int) -> int:
        """Return how many of n specimens must fail before the set has a time to failure.

        The median needs n // 2 + 1, and the logarithmic mean all n (IEC 60172, 8.2).
        """
        return specimens // 2 + 1 if self is Estimator.MEDIAN else specimens


@dataclass(frozen=True, kw_only=True)
class Estimate:
    """A set's hours and cycles to failure if `final`, and otherwise the least they can be."""

    hours: float
    cycles: float | None
    final: bool


def estimate(lives: Sequence[Life], estimator: Estimator) -> Estimate:
    """Return a set's time to failure in hours, and its cycles to failure (IEC 60172, 8.2).

        median:            t[(n + 1)/2] for odd n, and (t[n/2] + t[n/2 + 1]) / 2 for even n
        logarithmic mean:  exp(Σ ln t / n)

    Survivors enter with their hours so far, which gives a lower bound until the estimate is final.
    The cycles are the median of the cycle numbers or, with the logarithmic mean, their arithmetic
    mean; the standard leaves that choice open.
    """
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

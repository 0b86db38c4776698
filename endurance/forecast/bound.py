"""What the final TI cannot fall below. This needs no model, only the hours so far.

At x = 1/K the final line is Σ w·y, where y is each set's ln(time to failure) and

    w = p · (1 + (x − x̄) · (x_set − x̄) / Σ p · (x_set − x̄)²)

with p the set's share of the line's points. An unfinished set's y can only rise. So where every
such set has a positive w, the line through the hours so far lies below the final one.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Self

import numpy as np

from endurance.arrays import Array
from endurance.errors import NoResultError
from endurance.estimators import Estimator
from endurance.forecast.final_line import Basis
from endurance.forecast.simulation import joined, time_to_failure_h
from endurance.line import fit_line, reciprocal_kelvin, within_reach
from endurance.results import SetResult
from endurance.wording import celsius, series

# Rounding must never lift the bound over a final TI that equals it.
_MARGIN_K = 1e-6
_MOST_TESTS = 400


@dataclass(frozen=True)
class LeastLine:
    """The line through each finished set's time to failure, and each other one's least."""

    results: Sequence[SetResult]
    counts: Sequence[int]
    """The number of points that each set will have in the final line."""
    index_h: float

    @classmethod
    def of(
        cls, results: Sequence[SetResult], basis: Basis, estimator: Estimator, index_h: float
    ) -> Self:
        """Return the line, or raise a `NoResultError` that says why nothing is certain."""
        unfinished = [each for each in results if each.time_to_failure_h is None]
        if len({each.temperature_c for each in results}) < 2:
            raise NoResultError("A line needs sets at two temperatures.")
        if not all(each.failures_needed for each in results):
            raise NoResultError("A destructive test's curves can move either way until it ends.")
        if basis is not Basis.SETS and estimator is Estimator.MEDIAN:
            raise NoResultError(
                "This line depends on how many specimens fail before each set is stopped, so it "
                "can move either way until the end."
            )
        if fresh := [each for each in unfinished if not each.time_at_least_h]:
            raise NoResultError(f"A set has no hours on record yet, at {_named(fresh)}.")
        counts = [1 if basis is Basis.SETS else each.specimens for each in results]
        return cls(results, counts, index_h)

    def ti_at_least(self) -> float:
        """Return the bound in °C, or raise a `NoResultError` that says what it waits for."""
        points = [
            (each.temperature_c, _least_h(each))
            for each, count in zip(self.results, self.counts, strict=True)
            for _ in range(count)
        ]
        line = fit_line(points)
        temperatures_c = [each.temperature_c for each in self.results]
        ti = within_reach(line.temperature_c(self.index_h) if line else None, temperatures_c)
        # Without a TI of its own, the line is judged where one would be expected.
        if against := self._pulling_down(min(temperatures_c) if ti is None else ti):
            raise NoResultError(
                f"A longer life at {_named(against)} would lower the TI, so "
                f"{'those sets' if len(against) > 1 else 'that set'} must finish first."
            )
        if ti is None:
            raise NoResultError("The cooler sets have not yet outlasted the hotter ones by enough.")
        return ti - _MARGIN_K

    def life_needed(self, class_c: float) -> tuple[SetResult, float] | None:
        """Return the coolest unfinished set, and the life in hours that makes a class certain.

        The other unfinished sets count with their hours so far. None means that no life would do.
        """
        place = next(n for n, each in enumerate(self.results) if each.time_to_failure_h is None)
        weights = self._weights(class_c + _MARGIN_K)
        if self._pulling_down(class_c):
            return None
        logs = np.log([_least_h(each) for each in self.results])
        log_h = logs[place] + (math.log(self.index_h) - weights @ logs) / weights[place]
        if not logs[place] < log_h < math.log(100 * self.index_h):
            return None
        return self.results[place], math.exp(log_h)

    def _weights(self, temperature_c: float) -> Array:
        shares = np.array(self.counts) / sum(self.counts)
        x = np.array([reciprocal_kelvin(each.temperature_c) for each in self.results])
        at, apart = reciprocal_kelvin(temperature_c) - shares @ x, x - shares @ x
        return np.asarray(shares * (1 + at * apart / (shares @ apart**2)))

    def _pulling_down(self, temperature_c: float) -> list[SetResult]:
        """List the unfinished sets whose longer life would not raise the line at a temperature."""
        pairs = zip(self.results, self._weights(temperature_c), strict=True)
        return [each for each, weight in pairs if each.time_to_failure_h is None and weight <= 0]


def hours_until_known(
    result: SetResult, life_h: float, estimator: Estimator, cycle_h: float | None
) -> float | None:
    """Return the further hours after which a set is known to last `life_h`, if no more fail."""
    further_h = (cycle_h or 2 * life_h / _MOST_TESTS) * np.arange(1, _MOST_TESTS + 1)
    survivors_h = np.repeat(result.aged_h + further_h[:, None], len(result.survivors), axis=1)
    lives_h = joined([each.time_h for each in result.failures], survivors_h)
    enough = further_h[time_to_failure_h(lives_h, estimator) >= life_h]
    return float(enough[0]) if enough.size else None


def _least_h(result: SetResult) -> float:
    return result.time_to_failure_h or result.time_at_least_h or 0


def _named(results: Sequence[SetResult]) -> str:
    return series(dict.fromkeys(celsius(each.temperature_c) for each in results))

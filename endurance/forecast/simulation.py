"""The rest of an unfinished set's test, once for each draw of its distribution of lives."""

from dataclasses import dataclass

import numpy as np

from endurance.arrays import Array, Indices
from endurance.estimators import Estimator
from endurance.forecast.posterior import SetDraws
from endurance.forecast.scatter import draw_beyond
from endurance.lives import AgedSet
from endurance.material.destructive import WINDOW
from endurance.results import SetResult

_MAX_LOG_H = 25


@dataclass(frozen=True, kw_only=True)
class SimulatedSet:
    """The end of one unfinished set. Each array has a row for each draw."""

    specimen_set: AgedSet
    result: SetResult
    lives_h: Array
    """The failure times of all its specimens, shortest first, were it never stopped."""
    failed: Indices
    """The number of specimens that have failed when it has its time to failure, and stops."""
    time_h: Array
    cycles: Array | None
    remaining_h: Array


def simulate_set(
    specimen_set: AgedSet,
    result: SetResult,
    estimator: Estimator,
    draws: SetDraws,
    rng: np.random.Generator,
) -> SimulatedSet:
    """Give each survivor a life beyond its hours so far, and test the set at its planned cycles.

    A proof-tested life is moved to the middle of its cycle (IEC 60172, 8.1).
    """
    survived_h = np.sort([each.time_h for each in result.survivors])
    drawn_h = _draw_lives_h(survived_h, draws, rng)
    found_after_h = _found_after_h(drawn_h, specimen_set, result)
    cycle_h = specimen_set.planned_cycle_h
    cycles = None
    if cycle_h:
        known = [each.cycle or 0 for each in result.failures]
        further = np.rint(found_after_h / cycle_h)
        cycles = _average(joined(known, result.cycles_run + further), estimator)
        if specimen_set.proof_tested:
            drawn_h = result.aged_h + found_after_h - cycle_h / 2
    lives_h = joined([each.time_h for each in result.failures], drawn_h)
    # The set ends when all up to its deciding failure are known, and so are any tied with that.
    deciding_h = lives_h[:, result.failures_needed - 1, None]
    last = np.maximum((drawn_h <= deciding_h).sum(axis=1, keepdims=True), 1) - 1
    remaining_h = np.take_along_axis(found_after_h, last, axis=1)
    return SimulatedSet(
        specimen_set=specimen_set,
        result=result,
        lives_h=lives_h,
        failed=result.failed + (found_after_h <= remaining_h).sum(axis=1),
        time_h=time_to_failure_h(lives_h, estimator),
        cycles=cycles,
        remaining_h=remaining_h[:, 0],
    )


def simulate_destructive_set(
    specimen_set: AgedSet,
    result: SetResult,
    fitted_values: int,
    draws: SetDraws,
    rng: np.random.Generator,
) -> SimulatedSet:
    """Draw the supposed times of the values that the set's curve will be fitted to.

    The set's time is their logarithmic mean, and it ends with the first group after that. The
    curve's slope is uncertain too, so its groups are taken to tell no more than one of them would.
    """
    group_h = _draw_lives_h(np.zeros(max(fitted_values // WINDOW, 1)), draws, rng)
    lives_h = np.repeat(group_h, WINDOW, axis=1)
    time_h = time_to_failure_h(lives_h, Estimator.LOG_MEAN)
    return SimulatedSet(
        specimen_set=specimen_set,
        result=result,
        lives_h=lives_h,
        failed=np.full(len(time_h), lives_h.shape[1]),
        time_h=time_h,
        cycles=None,
        remaining_h=_found_after_h(time_h, specimen_set, result),
    )


def joined(known: list[float] | list[int], drawn: Array) -> Array:
    """Return the known values together with each row of drawn ones, in rising order."""
    return np.sort(np.hstack([np.broadcast_to(known, (len(drawn), len(known))), drawn]), axis=1)


def time_to_failure_h(lives_h: Array, estimator: Estimator) -> Array:
    """Return the median or the logarithmic mean of each row of lives, given in rising order."""
    if estimator is Estimator.MEDIAN:
        return _average(lives_h, estimator)
    return np.exp(_average(np.log(lives_h), estimator))


def _average(ordered: Array, estimator: Estimator) -> Array:
    size = ordered.shape[1]
    middle = ordered[:, (size - 1) // 2 : size // 2 + 1]
    return np.asarray((middle if estimator is Estimator.MEDIAN else ordered).mean(axis=1))


def _draw_lives_h(survived_h: Array, draws: SetDraws, rng: np.random.Generator) -> Array:
    """Draw a life for each survivor. Each row is in rising order."""
    log_median, sigma = draws.log_median[:, None], draws.sigma[:, None]
    with np.errstate(divide="ignore"):
        z = draw_beyond((np.log(survived_h) - log_median) / sigma, draws.shapes, rng)
    return np.exp(np.clip(log_median + sigma * np.sort(z, axis=1), -_MAX_LOG_H, _MAX_LOG_H))


def _found_after_h(lives_h: Array, specimen_set: AgedSet, result: SetResult) -> Array:
    """Return the further hours in the oven until each life is found to have ended."""
    left_h = np.maximum(lives_h - result.aged_h, 0)
    cycle_h = specimen_set.planned_cycle_h
    return np.maximum(np.ceil(left_h / cycle_h), 1) * cycle_h if cycle_h else left_h

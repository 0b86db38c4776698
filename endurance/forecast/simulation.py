"""Simulating the rest of a study many times, each with a line that the data so far allows."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from scipy import special

from endurance.arrays import Array
from endurance.estimators import Estimator
from endurance.likelihood.model import Model
from endurance.line import KELVIN_OFFSET, exact_reciprocal_kelvin, reciprocal_kelvin
from endurance.lives import AgedSet
from endurance.results import SetResult
from endurance.thermal.fit import set_points

DRAWS = 1000
_MAX_DRAWN_LIVES = 2_000_000
_MAX_LOG_H = 25


@dataclass(frozen=True, kw_only=True)
class SimulatedSet:
    """One unfinished set's time to failure, cycles and remaining hours, in each draw."""

    specimen_set: AgedSet
    result: SetResult
    time_h: Array
    cycles: Array | None
    remaining_h: Array


def simulate(
    sets: Sequence[AgedSet], results: Sequence[SetResult], model: Model, estimator: Estimator
) -> list[SimulatedSet]:
    """Simulate the end of each unfinished set, up to 1000 times, from a lognormal fit.

    Each draw takes its parameters from N(theta, covariance), and each survivor's life from the
    lognormal distribution above its hours so far. A proof-tested life is moved to the middle of its
    cycle (IEC 60172, 8.1). The simulation itself is part of no standard.
    """
    # Seeded, so that the same data always gives the same forecast.
    rng = np.random.default_rng(60172)
    draws = min(
        DRAWS, max(100, _MAX_DRAWN_LIVES // sum(len(specimen_set.lives) for specimen_set in sets))
    )
    thetas = _draw_parameters(model, rng, draws)
    simulated_sets = []
    for specimen_set, result in zip(sets, results, strict=True):
        if result.time_to_failure_h is None:
            row = model.scaling.row(exact_reciprocal_kelvin(specimen_set.temperature_c), 0)
            sigma = 1 / thetas[:, :1]
            log_median = -(thetas @ row)[:, None] * sigma
            simulated_sets.append(
                _simulate_set(specimen_set, result, estimator, log_median, sigma, rng)
            )
    return simulated_sets


def final_tis(
    results: Sequence[SetResult], simulated_sets: Sequence[SimulatedSet], index_h: float
) -> Array:
    """Return the finished study's TI in °C in each draw, or −273 where its line gives none.

    The line is fitted to the real and the simulated times to failure, as in `line.fit_line`.
    """
    times: list[tuple[float, float | Array]] = [
        *set_points(results),
        *((each.result.temperature_c, each.time_h) for each in simulated_sets),
    ]
    x = np.array([reciprocal_kelvin(temperature_c) for temperature_c, _ in times])
    y = np.log(np.broadcast_arrays(*(time_h for _, time_h in times)))
    slope = (x - x.mean()) @ y / ((x - x.mean()) ** 2).sum()
    with np.errstate(all="ignore"):
        kelvin = 1 / (x.mean() + (np.log(index_h) - y.mean(axis=0)) / slope)
    return np.where((slope > 0) & (kelvin > 0), kelvin, 0) - KELVIN_OFFSET


def _draw_parameters(model: Model, rng: np.random.Generator, draws: int) -> Array:
    # In mirrored pairs, which halves the noise of their middle.
    half = rng.standard_normal((draws // 2, 3)) @ np.linalg.cholesky(model.covariance).T
    thetas = model.theta + np.concatenate([half, -half])
    return np.asarray(thetas[thetas[:, 0] > 0])


def _simulate_set(
    specimen_set: AgedSet,
    result: SetResult,
    estimator: Estimator,
    log_median: Array,
    sigma: Array,
    rng: np.random.Generator,
) -> SimulatedSet:
    survived_h = np.sort([life.hours for life in specimen_set.counted if not life.failed])
    if survived_h.size:
        with np.errstate(divide="ignore"):
            log_surviving = special.log_ndtr((log_median - np.log(survived_h)) / sigma)
        # Each survivor's life is drawn from the part of the distribution that it has yet to reach.
        log_surviving -= rng.standard_exponential(log_surviving.shape)
        log_lives = log_median - sigma * special.ndtri_exp(log_surviving)
    else:
        # A destructive test has no survivors, only a curve that has yet to reach its end point.
        log_lives = np.maximum(log_median, np.log(max(result.aged_h, 1e-9)))
    lives_h = np.exp(np.clip(log_lives, -_MAX_LOG_H, _MAX_LOG_H))

    cycle_h = specimen_set.next_cycle_h or (
        specimen_set.cycles[-1].hours if specimen_set.cycles else None
    )
    remaining_h = np.maximum(lives_h - result.aged_h, 0)
    cycles = None
    if cycle_h:
        further_cycles = np.maximum(np.ceil(remaining_h / cycle_h), 1)
        remaining_h = further_cycles * cycle_h
        if survived_h.size:
            known = [failure.cycle or 0 for failure in result.failures]
            cycles = _set_average(known, result.cycles_run + further_cycles, estimator)
        if specimen_set.proof_tested:
            lives_h = result.aged_h + remaining_h - cycle_h / 2
    known_h = [failure.time_h for failure in result.failures]
    if estimator is Estimator.MEDIAN:
        time_h = _set_average(known_h, lives_h, estimator)
    else:
        time_h = np.exp(_set_average(np.log(known_h), np.log(lives_h), estimator))
    deciding = min(max(result.failures_needed - len(known_h), 1), lives_h.shape[1]) - 1
    remaining_h = np.sort(remaining_h, axis=1)[:, deciding]
    return SimulatedSet(
        specimen_set=specimen_set,
        result=result,
        time_h=time_h,
        cycles=cycles,
        remaining_h=remaining_h,
    )


def _set_average(known: Sequence[float] | Array, drawn: Array, estimator: Estimator) -> Array:
    """Return the median or the mean of the known and the drawn values, for each draw."""
    values = np.hstack([np.broadcast_to(known, (len(drawn), len(known))), drawn])
    return np.asarray((np.median if estimator is Estimator.MEDIAN else np.mean)(values, axis=1))

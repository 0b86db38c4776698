"""The forecast of an unfinished study: what is certain, and what many simulated ends show."""

from collections.abc import Sequence
from dataclasses import replace
from datetime import date

import numpy as np

from endurance.arrays import Array
from endurance.errors import NoResultError
from endurance.forecast.bound import LeastLine, hours_until_known
from endurance.forecast.dates import date_of, end_times_s
from endurance.forecast.evidence import Evidence
from endurance.forecast.final_line import Basis, FinalLines
from endurance.forecast.posterior import Draws, draw_states
from endurance.forecast.readiness import check_enough_data, check_interval
from endurance.forecast.results import ClassMilestone, FamilySlope, Forecast, SetForecast
from endurance.forecast.simulation import SimulatedSet, simulate_destructive_set, simulate_set
from endurance.forecast.warnings import bend_warnings, coolest_warnings, set_warnings
from endurance.lives import AgedSet
from endurance.thermal.fit import Fit
from endurance.thermal.options import Options

DRAWS = 1000
_MAX_DRAWN_LIVES = 2_000_000


def forecast(sets: Sequence[AgedSet], fit: Fit, options: Options) -> Forecast:
    """Forecast the TI in °C that a study will end with, its end, and the rules it may break.

    `sets` are in the order of `fit.results`. All but `ti_at_least` and the class's milestone are
    percentiles or shares of the same draws. The method is part of no standard.
    """
    if fit.complete:
        return Forecast(reason="The study is finished.")
    basis = Basis.of(sets, fit.results, options)
    inputs = options.forecast_inputs
    certain = Forecast(
        thermal_class=options.thermal_class,
        pause_h=inputs.pause_h,
        follows_working_hours=inputs.next_working_time is not None,
    )
    certain = _with_bound(certain, sets, fit, basis, options)
    try:
        return _with_simulation(certain, sets, fit, basis, options)
    except NoResultError as error:
        return replace(certain, reason=str(error))


def _with_bound(
    known: Forecast, sets: Sequence[AgedSet], fit: Fit, basis: Basis, options: Options
) -> Forecast:
    least = None
    try:
        least = LeastLine.of(fit.results, basis, options.estimator, fit.index_h)
        known = replace(known, ti_at_least=least.ti_at_least())
    except NoResultError as error:
        known = replace(known, no_bound_reason=str(error))
    if not least or known.thermal_class is None or known.class_is_certain:
        return known
    if not (needed := least.life_needed(known.thermal_class)):
        return known
    result, life_h = needed
    specimen_set = sets[fit.results.index(result)]
    further_h = hours_until_known(result, life_h, options.estimator, specimen_set.planned_cycle_h)
    if further_h is None:
        return known
    end_s = end_times_s(specimen_set, np.array([further_h]), options.forecast_inputs)
    milestone = ClassMilestone(
        temperature_c=result.temperature_c,
        life_h=life_h,
        remaining_h=further_h,
        reached_on=_dates(end_s, [specimen_set])[0],
    )
    return replace(known, class_milestone=milestone)


def _with_simulation(
    known: Forecast, sets: Sequence[AgedSet], fit: Fit, basis: Basis, options: Options
) -> Forecast:
    check_enough_data(sets, fit.results)
    draws, simulated = _simulate(sets, fit, options)
    finished = [x for x in zip(sets, fit.results, strict=True) if x[1].time_to_failure_h]
    lines = FinalLines.of(finished, simulated, basis, fit.index_h)
    lower, ti, upper = _percentiles(lines.tis)
    check_interval(lower, upper, sets)
    profile, inputs = options.profile, options.forecast_inputs
    warnings = [
        *(x for each in simulated for x in set_warnings(each, fit, profile, options.estimator)),
        *coolest_warnings(fit, simulated, lines, profile),
        *bend_warnings(fit, draws.bend, profile),
    ]
    ends_s = [end_times_s(each.specimen_set, each.remaining_h, inputs) for each in simulated]
    dated = [each for each in ends_s if each is not None]
    last_end_s = np.max(dated, axis=0) if len(dated) == len(simulated) else None
    finishes_on, finishes_by = _dates(last_end_s, sets)
    family = None
    if inputs.family_slope_k and draws.family_weight is not None:
        family = FamilySlope(
            name=inputs.family, slope_k=inputs.family_slope_k, weight=draws.family_weight
        )
    thermal_class = known.thermal_class
    return replace(
        known,
        ti=ti,
        ti_lower=lower,
        ti_upper=upper,
        class_probability=thermal_class and float(np.mean(lines.tis >= thermal_class)),
        remaining_h=_percentiles(np.max([each.remaining_h for each in simulated], axis=0))[1],
        finishes_on=finishes_on,
        finishes_by=finishes_by,
        family=family,
        sets=tuple(map(_set_forecast, simulated, ends_s)),
        warnings=tuple(warnings),
    )


def _simulate(
    sets: Sequence[AgedSet], fit: Fit, options: Options
) -> tuple[Draws, list[SimulatedSet]]:
    # Seeded, so that the same data always gives the same forecast.
    rng = np.random.default_rng(60172)
    specimens = sum(each.specimens for each in fit.results)
    draws = draw_states(
        [each.temperature_c for each in sets],
        [Evidence.of(each.lives or each.destroyed) for each in sets],
        [n for n, each in enumerate(fit.results) if each.time_to_failure_h is None],
        family_slope_k=options.forecast_inputs.family_slope_k,
        draws=min(DRAWS, max(100, _MAX_DRAWN_LIVES // specimens // 2 * 2)),
        rng=rng,
    )
    fitted_values = max(len(each.lives) for each in sets)
    return draws, [
        simulate_set(sets[n], fit.results[n], options.estimator, each, rng)
        if sets[n].lives
        else simulate_destructive_set(sets[n], fit.results[n], fitted_values, each, rng)
        for n, each in draws.sets.items()
    ]


def _set_forecast(simulated: SimulatedSet, end_s: Array | None) -> SetForecast:
    soonest_h, time_h, latest_h = _percentiles(simulated.time_h)
    fewest, cycles, most = (
        [None] * 3 if simulated.cycles is None else _percentiles(simulated.cycles)
    )
    return SetForecast(
        id=simulated.specimen_set.id,
        temperature_c=simulated.specimen_set.temperature_c,
        time_to_failure_h=time_h,
        time_lower_h=soonest_h,
        time_upper_h=latest_h,
        cycles_to_failure=cycles,
        cycles_lower=fewest,
        cycles_upper=most,
        remaining_h=_percentiles(simulated.remaining_h)[1],
        finishes_on=_dates(end_s, [simulated.specimen_set])[0],
    )


def _dates(times_s: Array | None, sets: Sequence[AgedSet]) -> tuple[date | None, date | None]:
    """Return the median and the 95th percentile of the times, as dates."""
    if times_s is None:
        return None, None
    _, expected_s, latest_s = _percentiles(times_s)
    return date_of(expected_s, sets), date_of(latest_s, sets)


def _percentiles(draws: Array) -> list[float]:
    """Return the 5th, 50th and 95th percentiles, each a value that was drawn."""
    ordered = np.sort(draws)
    return [float(ordered[int(share * len(ordered))]) for share in (0.05, 0.5, 0.95)]

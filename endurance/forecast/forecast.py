"""The forecast of an unfinished study, from its lognormal fit and a simulation of its end."""

from collections.abc import Sequence
from datetime import date, datetime, timedelta

import numpy as np

from endurance.arrays import Array
from endurance.forecast.results import Forecast, SetForecast
from endurance.forecast.simulation import SimulatedSet, final_tis, simulate
from endurance.forecast.warnings import coolest_warnings, linearity_warnings, set_warnings
from endurance.likelihood.arrhenius import Likelihood
from endurance.likelihood.model import Model
from endurance.lives import AgedSet
from endurance.thermal.fit import Fit
from endurance.thermal.options import Options

_HORIZON_H = 100 * 8766


def forecast(
    sets: Sequence[AgedSet],
    fit: Fit,
    model: Model | None,
    likelihood: Likelihood,
    options: Options,
) -> Forecast:
    """Forecast an unfinished study's TI in °C, its remaining hours and the rules it may break.

    `model` is the lognormal fit, if there is one, and the TI and its 90 % limits are that fit's.
    The rest are percentiles or shares of the draws of `simulate`. The method is part of no
    standard.
    """
    lognormal = likelihood.lognormal
    profile, estimator, thermal_class = options.profile, options.estimator, options.thermal_class
    if fit.complete:
        return Forecast(reason="The study is finished.")
    if model is None or lognormal.ti is None or lognormal.reason:
        return Forecast(reason=lognormal.reason)
    simulated_sets = simulate(sets, fit.results, model, estimator)
    tis = final_tis(fit.results, simulated_sets, fit.index_h)
    warnings = [
        *(
            warning
            for simulated in simulated_sets
            for warning in set_warnings(simulated, profile, estimator)
        ),
        *coolest_warnings(fit, simulated_sets, tis, model, profile),
        *linearity_warnings(fit, model, likelihood.observations, profile),
    ]
    finishes_on, finishes_by = _finishing_dates(simulated_sets)
    return Forecast(
        ti=lognormal.ti,
        ti_lower=lognormal.ti_lower,
        ti_upper=lognormal.ti_upper,
        thermal_class=thermal_class,
        class_probability=None if thermal_class is None else float(np.mean(tis >= thermal_class)),
        remaining_h=_percentiles(
            np.max([simulated.remaining_h for simulated in simulated_sets], axis=0)
        )[1],
        finishes_on=finishes_on,
        finishes_by=finishes_by,
        sets=tuple(map(_set_forecast, simulated_sets)),
        warnings=tuple(warnings),
    )


def _set_forecast(simulated: SimulatedSet) -> SetForecast:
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
        finishes_on=_finishing_dates([simulated])[0],
    )


def _finishing_dates(simulated_sets: Sequence[SimulatedSet]) -> tuple[date | None, date | None]:
    """Return the median and the 95th percentile of the date on which the last set ends."""
    starts = [
        each.specimen_set.in_oven_since
        for each in simulated_sets
        if each.specimen_set.in_oven_since
    ]
    if len(starts) < len(simulated_sets):
        return None, None
    ends_h = [
        (start - starts[0]) / timedelta(hours=1) + simulated.remaining_h
        for start, simulated in zip(starts, simulated_sets, strict=True)
    ]
    _, expected_h, latest_h = _percentiles(np.max(ends_h, axis=0))
    return _date_after(starts[0], expected_h), _date_after(starts[0], latest_h)


def _date_after(start: datetime, hours: float) -> date | None:
    return (start + timedelta(hours=hours)).date() if hours < _HORIZON_H else None


def _percentiles(draws: Array) -> list[float]:
    """Return the 5th, 50th and 95th percentiles, each a value that was drawn."""
    ordered = np.sort(draws)
    return [float(ordered[int(share * len(ordered))]) for share in (0.05, 0.5, 0.95)]

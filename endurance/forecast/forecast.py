from collections.abc import Sequence
from datetime import date, datetime, timedelta

import numpy as np

from endurance.arrays import Array
from endurance.estimators import Estimator
from endurance.forecast.futures import Future, final_tis, play
from endurance.forecast.results import Forecast, SetForecast
from endurance.forecast.warnings import bend_warnings, coolest_warnings, set_warnings
from endurance.likelihood.arrhenius import Likelihood
from endurance.likelihood.model import Model
from endurance.lives import AgedSet
from endurance.standards import Standard
from endurance.thermal.fit import Fit

_HORIZON_H = 100 * 8766


def forecast(
    sets: Sequence[AgedSet],
    fit: Fit,
    model: Model | None,
    likelihood: Likelihood,
    standard: Standard,
    estimator: Estimator,
    thermal_class: float | None,
) -> Forecast:
    """`model` is the lognormal one, if it exists."""
    lognormal = likelihood.lognormal
    if fit.complete:
        return Forecast(reason="The study is finished.")
    if model is None or lognormal.ti is None or lognormal.reason:
        return Forecast(reason=lognormal.reason)
    futures = play(sets, fit.results, model, estimator)
    tis = final_tis(fit.results, futures, fit.index_h)
    warnings = [
        *(warning for future in futures for warning in set_warnings(future, standard, estimator)),
        *coolest_warnings(fit, futures, tis, model, standard),
        *bend_warnings(fit, model, likelihood.observations),
    ]
    finishes_on, finishes_by = _finishing_dates(futures)
    return Forecast(
        ti=lognormal.ti,
        ti_lower=lognormal.ti_lower,
        ti_upper=lognormal.ti_upper,
        thermal_class=thermal_class,
        class_probability=None if thermal_class is None else float(np.mean(tis >= thermal_class)),
        remaining_h=_spread(np.max([future.remaining_h for future in futures], axis=0))[1],
        finishes_on=finishes_on,
        finishes_by=finishes_by,
        sets=tuple(map(_set_forecast, futures)),
        warnings=tuple(warnings),
    )


def _set_forecast(future: Future) -> SetForecast:
    soonest_h, time_h, latest_h = _spread(future.time_h)
    fewest, cycles, most = [None] * 3 if future.cycles is None else _spread(future.cycles)
    return SetForecast(
        id=future.aged.id,
        temperature_c=future.aged.temperature_c,
        time_to_failure_h=time_h,
        time_lower_h=soonest_h,
        time_upper_h=latest_h,
        cycles_to_failure=cycles,
        cycles_lower=fewest,
        cycles_upper=most,
        remaining_h=_spread(future.remaining_h)[1],
        finishes_on=_finishing_dates([future])[0],
    )


def _finishing_dates(futures: Sequence[Future]) -> tuple[date | None, date | None]:
    """When the last of these sets is expected to end, and when it almost surely has."""
    starts = [each.aged.in_oven_since for each in futures if each.aged.in_oven_since]
    if len(starts) < len(futures):
        return None, None
    ends_h = [
        (start - starts[0]) / timedelta(hours=1) + future.remaining_h
        for start, future in zip(starts, futures, strict=True)
    ]
    _, expected_h, latest_h = _spread(np.max(ends_h, axis=0))
    return _date_after(starts[0], expected_h), _date_after(starts[0], latest_h)


def _date_after(start: datetime, hours: float) -> date | None:
    return (start + timedelta(hours=hours)).date() if hours < _HORIZON_H else None


def _spread(draws: Array) -> list[float]:
    """The 5th, 50th and 95th percentiles, each a value that was drawn."""
    ordered = np.sort(draws)
    return [float(ordered[int(share * len(ordered))]) for share in (0.05, 0.5, 0.95)]

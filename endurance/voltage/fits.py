"""Lognormal and Weibull fits to every specimen."""

import math
from collections import Counter
from collections.abc import Iterable, Sequence

from endurance.errors import NoResultError
from endurance.likelihood import model
from endurance.likelihood.distributions import Distribution
from endurance.likelihood.profile import slope_limits
from endurance.voltage.laws import RISING
from endurance.voltage.observations import Level
from endurance.voltage.results import VoltageFit, VoltageLikelihood, VoltageObservation
from endurance.voltage.settings import Scale


def observe(scaled: Iterable[tuple[Level, float]]) -> tuple[VoltageObservation, ...]:
    """From levels, each with the factor for its times."""
    spans = Counter(
        (level.voltage, life.span_h[0] * factor, life.span_h[1] * factor)
        for level, factor in scaled
        for life in level.lives
        if life.hours
    )
    return tuple(
        VoltageObservation(voltage=v, after_h=low, by_h=None if math.isinf(high) else high, count=n)
        for (v, low, high), n in sorted(spans.items())
    )


def intervals(observations: Iterable[VoltageObservation], scale: Scale) -> list[model.Interval]:
    return [(scale.x(o.voltage), o.after_h, o.by_h or math.inf, o.count) for o in observations]


def fit_voltages(
    observations: Iterable[VoltageObservation], scale: Scale, distribution: Distribution
) -> model.Model:
    found = model.fit(intervals(observations, scale), distribution, stress="voltage")
    if found.slope >= 0:
        raise NoResultError(RISING)
    return found


def likelihood(observations: Sequence[VoltageObservation], scale: Scale) -> VoltageLikelihood:
    fits = {each.value: _described(observations, scale, each) for each in Distribution}
    return VoltageLikelihood(observations=tuple(observations), **fits)


def no_likelihood(reason: str) -> VoltageLikelihood:
    return VoltageLikelihood(lognormal=VoltageFit(reason=reason), weibull=VoltageFit(reason=reason))


def _described(
    observations: Sequence[VoltageObservation], scale: Scale, distribution: Distribution
) -> VoltageFit:
    try:
        found = fit_voltages(observations, scale, distribution)
    except NoResultError as error:
        return VoltageFit(reason=str(error))
    lower, upper = slope_limits(found)
    return VoltageFit(
        intercept=found.intercept,
        slope=found.slope,
        slope_lower=lower,
        slope_upper=upper,
        sigma=found.sigma,
        log_likelihood=found.log_likelihood,
    )

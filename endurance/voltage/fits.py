"""Lognormal and Weibull fits to every specimen."""

import math
from collections import Counter
from collections.abc import Iterable, Sequence

from endurance.errors import NoResultError
from endurance.likelihood import model
from endurance.likelihood.distributions import Distribution
from endurance.likelihood.profile import slope_limits
from endurance.voltage.laws import NO_TREND_REASON
from endurance.voltage.observations import Level
from endurance.voltage.results import VoltageFit, VoltageLikelihood, VoltageObservation
from endurance.voltage.settings import Scale


def observe(scaled: Iterable[tuple[Level, float]]) -> tuple[VoltageObservation, ...]:
    """Count the specimens by voltage and by the hours between which they failed.

    Each level comes with the factor that scales its hours to the reference frequency.
    """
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
    """Return the observations as `model.fit` takes them, with each voltage as the law's x."""
    return [(scale.x(o.voltage), o.after_h, o.by_h or math.inf, o.count) for o in observations]


def fit_voltages(
    observations: Iterable[VoltageObservation], scale: Scale, distribution: Distribution
) -> model.Model:
    """Fit ln(hours) = intercept + slope·x + sigma·e by `model.fit`, with the x of one law.

    `NoResultError` is raised if there is no best fit, or if life does not fall with voltage.
    """
    fitted = model.fit(intervals(observations, scale), distribution, stress="voltage")
    if fitted.slope >= 0:
        raise NoResultError(NO_TREND_REASON)
    return fitted


def likelihood(observations: Sequence[VoltageObservation], scale: Scale) -> VoltageLikelihood:
    """Return the lognormal and Weibull fits, each with the 90 % limits of its slope."""
    fits = {each.value: _summarise_fit(observations, scale, each) for each in Distribution}
    return VoltageLikelihood(observations=tuple(observations), **fits)


def no_likelihood(reason: str) -> VoltageLikelihood:
    """Return empty fits that give the reason why there are none."""
    return VoltageLikelihood(lognormal=VoltageFit(reason=reason), weibull=VoltageFit(reason=reason))


def _summarise_fit(
    observations: Sequence[VoltageObservation], scale: Scale, distribution: Distribution
) -> VoltageFit:
    try:
        fitted = fit_voltages(observations, scale, distribution)
    except NoResultError as error:
        return VoltageFit(reason=str(error))
    lower, upper = slope_limits(fitted)
    return VoltageFit(
        intercept=fitted.intercept,
        slope=fitted.slope,
        slope_lower=lower,
        slope_upper=upper,
        sigma=fitted.sigma,
        log_likelihood=fitted.log_likelihood,
    )

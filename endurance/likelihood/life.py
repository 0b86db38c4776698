"""Life at a chosen temperature and percentile."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

from endurance import limits
from endurance.documents import Document, as_instance
from endurance.errors import NoResultError
from endurance.evaluation import Evaluation
from endurance.likelihood.arrhenius import fit_temperatures
from endurance.likelihood.distributions import Distribution
from endurance.likelihood.observations import Observation
from endurance.likelihood.profile import log_life_limits
from endurance.line import exact_reciprocal_kelvin
from endurance.wording import celsius

MAX_EXTRAPOLATION_K = 50
_MAX_LOG_H = 100


@dataclass(frozen=True, kw_only=True)
class LifeEstimate:
    """A life in hours with its 90 % limits, or the reason why one of them is missing."""

    life_h: float | None = None
    life_lower_h: float | None = None
    life_upper_h: float | None = None
    reason: str | None = None


@dataclass(frozen=True, kw_only=True)
class Lives:
    """The time by which `percentile` per cent of specimens fail, by each distribution."""

    temperature_c: float
    percentile: float
    lognormal: LifeEstimate
    weibull: LifeEstimate


def lives_at(
    evaluation: Evaluation | Document, temperature_c: float, percentile: float = 50
) -> Lives:
    """Return the hours by which `percentile` per cent of specimens fail at a temperature in °C.

        ln(hours) = intercept + slope / (°C + 273.15) + sigma · quantile(percentile / 100)

    Each distribution gives a life with 90 % profile-likelihood limits, up to 50 K beyond the ageing
    temperatures. It is no service life. The method is recalled, and not checked against a text.
    """
    limits.SERVICE_TEMPERATURE.check(temperature_c)
    limits.PERCENTILE.check(percentile)
    likelihood = as_instance(Evaluation, evaluation).likelihood

    def estimate(distribution: Distribution) -> LifeEstimate:
        if (fitted := likelihood.fit(distribution)).slope is None:
            return LifeEstimate(reason=fitted.reason)
        try:
            return _life(likelihood.observations, temperature_c, percentile, distribution)
        except NoResultError as error:
            return LifeEstimate(reason=str(error))

    return Lives(
        temperature_c=temperature_c,
        percentile=percentile,
        lognormal=estimate(Distribution.LOGNORMAL),
        weibull=estimate(Distribution.WEIBULL),
    )


def _life(
    observations: Sequence[Observation], at_c: float, percentile: float, distribution: Distribution
) -> LifeEstimate:
    model = fit_temperatures(observations, distribution)
    if model.slope <= 0:
        raise NoResultError("Life does not fall with rising temperature.")
    aged_c = [each.temperature_c for each in observations]
    low_c = min(aged_c) - MAX_EXTRAPOLATION_K
    high_c = max(aged_c) + MAX_EXTRAPOLATION_K
    if not low_c <= at_c <= high_c:
        raise NoResultError(
            f"The data says too little about {celsius(at_c)}. Lives are given from "
            f"{celsius(low_c)} to {celsius(high_c)}, within {MAX_EXTRAPOLATION_K} K of the sets."
        )
    x = exact_reciprocal_kelvin(at_c)
    probability = percentile / 100
    logs = [model.log_life(x, probability), *log_life_limits(model, x, probability)]
    life_h, lower_h, upper_h = (
        None if log is None or abs(log) > _MAX_LOG_H else math.exp(log) for log in logs
    )
    unbounded = "The failures are too few or too scattered to bound this life."
    reason = None if life_h and lower_h and upper_h else unbounded
    return LifeEstimate(life_h=life_h, life_lower_h=lower_h, life_upper_h=upper_h, reason=reason)

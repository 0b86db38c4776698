"""Life at a voltage, and voltage for a life, within the study's extrapolation limit."""

import math
from dataclasses import dataclass

from endurance import limits
from endurance.documents import Document, as_instance
from endurance.errors import DataError, NoResultError
from endurance.findings import Severity
from endurance.likelihood.distributions import Distribution
from endurance.likelihood.profile import log_life_limits, x_limits
from endurance.voltage.fits import fit_voltages
from endurance.voltage.laws import line_of
from endurance.voltage.mechanism import SLOPE_CHANGE
from endurance.voltage.results import VoltageEvaluation
from endurance.voltage.rules import MIN_LEVELS
from endurance.voltage.settings import voltage_text
from endurance.wording import number


@dataclass(frozen=True, kw_only=True)
class LinePoint:
    """A voltage and a life in hours, with the 90 % limits of whichever of the two was sought."""

    voltage: float | None = None
    life_h: float | None = None
    lower: float | None = None
    upper: float | None = None
    reason: str | None = None


@dataclass(frozen=True, kw_only=True)
class VoltageLives:
    """The answers to one request for a life or a voltage, by the law and by each distribution."""

    voltage: float | None
    life_h: float | None
    percentile: float
    law: LinePoint
    """The point on the line through the levels' times, which ignores the percentile."""
    lognormal: LinePoint
    weibull: LinePoint


def voltage_life(
    evaluation: VoltageEvaluation | Document,
    *,
    voltage: float | None = None,
    life_h: float | None = None,
    percentile: float = 50,
) -> VoltageLives:
    """Return the life in hours at a `voltage`, or the voltage that gives a life of `life_h`.

    Exactly one of the two must be given; voltages are in the study's unit. One answer comes from
    the study's law (IEC 60727-1, A2), and one with 90 % limits from each distribution:

        ln(hours) = intercept + slope · x + sigma · quantile(percentile / 100)

    That model is recalled, and not checked against a text. Outside `allowed_range` there is a
    reason in place of a figure. The lives serve comparisons, and are no service lives (15).
    """
    if (voltage is None) == (life_h is None):
        raise DataError("Give either a voltage or a life.")
    for value, limit in ((voltage, limits.VOLTAGE), (life_h, limits.LIFE_HOURS)):
        if value is not None:
            limit.check(value)
    limits.PERCENTILE.check(percentile)
    evaluation = as_instance(VoltageEvaluation, evaluation)

    def point(distribution: Distribution | None) -> LinePoint:
        try:
            return _point(evaluation, distribution, voltage, life_h or 0, percentile / 100)
        except NoResultError as error:
            return LinePoint(reason=str(error))

    return VoltageLives(
        voltage=voltage,
        life_h=life_h,
        percentile=percentile,
        law=point(None),
        lognormal=point(Distribution.LOGNORMAL),
        weibull=point(Distribution.WEIBULL),
    )


def allowed_range(evaluation: VoltageEvaluation) -> tuple[float, float, str]:
    """Return the lowest and highest voltage for which lives are given, and the reason.

    The finished levels' range is widened by `extrapolation_percent` (IEC 60727-1, 15 a), unless
    there are fewer than three of them or the slope changes.
    """
    tested = [each.effective_voltage for each in evaluation.included_sets if each.time_to_failure_h]
    percent = evaluation.settings.extrapolation_percent
    why = f"the study's limit is {number(percent)} % beyond its finished levels"
    if any(each.code == SLOPE_CHANGE.code for each in evaluation.findings):
        percent = 0
        why = "the slope changes, so nothing is extrapolated"
    elif len(set(tested)) < MIN_LEVELS:
        percent = 0
        why = "extrapolating needs three finished levels"
    return min(tested) * (1 - percent / 100), max(tested) * (1 + percent / 100), why


def _point(
    evaluation: VoltageEvaluation,
    distribution: Distribution | None,
    voltage: float | None,
    life_h: float,
    probability: float,
) -> LinePoint:
    line = line_of(evaluation)
    for each in evaluation.findings:
        if each.severity == Severity.ERROR:
            raise NoResultError(f"The study has an error. {each.message}")
    if voltage is not None:
        _check_range(evaluation, voltage, line.scale.threshold)
    if distribution is None:
        if voltage:
            life_h = line.hours(voltage)
        else:
            voltage = line.voltage(life_h)
        _check_range(evaluation, voltage, line.scale.threshold)
        return LinePoint(voltage=voltage, life_h=life_h)
    if reason := evaluation.likelihood.fit(distribution).reason:
        raise NoResultError(reason)
    model = fit_voltages(evaluation.likelihood.observations, line.scale, distribution)
    if voltage is None:
        voltage = line.scale.voltage(model.x_for(life_h, probability))
        _check_range(evaluation, voltage, line.scale.threshold)
        xs = x_limits(model, life_h, probability)
        lower, upper = (None if x is None else max(line.scale.voltage(x), 0) for x in xs)
        return LinePoint(voltage=voltage, life_h=life_h, lower=lower, upper=upper)
    x = line.scale.x(voltage)
    logs = (model.log_life(x, probability), *log_life_limits(model, x, probability))
    found_h, lower, upper = (None if y is None or abs(y) > 99 else math.exp(y) for y in logs)
    if found_h is None:
        raise NoResultError("The failures are too few or too scattered to give this life.")
    return LinePoint(voltage=voltage, life_h=found_h, lower=lower, upper=upper)


def _check_range(evaluation: VoltageEvaluation, voltage: float, threshold: float) -> None:
    low, high, why = allowed_range(evaluation)
    unit = evaluation.settings.unit
    if not low * (1 - 1e-9) <= voltage <= high * (1 + 1e-9):
        raise NoResultError(
            f"That lies outside {voltage_text(low, unit)} to {voltage_text(high, unit)}: {why}."
        )
    if voltage <= threshold:
        raise NoResultError("That is at or below V₀, where the law gives no end of life.")

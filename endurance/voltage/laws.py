"""The three life laws of IEC 60727-1, A2, by least squares of log time on the levels' points."""

import math
import statistics
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from endurance.errors import NoResultError
from endurance.voltage.results import ExponentialLaw, PowerLaw, ThresholdLaw, VoltageEvaluation
from endurance.voltage.settings import Law, Scale

NO_TREND_REASON = "Life does not fall with rising voltage."
LEVELS_TO_FIT_V0 = 4

Points = Sequence[tuple[float, float]]
"""Pairs of a voltage, in the study's unit, and a time in hours."""


class _NoTrendError(NoResultError):
    """Life does not fall with rising voltage."""


class LifeLine(NamedTuple):
    """A life law as the line ln(hours) = intercept + slope · x, with the x of its `scale`."""

    scale: Scale
    intercept: float
    slope: float
    r: float | None = None

    def hours(self, voltage: float) -> float:
        """Return the life in hours at a voltage, exp(intercept + slope · x)."""
        return math.exp(min(max(self.intercept + self.slope * self.scale.x(voltage), -99), 99))

    def voltage(self, hours: float) -> float:
        """Return the voltage that gives this life, where x = (ln(hours) − intercept) / slope."""
        return self.scale.voltage((math.log(hours) - self.intercept) / self.slope)


def power_law(points: Points) -> PowerLaw:
    """Fit V^k · t = A by least squares of ln t on ln V (IEC 60727-1, A2, equation 1).

    t is in hours and V in the study's unit. k is the voltage endurance coefficient.
    """
    try:
        line = _regress(points, Scale(Law.POWER))
    except NoResultError as error:
        return PowerLaw(reason=str(error))
    return PowerLaw(k=-line.slope, log10_a=line.intercept / math.log(10), r=line.r)


def threshold_law(points: Points, v0: float | None) -> ThresholdLaw:
    """Fit (V − V0)^k · t = A, with t in hours (IEC 60727-1, A2, equation 1a).

    `v0` is in the study's unit. If it is None, the V0 that gives the most linear plot is used.
    """
    try:
        v0 = _best_threshold(points) if v0 is None else v0
    except NoResultError as error:
        return ThresholdLaw(reason=str(error))
    return ThresholdLaw(v0=v0, **vars(power_law([(v - v0, h) for v, h in points])))


def exponential_law(points: Points) -> ExponentialLaw:
    """Fit V = V0 − N · log10(t / 1 h) by least squares of ln t on V.

    This is equation 2 of IEC 60727-1, A2 with T0 = 1 h. V0 and N are in the study's unit.
    """
    try:
        line = _regress(points, Scale(Law.EXPONENTIAL))
    except NoResultError as error:
        return ExponentialLaw(reason=str(error))
    return ExponentialLaw(v0=line.voltage(1), n=-math.log(10) / line.slope, r=line.r)


def lacks_trend(points: Points) -> bool:
    """Return whether the points give a log-log line along which life does not fall."""
    try:
        _regress(points, Scale(Law.POWER))
    except NoResultError as error:
        return isinstance(error, _NoTrendError)
    return False


def straighter(power: PowerLaw, exponential: ExponentialLaw) -> str | None:
    """Return the more linear plot, "log-log" or "semi-log" (IEC 60727-1, 14).

    We judge that by the larger |r|, which needs three voltages; without them the result is None.
    """
    if power.r is None or exponential.r is None:
        return None
    return "log-log" if abs(power.r) >= abs(exponential.r) else "semi-log"


def line_of(evaluation: VoltageEvaluation, law: Law | str | None = None) -> LifeLine:
    """Return an evaluation's life line by this law, or else by the law of its settings.

    It raises `NoResultError`, with the reason, if that law could not be fitted.
    """
    law = Law(law or evaluation.settings.law)
    fitted = evaluation.fitted_law(law)
    if isinstance(fitted, ExponentialLaw):
        if fitted.n is not None and fitted.v0 is not None:
            slope = -math.log(10) / fitted.n
            return LifeLine(Scale(law), -slope * fitted.v0, slope)
    elif fitted.k is not None and fitted.log10_a is not None:
        threshold = fitted.v0 if isinstance(fitted, ThresholdLaw) else None
        return LifeLine(Scale(law, threshold or 0), fitted.log10_a * math.log(10), -fitted.k)
    raise NoResultError(fitted.reason)


def _regress(points: Points, scale: Scale) -> LifeLine:
    x = [scale.x(v) for v, _ in points]
    y = [math.log(h) for _, h in points]
    if len(set(x)) < 2:
        raise NoResultError("A law needs the times of two levels, at different voltages.")
    slope, intercept = statistics.linear_regression(x, y)
    if slope >= 0 or len(set(y)) < 2:
        raise _NoTrendError(NO_TREND_REASON)
    r = max(statistics.correlation(x, y), -1) if len(set(x)) > 2 else None
    return LifeLine(scale, intercept, slope, r)


def _best_threshold(points: Points) -> float:
    """Return the V0 below the lowest level that brings r of ln t and ln(V − V0) nearest to −1."""
    if len({v for v, _ in points}) < LEVELS_TO_FIT_V0:
        raise NoResultError("V₀ is not given, and fitting it needs the times of four levels.")
    _regress(points, Scale(Law.POWER))
    voltages, log_h = np.array([(v, math.log(h)) for v, h in points]).T
    low = 0.0
    top = 0.999 * voltages.min()
    high = top
    # A grid, narrowed about its best point: there may be several dips.
    for _ in range(6):
        grid = np.linspace(low, high, 101)
        x = np.log(voltages - grid[:, None])
        x -= x.mean(axis=1, keepdims=True)
        best = int(np.argmin(x @ log_h / np.linalg.norm(x, axis=1)))
        low = grid[max(best - 1, 0)]
        high = grid[min(best + 1, 100)]
    if high == top:
        raise NoResultError("The best V₀ would be the lowest level itself. Enter one instead.")
    return float(low)

"""Each specimen gives one value, so the time to the end point is read from a fitted curve."""

import math
import statistics
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

import numpy as np
from numpy.polynomial import Polynomial

from endurance import limits
from endurance.estimators import Estimator
from endurance.findings import Finding, Parameter, Rule, Severity
from endurance.lives import Life
from endurance.material.curves import AgeingCurve, Curve, CurvePoint
from endurance.material.readings import MeasuredSet, Threshold
from endurance.material.reduced import ReducedSet, as_aged_set
from endurance.profiles.profile import Profile
from endurance.results import SetResult
from endurance.wording import celsius, count, figure, hours, series

WINDOW = 3
MAX_EXTRAPOLATION = 0.25
"""The share of the chosen means' span by which the end point may lie outside them."""
_DRAWN_POINTS = 17

NO_TIME = Rule("no_time_to_end_point", Severity.ERROR, "No time to the end point")
EXTRAPOLATED = Rule("end_point_extrapolated", Severity.WARNING, "End point extrapolated")
FEW_GROUPS = Rule("too_few_groups_before_end_point", Severity.WARNING, "End point reached too soon")
TIMES_CHOSEN = Rule("times_chosen", Severity.WARNING, "Ageing times chosen by hand")


class _NoCrossingError(Exception):
    """A set's curve gives no time to the end point. `cause` is the stable key for why not."""

    def __init__(self, message: str, *, cause: str, **figures: Parameter) -> None:
        super().__init__(message)
        self.parameters = {"cause": cause, **figures}


@dataclass(frozen=True, kw_only=True)
class _Crossing:
    time_h: float | None
    lives: Sequence[Life] = ()
    fitted_times_h: tuple[float, ...] = ()
    fitted: tuple[CurvePoint, ...] = ()
    extrapolated: bool = False


def reduce_set(
    measured: MeasuredSet, threshold: Threshold | None, curve: Curve, profile: Profile
) -> ReducedSet:
    """Find a destructively tested set's time to the end point in hours (IEC 60216-1, 12.3 b).

    `_log_linear` and `_polynomial` have the equations. Without a `threshold` the set has no time
    yet. A curve that cannot be read gives an error finding.
    """
    means = measured.means()
    crossing = _Crossing(time_h=None)
    findings: list[Finding] = []
    try:
        if threshold:
            crossing = (_log_linear if curve is Curve.LOG_LINEAR else _polynomial)(
                measured, threshold
            )
    except _NoCrossingError as error:
        at_c = measured.temperature_c
        refusal = NO_TIME.finding(
            f"At {celsius(at_c)}, {error}",
            "Test more groups near the end point, choose other ageing times, or exclude the set.",
            at_c,
            clause=profile.clause("end_point"),
            parameters=error.parameters,
        )
        findings.append(refusal)
    if crossing.time_h:
        findings += _window_findings(measured, crossing, curve, profile)
    specimen_set = as_aged_set(measured, list(crossing.lives))
    if threshold and not crossing.time_h:
        specimen_set = replace(specimen_set, destroyed=tuple(_destroyed(measured, threshold)))
    values = [each.value for each in measured.counted if each.time_h]
    before_h = _last_time_before(means, threshold) if threshold else 0
    result = replace(
        SetResult.of(specimen_set, Estimator.LOG_MEAN),
        specimens=len(values),
        withdrawn=len(measured.withdrawn),
        failed=sum(map(threshold.passed, values)) if threshold else 0,
        failures_needed=0,
        time_to_failure_h=crossing.time_h,
        time_at_least_h=before_h if crossing.time_h is None else None,
        aged_h=max(measured.times_h, default=0),
    )
    drawn = replace(
        AgeingCurve.of(measured), fitted_times_h=crossing.fitted_times_h, fitted=crossing.fitted
    )
    return ReducedSet(
        specimen_set=specimen_set, result=result, curve=drawn, findings=tuple(findings)
    )


def _destroyed(measured: MeasuredSet, threshold: Threshold) -> Iterator[Life]:
    """Yield each tested specimen's life, of which one knows only whether it had ended."""
    for each in measured.counted:
        if each.time_h and threshold.passed(each.value):
            yield Life(hours=each.time_h, between_h=(0, each.time_h))
        elif each.time_h:
            yield Life(hours=each.time_h, failed=False)


def _last_time_before(means: dict[float, float], threshold: Threshold) -> float:
    """Return the last ageing time in hours before a group's mean first passes the end point."""
    times_h = [0, *means]
    return next(
        (times_h[n] for n, t in enumerate(means) if threshold.passed(means[t])), times_h[-1]
    )


def _log_linear(measured: MeasuredSet, threshold: Threshold) -> _Crossing:
    """Fit value = c + d · ln t near the end point, and give each specimen a supposed time.

        ln(supposed hours) = ln t − (value − end point) / d

    The set's time is their logarithmic mean. IEC 60216-1, 12.3 b leaves this regression to
    IEC 60216-3; it and the limit on extrapolation are recalled, and not checked against that text.
    """
    means = measured.means()
    crossed = any(map(threshold.passed, means.values()))
    times_h = [t for t in means if t in measured.chosen_times_h] or _window(
        measured, means, threshold
    )
    if not times_h:
        return _Crossing(time_h=None)
    chosen = [means[t] for t in times_h]
    beyond = max(min(chosen) - threshold.value, threshold.value - max(chosen), 0)
    if beyond > MAX_EXTRAPOLATION * (max(chosen) - min(chosen)):
        if not crossed and not measured.chosen_times_h:
            return _Crossing(time_h=None)
        raise _NoCrossingError(
            f"the means after {_listed(times_h)} run from {figure(chosen[0])} to "
            f"{figure(chosen[-1])}. The end point, {figure(threshold.value)}, would be an "
            "extrapolation of more than a quarter of that span.",
            cause="extrapolation",
            times_h=times_h,
            first_mean=chosen[0],
            last_mean=chosen[-1],
            end_point_value=threshold.value,
        )
    readings = [each for each in measured.counted if each.time_h in times_h]
    logs = [math.log(r.time_h) for r in readings]
    values = [r.value for r in readings]
    slope, intercept = statistics.linear_regression(logs, values) if len(set(logs)) > 1 else (0, 0)
    supposed = [
        y - (r.value - threshold.value) / (slope or 1) for y, r in zip(logs, readings, strict=True)
    ]
    if (slope < 0) != threshold.falling or not slope or not all(map(_is_plausible, supposed)):
        raise _NoCrossingError(
            f"the values after {_listed(times_h)} do not move steadily towards the end point.",
            cause="no_trend",
            times_h=times_h,
        )
    time_h = math.exp(statistics.fmean(supposed))
    drawn_h = np.geomspace(min(time_h, times_h[0]), max(time_h, times_h[-1]), _DRAWN_POINTS)
    return _Crossing(
        time_h=time_h,
        lives=[
            Life(hours=math.exp(log), position=reading.position)
            for log, reading in zip(supposed, readings, strict=True)
        ],
        fitted_times_h=tuple(times_h),
        fitted=tuple(
            CurvePoint(time_h=t, value=intercept + slope * math.log(t)) for t in drawn_h.tolist()
        ),
        extrapolated=beyond > 0,
    )


def _window(measured: MeasuredSet, means: dict[float, float], threshold: Threshold) -> list[float]:
    """Return two ageing times before the crossing and one after (IEC 60216-1, 8 e).

    The list is empty while those times are still awaited.
    """
    times_h = list(means)
    first_past = next((n for n, t in enumerate(times_h) if threshold.passed(means[t])), None)
    if first_past is None:
        return [] if measured.running or len(times_h) < WINDOW else times_h[-WINDOW:]
    if len(times_h) >= WINDOW:
        return times_h[: max(first_past + 1, WINDOW)][-WINDOW:]
    if measured.running:
        return []
    raise _NoCrossingError(
        f"a curve needs three ageing times, and there are {len(times_h)}.",
        cause="too_few_times",
        times_h=times_h,
        min_times=WINDOW,
    )


def _window_findings(
    measured: MeasuredSet, crossing: _Crossing, curve: Curve, profile: Profile
) -> Iterator[Finding]:
    at_c = measured.temperature_c
    times_h = crossing.fitted_times_h
    before = sum(time_h < (crossing.time_h or 0) for time_h in measured.means())
    if before < profile.groups_before_end_point:
        yield FEW_GROUPS.finding(
            f"At {celsius(at_c)}, the end point was reached after {count(before, 'group')}; "
            f"{profile.groups_before_end_point} should come before it.",
            "Repeat the set with shorter ageing times.",
            at_c,
            clause=profile.clause("cycles"),
            parameters={"groups": before, "min_groups": profile.groups_before_end_point},
        )
    if crossing.extrapolated:
        yield EXTRAPOLATED.finding(
            f"At {celsius(at_c)}, the end point lies a little outside the means after "
            f"{_listed(times_h)}.",
            "Test a group on its other side: two before it and one after are asked for.",
            at_c,
            clause=profile.clause("cycles"),
            parameters={"times_h": list(times_h)},
        )
    if measured.chosen_times_h and curve is Curve.LOG_LINEAR:
        yield TIMES_CHOSEN.finding(
            f"At {celsius(at_c)}, the curve is fitted to chosen times: {_listed(times_h)}.",
            "Check that the values are close to a line in that range.",
            at_c,
            parameters={"times_h": list(times_h)},
        )


def _polynomial(measured: MeasuredSet, threshold: Threshold) -> _Crossing:
    """Fit a cubic in hours to the initial value and the group means, and find its crossing.

    Three points take a quadratic. The set's time is the first root within the tested time. This is
    common practice for plastics, and is in no standard that we hold.
    """
    means = measured.means()
    if not any(map(threshold.passed, means.values())) or (measured.running and len(means) < 2):
        return _Crossing(time_h=None)
    if threshold.initial is None:
        raise _NoCrossingError(
            "the polynomial must start from an unaged value, and there is none.",
            cause="no_initial_value",
        )
    if len(means) < 2:
        raise _NoCrossingError(
            "the polynomial needs two ageing times, and there is one.",
            cause="too_few_times",
            times_h=list(means),
            min_times=2,
        )
    last_h = max(means)
    # With `full`, crowded times give the best fit that there is, and no warning.
    fitted, _ = Polynomial.fit(
        [0, *means], [threshold.initial, *means.values()], min(3, len(means)), full=True
    )
    roots = (fitted - threshold.value).trim(1e-12 * np.abs(fitted.coef).max()).roots()
    real = [root.real for root in map(complex, roots) if not root.imag]
    inside = [time_h for time_h in real if limits.LIFE_HOURS.low <= time_h <= last_h]
    if not inside and not measured.running:
        raise _NoCrossingError(
            "the fitted curve does not cross the end point in the tested time.", cause="no_crossing"
        )
    drawn_h = np.linspace(0, last_h, _DRAWN_POINTS).tolist()
    return _Crossing(
        time_h=min(inside, default=None),
        fitted_times_h=tuple(means),
        fitted=tuple(CurvePoint(time_h=t, value=float(fitted(t))) for t in drawn_h),
    )


def _is_plausible(log_h: float) -> bool:
    return math.log(limits.LIFE_HOURS.low) < log_h < math.log(limits.LIFE_HOURS.high)


def _listed(times_h: Sequence[float]) -> str:
    return series(map(hours, times_h))

"""Life against voltage, by the inverse power law V^k · t = A."""

import math
import statistics
from collections import Counter
from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass

from endurance import limits
from endurance.documents import Document, as_document
from endurance.errors import NoResultError
from endurance.estimators import Estimator, estimate
from endurance.findings import Finding, Rule, Severity
from endurance.likelihood.distributions import Distribution
from endurance.likelihood.model import Interval, bend, fit
from endurance.results import Status
from endurance.thermal.evaluate import status_of
from endurance.version import __version__
from endurance.voltage.observations import Level, Step, SteppedGroup
from endurance.wording import count

MIN_LEVELS = 3
BEND_P_VALUE = 0.01

FEW_LEVELS = Rule("too_few_levels", Severity.ERROR, "Too few levels")
NO_TREND = Rule("no_ageing_trend", Severity.ERROR, "No ageing trend")
BEND = Rule("slope_changes", Severity.WARNING, "The slope changes")


@dataclass(frozen=True, kw_only=True)
class LevelResult:
    """A mean needs every specimen to have failed, and the median more than half."""

    voltage: float
    specimens: int
    failed: int
    mean_h: float | None
    log_mean_h: float | None
    median_h: float | None


@dataclass(frozen=True, kw_only=True)
class PowerLaw:
    k: float | None = None
    log10_a: float | None = None
    reason: str | None = None


@dataclass(frozen=True, kw_only=True)
class VoltageFit:
    """ln h = intercept + slope · ln V + sigma · e."""

    intercept: float | None = None
    slope: float | None = None
    sigma: float | None = None
    log_likelihood: float | None = None
    reason: str | None = None


@dataclass(frozen=True, kw_only=True)
class GroupResult:
    specimens: int
    median_time_h: float
    mean_voltage: float
    voltage_sd: float | None


@dataclass(frozen=True, kw_only=True)
class VoltageEvaluation:
    status: Status
    unit: str
    estimator: Estimator = Estimator.MEDIAN
    levels: tuple[LevelResult, ...] = ()
    power_law: PowerLaw
    likelihood: dict[str, VoltageFit]
    groups: tuple[GroupResult, ...] = ()
    findings: tuple[Finding, ...] = ()
    notes: tuple[str, ...] = ()
    standard: str = "IEC 60727-1"
    program_version: str = __version__

    def as_document(self) -> Document:
        return as_document(self)


def evaluate_voltage(
    levels: Sequence[Level], *, estimator: Estimator | str = Estimator.MEDIAN, unit: str = "kV"
) -> VoltageEvaluation:
    estimator, ordered = Estimator(estimator), sorted(levels, key=lambda level: level.voltage)
    results = tuple(map(_level_result, ordered))
    times_h = [
        (r.voltage, r.median_h if estimator is Estimator.MEDIAN else r.log_mean_h) for r in results
    ]
    law = _power_law([(voltage, h) for voltage, h in times_h if h])
    spans = Counter(
        (math.log(level.voltage), *life.span_h) for level in ordered for life in level.lives
    )
    intervals = [(*span, n) for span, n in sorted(spans.items()) if span[1:] != (0, math.inf)]
    findings = tuple(_findings(results, law, intervals))
    return VoltageEvaluation(
        status=status_of(findings, complete=all(h for _, h in times_h)),
        unit=unit,
        estimator=estimator,
        levels=results,
        power_law=law,
        likelihood={each.value: _fit(intervals, each) for each in Distribution},
        findings=findings,
    )


def evaluate_steps(
    groups: Sequence[SteppedGroup], *, exponent: float, unit: str = "kV"
) -> VoltageEvaluation:
    """Reduce each group to one time and voltage, for a known exponent (A3)."""
    limits.EXPONENT.check(exponent)
    results = sorted(
        (_group_result(each, exponent) for each in groups), key=lambda each: each.mean_voltage
    )
    law = PowerLaw(k=exponent, reason="The exponent is given, and not fitted.")
    return VoltageEvaluation(
        status=Status.VALID, unit=unit, power_law=law, likelihood={}, groups=tuple(results)
    )


def _level_result(level: Level) -> LevelResult:
    lives = [life for life in level.lives if not life.withdrawn]
    median, log_mean = estimate(lives, Estimator.MEDIAN), estimate(lives, Estimator.LOG_MEAN)
    return LevelResult(
        voltage=level.voltage,
        specimens=len(lives),
        failed=sum(life.failed for life in lives),
        mean_h=statistics.fmean(life.hours for life in lives) if log_mean.final else None,
        log_mean_h=log_mean.hours if log_mean.final else None,
        median_h=median.hours if median.final else None,
    )


def _power_law(points: Sequence[tuple[float, float]]) -> PowerLaw:
    x, y = [math.log10(v) for v, _ in points], [math.log10(h) for _, h in points]
    if len(set(x)) < 2:
        return PowerLaw(reason="A law needs the times of two levels.")
    slope, intercept = statistics.linear_regression(x, y)
    if slope >= 0:
        return PowerLaw(reason=_RISING)
    return PowerLaw(k=-slope, log10_a=intercept)


_RISING = "Life does not fall with rising voltage."


def _fit(intervals: Sequence[Interval], distribution: Distribution) -> VoltageFit:
    try:
        model = fit(intervals, distribution, stress="voltage")
    except NoResultError as error:
        return VoltageFit(reason=str(error))
    return VoltageFit(
        intercept=model.intercept,
        slope=model.slope,
        sigma=model.sigma,
        log_likelihood=model.log_likelihood,
    )


def _findings(
    results: Sequence[LevelResult], law: PowerLaw, intervals: Sequence[Interval]
) -> Iterator[Finding]:
    if len(results) < MIN_LEVELS:
        message = f"The test has {count(len(results), 'level')}; at least {MIN_LEVELS} are needed."
        yield FEW_LEVELS.finding(message, "Add levels.", clause="4.1.3")
    if law.reason == _RISING:
        yield NO_TREND.finding(_RISING, "Check each level's voltage and times.")
    with suppress(NoResultError):
        found = bend(fit(intervals, Distribution.LOGNORMAL, stress="voltage"), intervals)
        if found and found[0] < BEND_P_VALUE:
            yield BEND.finding(
                "The levels do not lie on one straight line, so another mechanism may act at some.",
                "Do not extrapolate across the bend. Evaluate again without the highest level.",
                clause="11",
            )


def _group_result(group: SteppedGroup, exponent: float) -> GroupResult:
    def at_puncture_h(steps: Sequence[Step]) -> float:
        return math.fsum(
            step.hours * math.pow(step.voltage / steps[-1].voltage, exponent) for step in steps
        )

    ordered = sorted(group.specimens, key=lambda steps: (steps[-1].voltage, steps[-1].hours))
    median_h = at_puncture_h(ordered[len(ordered) // 2])
    voltages = [
        s[-1].voltage * math.pow(at_puncture_h(s) / median_h, 1 / exponent) for s in ordered
    ]
    return GroupResult(
        specimens=len(ordered),
        median_time_h=median_h,
        mean_voltage=statistics.fmean(voltages),
        voltage_sd=statistics.stdev(voltages) if len(voltages) > 1 else None,
    )

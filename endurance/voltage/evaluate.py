"""Life against voltage, from specimens held at fixed levels."""

import statistics
from collections.abc import Iterator, Sequence
from typing import Any

from endurance.estimators import Estimator, estimate
from endurance.evaluation import Kind
from endurance.thermal.evaluate import status_of
from endurance.voltage import fits, frequency, laws, mechanism, rules
from endurance.voltage.deviations import with_deviations
from endurance.voltage.observations import Level, SteppedGroup
from endurance.voltage.results import FrequencyLaw, LevelResult, SpecimenTime, VoltageEvaluation
from endurance.voltage.settings import Law, LevelEstimator, Scale, Settings


def evaluate_voltage(levels: Sequence[Level], **options: Any) -> VoltageEvaluation:
    """Evaluate specimens that were held at fixed voltage levels (IEC 60727-1, 13.1).

    Each level's time in hours is its median, logarithmic mean or mean (4.1.5), scaled to one
    frequency (4.2). The three laws of A2 are fitted to those times, among them V^k · t = A, whose k
    is the voltage endurance coefficient. The options are the fields of `Settings`, and voltages are
    in its `unit`.
    """
    return with_deviations(levels, Settings(**options), _evaluate)


def _evaluate(levels: Sequence[Level], settings: Settings) -> VoltageEvaluation:
    ordered = sorted(levels, key=lambda each: (each.voltage, each.frequency_hz or 0))
    included = [each for each in ordered if not each.exclusion_reason]
    if included:
        settings.check_threshold(included[0].voltage)
    reference_hz = frequency.reference_hz(included, settings)
    results = [_result(each, settings.estimator, reference_hz) for each in included]
    points = [(r.voltage, h * r.time_scale) for r in results if (h := r.time_to_failure_h)]
    power = laws.power_law(points)
    exponential = laws.exponential_law(points)
    threshold = laws.threshold_law(points, settings.threshold_voltage)
    observations = fits.observe((x, frequency.time_scale(x, reference_hz)) for x in included)
    checks = tuple(frequency.equivalences(included))
    no_trend = laws.lacks_trend(points)
    findings = [
        *rules.programme_findings(
            [each.voltage for each in included], points, settings, no_trend=no_trend
        ),
        *rules.size_findings(included, settings),
        *rules.condition_findings(included, settings),
        *frequency.frequency_findings(included, checks, settings),
        *mechanism.scatter_findings(included, settings),
        *mechanism.location_findings(included, settings),
    ]
    v0 = threshold.v0 if settings.law is Law.THRESHOLD else 0
    # A V0 fitted to the finished levels may lie above one that is still running.
    if v0 is None or any(each.voltage <= v0 for each in included):
        likelihood = fits.no_likelihood(threshold.reason or "A level lies below the fitted V₀.")
    else:
        likelihood = fits.likelihood(observations, Scale(settings.law, v0))
        findings += mechanism.slope_findings(observations, Scale(settings.law, v0), settings)
    no_law_reason = {
        Law.POWER: power.reason,
        Law.THRESHOLD: threshold.reason,
        Law.EXPONENTIAL: exponential.reason,
    }[settings.law]
    complete = bool(results) and len(points) == len(results)
    if complete and no_law_reason and not no_trend and len({v for v, _ in points}) > 1:
        findings.append(
            rules.NO_LAW.finding(
                no_law_reason,
                "Edit the study's law, or its V₀.",
                parameters={"law": settings.law.value},
            )
        )
    return VoltageEvaluation(
        kind=Kind.VOLTAGE,
        status=status_of(findings, complete=complete),
        settings=settings,
        levels=tuple(results),
        excluded_sets=tuple(
            _result(each, settings.estimator, reference_hz)
            for each in ordered
            if each.exclusion_reason
        ),
        power_law=power,
        threshold_law=threshold,
        exponential_law=exponential,
        straighter=laws.straighter(power, exponential),
        likelihood=likelihood,
        reference_frequency_hz=reference_hz,
        frequencies=tuple(_frequency_laws(results)),
        equivalences=checks,
        findings=tuple(findings),
    )


def common_fields(exposure: Level | SteppedGroup, reference_hz: float | None) -> dict[str, Any]:
    """Return the fields of an `ExposureResult` that levels and groups fill in alike."""
    return {
        "id": exposure.id,
        "voltage": exposure.voltage,
        "frequency_hz": exposure.frequency_hz,
        "temperature_c": exposure.temperature_c,
        "specimens": len(exposure.counted),
        "failed": sum(life.failed for life in exposure.counted),
        "time_scale": frequency.time_scale(exposure, reference_hz),
        "exclusion_reason": exposure.exclusion_reason,
    }


def _result(level: Level, estimator: LevelEstimator, reference_hz: float | None) -> LevelResult:
    """Return a level's mean, logarithmic mean and median in hours (IEC 60727-1, 4.1.5)."""
    lives = level.counted
    median = estimate(lives, Estimator.MEDIAN)
    log_mean = estimate(lives, Estimator.LOG_MEAN)
    mean_h = statistics.fmean(life.hours for life in lives) if lives else 0
    hours, final = {
        LevelEstimator.MEDIAN: (median.hours, median.final),
        LevelEstimator.LOG_MEAN: (log_mean.hours, log_mean.final),
        LevelEstimator.MEAN: (mean_h, log_mean.final),
    }[estimator]
    return LevelResult(
        **common_fields(level, reference_hz),
        times=tuple(
            SpecimenTime(
                position=x.position,
                time_h=x.hours,
                voltage=level.voltage,
                failed=x.failed,
                location=x.location,
            )
            for x in sorted(lives, key=lambda life: life.hours)
            if x.hours
        ),
        mean_h=mean_h if log_mean.final else None,
        log_mean_h=log_mean.hours if log_mean.final else None,
        median_h=median.hours if median.final else None,
        time_to_failure_h=hours if final else None,
        time_at_least_h=None if final else hours,
    )


def _frequency_laws(results: Sequence[LevelResult]) -> Iterator[FrequencyLaw]:
    for hz in sorted({each.frequency_hz for each in results if each.frequency_hz}):
        points = [
            (r.voltage, h) for r in results if r.frequency_hz == hz and (h := r.time_to_failure_h)
        ]
        yield FrequencyLaw(frequency_hz=hz, power_law=laws.power_law(points))

"""Rising steps, reduced by a known coefficient k (IEC 60727-1, A3) and checked against it (A4)."""

import math
import statistics
from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import Any, cast

from scipy import special

from endurance.errors import DataError
from endurance.evaluation import Kind
from endurance.findings import Finding, Rule, Severity
from endurance.thermal.evaluate import status_of
from endurance.voltage import fits, frequency, laws, rules
from endurance.voltage.deviations import with_deviations
from endurance.voltage.evaluate import common_fields
from endurance.voltage.observations import SteppedGroup, SteppedLife
from endurance.voltage.results import (
    ExponentialLaw,
    GroupResult,
    PowerLaw,
    SpecimenTime,
    ThresholdLaw,
    VoltageEvaluation,
)
from endurance.voltage.settings import Law, Settings
from endurance.wording import number

CONFIDENCE = 0.95
# A check that also passes a k this many times larger or smaller has checked nothing.
RIVAL_FACTOR = 1.5
UNCHECKED = Rule("exponent_unchecked", Severity.ERROR, "The coefficient k cannot be checked")
OFF_LINE = Rule("steps_off_the_line", Severity.ERROR, "The coefficient k does not fit")
SINGLE_SPECIMEN = Rule("group_without_limits", Severity.ERROR, "A group has one specimen")
OUTLIER = Rule("group_has_outlier", Severity.WARNING, "One specimen widens the limits")
# The chance that a group of normal scatter is warned of.
_FALSE_ALARM = 0.001

_ONLY_POWER = "Rising steps are reduced by the power law only."
_AWAITING_GROUPS = (
    "The voltage endurance coefficient can be checked once two groups with very different lives "
    "have all failed."
)
_UNCHECKED = (
    "These groups cannot check the voltage endurance coefficient, so nothing is extrapolated."
)


def evaluate_steps(groups: Sequence[SteppedGroup], **options: Any) -> VoltageEvaluation:
    """Evaluate groups of specimens under a voltage that rises in steps (IEC 60727-1, A3, A4).

        t = Σ t_j · (V_j / V_p)^k     a specimen's equivalent hours at its puncture voltage V_p
        V_m = V_p · (t / T_m)^(1/k)   its voltage for T_m, the t of the group's median specimen

    Each group gives the mean and standard deviation of its V_m. There is a power law only if a line
    of slope k lies within the 95 % limits of every group's mean, and none does for 1.5 times k or
    for k / 1.5. The options are the fields of `Settings`, of which `exponent`, that k, is needed.
    """
    settings = Settings(**options)
    if settings.exponent is None:
        raise DataError(
            "Rising steps need the voltage endurance coefficient k, as known from tests at "
            "fixed levels."
        )
    if settings.law is not Law.POWER:
        raise DataError(_ONLY_POWER)
    return with_deviations(groups, settings, _evaluate)


def _evaluate(groups: Sequence[SteppedGroup], settings: Settings) -> VoltageEvaluation:
    k = cast(float, settings.exponent)
    ordered = sorted(groups, key=lambda each: each.voltage)
    included = [each for each in ordered if not each.exclusion_reason]
    reference_hz = frequency.reference_hz(included, settings)
    results = [_reduced(each, k, reference_hz) for each in included]
    points = _points(results)
    complete = bool(results) and len(points) == len(results)
    law, line_findings = _line_within_limits(results, k)
    if not law.reason and (rival_k := _rival_exponent(included, k, reference_hz)):
        law = PowerLaw(reason=_UNCHECKED if complete else _AWAITING_GROUPS)
        line_findings = [_unchecked(k, rival_k)] if complete else []
    voltages = [each.mean_voltage or each.voltage for each in results]
    findings = [
        *line_findings,
        *(finding for each in results for finding in _outlier_findings(each, k, settings)),
        *rules.programme_findings(voltages, points, settings, no_trend=False),
        *rules.condition_findings(included, settings),
        *frequency.frequency_findings(included, (), settings),
    ]
    return VoltageEvaluation(
        kind=Kind.RISING_VOLTAGE,
        status=status_of(findings, complete=complete),
        settings=settings,
        groups=tuple(results),
        excluded_sets=tuple(_reduced(x, k, reference_hz) for x in ordered if x.exclusion_reason),
        power_law=law,
        threshold_law=ThresholdLaw(reason=_ONLY_POWER),
        exponential_law=ExponentialLaw(reason=_ONLY_POWER),
        likelihood=fits.no_likelihood("The fits are for fixed levels."),
        reference_frequency_hz=reference_hz,
        findings=tuple(findings),
    )


def _equivalent(life: SteppedLife, k: float) -> SpecimenTime:
    """Return Σ t_j · (V_j / V_p)^k, the hours at the last voltage that equal all the steps."""
    last = life.steps[-1].voltage
    return SpecimenTime(
        position=life.position,
        time_h=math.fsum(step.hours * math.pow(step.voltage / last, k) for step in life.steps),
        voltage=last,
        failed=life.failed,
        location=life.location,
    )


def _reduced(group: SteppedGroup, k: float, reference_hz: float | None) -> GroupResult:
    """Return a group's T_m and its mean voltage (A3), with the limits mean ± t · sd / √n.

    A4 asks for 95 % limits but gives no formula. Student's is recalled, and not checked against a
    text.
    """
    in_order = sorted(group.counted, key=lambda x: (x.steps[-1].voltage, x.steps[-1].hours))
    times = [_equivalent(life, k) for life in in_order]
    result = GroupResult(
        **common_fields(group, reference_hz),
        times=tuple(each for each in times if each.time_h),
    )
    if not times or not all(each.failed for each in times):
        return result
    n = len(times)
    median_h = (times[(n - 1) // 2].time_h + times[n // 2].time_h) / 2
    voltages = [each.voltage * math.pow(each.time_h / median_h, 1 / k) for each in times]
    mean = statistics.fmean(voltages)
    result = replace(result, time_to_failure_h=median_h, median_time_h=median_h, mean_voltage=mean)
    if n < 2:
        return result
    sd = statistics.stdev(voltages)
    margin = float(special.stdtrit(n - 1, (1 + CONFIDENCE) / 2)) * sd / math.sqrt(n)
    return replace(
        result, voltage_sd=sd, voltage_lower=max(mean - margin, 0), voltage_upper=mean + margin
    )


def _outlier_findings(group: GroupResult, k: float, settings: Settings) -> Iterator[Finding]:
    """Yield a warning for an outlier, since one mistyped time widens the limits until any k fits.

        max |V_m − mean| / sd > (n − 1) / √n · t / √(n − 2 + t²)

    This is Grubbs's test at 0.1 %, recalled and not checked against a text.
    """
    mean = group.mean_voltage
    sd = group.voltage_sd
    median_h = group.median_time_h
    if not (mean and sd and median_h) or (n := len(group.times)) < 4:
        return
    distance, position = max(
        (abs(x.voltage * math.pow(x.time_h / median_h, 1 / k) - mean) / sd, x.position or 0)
        for x in group.times
    )
    t = float(special.stdtrit(n - 2, 1 - _FALSE_ALARM / (2 * n)))
    if distance > (n - 1) / math.sqrt(n) * t / math.sqrt(n - 2 + t * t):
        yield OUTLIER.finding(
            f"In the group from {settings.text(group.voltage)}, specimen {position} lies far from "
            "the others, which makes the check of the voltage endurance coefficient lenient.",
            "Check its time.",
            clause="A4",
            parameters={"voltage": group.voltage, "unit": settings.unit, "position": position},
        )


def _points(results: Sequence[GroupResult]) -> laws.Points:
    return [
        (each.mean_voltage, each.median_time_h * each.time_scale)
        for each in results
        if each.mean_voltage and each.median_time_h
    ]


def _rival_exponent(
    groups: Sequence[SteppedGroup], k: float, reference_hz: float | None
) -> float | None:
    """Return a very different k that passes the check of A4 too, if there is one.

    Groups that went up the same steps end at much the same point, and any line fits one point.
    """
    for rival_k in (k / RIVAL_FACTOR, k * RIVAL_FACTOR):
        results = [_reduced(each, rival_k, reference_hz) for each in groups]
        if not _line_within_limits(results, rival_k)[0].reason:
            return rival_k
    return None


def _unchecked(k: float, rival_k: float) -> Finding:
    return UNCHECKED.finding(
        f"The groups agree with k = {number(k)}, but also with k = {number(rival_k, 1)}. Their "
        "lives are too alike, or too scattered, to check the voltage endurance coefficient.",
        "Nothing may be extrapolated. Add a group that starts at a much lower or higher voltage.",
        clause="A4",
        parameters={"k": k, "rival_k": rival_k},
    )


def _line_within_limits(results: Sequence[GroupResult], k: float) -> tuple[PowerLaw, list[Finding]]:
    """Return the line of slope k that is nearest to the means and within all their limits (A4)."""
    points = _points(results)
    if len(points) < 2:
        return PowerLaw(reason=_AWAITING_GROUPS), []
    lowest = -math.inf
    highest = math.inf
    for each in results:
        if each.median_time_h is None:
            continue
        if each.voltage_lower is None or each.voltage_upper is None:
            why = (
                "A group of one specimen has no limits to check the voltage endurance coefficient "
                "against."
            )
            return PowerLaw(reason=why), [SINGLE_SPECIMEN.finding(why, "Exclude it.", clause="A4")]
        log_h = math.log10(each.median_time_h * each.time_scale)
        lowest = max(lowest, k * math.log10(each.voltage_lower or 1e-99) + log_h)
        highest = min(highest, k * math.log10(each.voltage_upper) + log_h)
    free_fit = laws.power_law(points)
    if lowest > highest + 1e-9:
        why = (
            f"No line with a voltage endurance coefficient of k = {number(k)} lies inside the "
            "95 % limits of all the groups' means."
        )
        instead = (
            f" The means suggest k = {free_fit.k:.1f}." if free_fit.k else f" {free_fit.reason}"
        )
        remedy = "Nothing may be extrapolated. Find k from fixed levels, and enter that."
        return PowerLaw(reason=why), [
            OFF_LINE.finding(
                why + instead, remedy, clause="A4", parameters={"k": k, "suggested_k": free_fit.k}
            )
        ]
    nearest = statistics.fmean(k * math.log10(v) + math.log10(h) for v, h in points)
    return PowerLaw(k=k, log10_a=min(max(nearest, lowest), highest), r=free_fit.r), []

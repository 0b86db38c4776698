"""Signs that the levels do not all age in the same way (clause 11)."""

import math
import statistics
from collections import Counter
from collections.abc import Iterator, Sequence

from scipy import special

from endurance.errors import NoResultError
from endurance.findings import Finding, Rule, Severity
from endurance.likelihood.distributions import Distribution
from endurance.likelihood.model import curvature_test
from endurance.voltage.fits import fit_voltages, intervals
from endurance.voltage.observations import Level
from endurance.voltage.results import VoltageObservation
from endurance.voltage.settings import Law, Scale, Settings

P_VALUE = 0.01
MIN_FAILURES = 3

SLOPE_CHANGE = Rule("slope_changes", Severity.WARNING, "The slope changes")
SCATTER = Rule("scatter_changes", Severity.WARNING, "The scatter changes")
LOCATION = Rule("failure_location_changes", Severity.WARNING, "Failures move")


def slope_findings(
    observations: Sequence[VoltageObservation], scale: Scale, settings: Settings
) -> Iterator[Finding]:
    """Yield a warning if the slope changes between levels (IEC 60727-1, 11 c).

    The standard names no test; ours is `curvature_test` at 1 %. If the other levels are linear
    without the lowest or the highest, the warning names that level.
    """
    overall = _linearity(observations, scale)
    if overall is None or overall[0] >= P_VALUE:
        return
    message = "The levels do not lie on one straight line, so they may age in different ways."
    outlying_voltage = k = None
    without_end = [
        (outcome, end)
        for end in (observations[0].voltage, observations[-1].voltage)
        if (outcome := _linearity([o for o in observations if o.voltage != end], scale))
    ]
    if without_end and max(without_end)[0][0] >= P_VALUE:
        (_, slope), outlying_voltage = max(without_end)
        message = (
            f"The slope changes at {settings.text(outlying_voltage)}, which may age the specimens "
            "in another way. The other levels are linear"
        )
        if scale.law is not Law.EXPONENTIAL:
            k = -slope
            message += f", with a lognormal voltage endurance coefficient of k = {k:.1f}"
        message += "."
    yield SLOPE_CHANGE.finding(
        message,
        "Nothing is extrapolated from non-linear data. Exclude a level, or try another law.",
        clause="11",
        parameters={
            "p_value": overall[0],
            "voltage": outlying_voltage,
            "unit": settings.unit,
            "k": k,
        },
    )


def _linearity(
    observations: Sequence[VoltageObservation], scale: Scale
) -> tuple[float, float] | None:
    """Return the p-value of the curvature test and the slope, from a lognormal fit."""
    try:
        model = fit_voltages(observations, scale, Distribution.LOGNORMAL)
    except NoResultError:
        return None
    p_value = curvature_test(model, intervals(observations, scale))
    return None if p_value is None else (p_value, model.slope)


def scatter_findings(levels: Sequence[Level], settings: Settings) -> Iterator[Finding]:
    """Yield a warning if the scatter of ln(hours) differs between levels (IEC 60727-1, 11 d).

        χ² = Σ f · ln(pooled variance / variance) / (1 + (Σ 1/f − 1/Σf) / (3 · (levels − 1)))

    Only levels whose n specimens have all failed count, with f = n − 1. The standard names no test.
    This is Bartlett's, at 1 %, recalled and not checked against a text.
    """
    complete = [
        (statistics.variance(math.log(x.hours) for x in lives), len(lives) - 1, level.voltage)
        for level in levels
        if len(lives := level.counted) >= MIN_FAILURES
        and all(x.failed for x in lives)
        and len({x.hours for x in lives}) > 1
    ]
    complete = [each for each in complete if each[0] > 0]
    if len(complete) < 2:
        return
    degrees_of_freedom = sum(f for _, f, _ in complete)
    pooled = sum(variance * f for variance, f, _ in complete) / degrees_of_freedom
    correction = 1 + (sum(1 / f for _, f, _ in complete) - 1 / degrees_of_freedom) / (
        3 * len(complete) - 3
    )
    chi_squared = sum(f * math.log(pooled / variance) for variance, f, _ in complete) / correction
    if special.chdtrc(len(complete) - 1, max(chi_squared, 0)) < P_VALUE:
        least_variance, _, narrowest = min(complete)
        most_variance, _, widest = max(complete)
        ratio = math.sqrt(most_variance / least_variance)
        yield SCATTER.finding(
            f"Log times scatter {ratio:.1f} times as widely at "
            f"{settings.text(widest)} as at {settings.text(narrowest)}.",
            "Look at the failures for a second mechanism. The fits assume one scatter.",
            clause="11",
            parameters={
                "scatter_ratio": ratio,
                "widest_voltage": widest,
                "narrowest_voltage": narrowest,
                "unit": settings.unit,
            },
        )


def location_findings(levels: Sequence[Level], settings: Settings) -> Iterator[Finding]:
    """Yield a warning if the usual place of failure differs between levels (IEC 60727-1, 11 e).

    By our own rule, a place is usual if it has three failures and over two thirds of those named.
    """
    usual = {}
    for level in levels:
        named = Counter(x.location.casefold() for x in level.counted if x.failed and x.location)
        for location, times in named.items():
            if times >= MIN_FAILURES and times > 2 / 3 * named.total():
                usual[location] = level.voltage
    if len(usual) > 1:
        listed = "; ".join(f"“{where}” at {settings.text(v)}" for where, v in usual.items())
        yield LOCATION.finding(
            f"The usual place of failure differs: {listed}.",
            "Check that each level tests the insulation, and not its terminations.",
            clause="11",
            parameters={"voltages": list(usual.values()), "unit": settings.unit},
        )

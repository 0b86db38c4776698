"""Acceleration by frequency: life is taken to be a number of periods (4.2)."""

import math
from collections.abc import Iterator, Sequence
from itertools import combinations

from endurance.errors import NoResultError
from endurance.findings import Finding, Rule, Severity
from endurance.likelihood.distributions import Distribution
from endurance.likelihood.model import fit
from endurance.likelihood.profile import slope_limits
from endurance.voltage.observations import Exposure, Level, SteppedGroup
from endurance.voltage.results import Equivalence, Evidence
from endurance.voltage.settings import Settings
from endurance.wording import number, series

HIGHEST_HZ = 1000
# 50 Hz against 60 Hz is no acceleration.
ACCELERATED_RATIO = 1.25
# A failed check voids the law, so chance alone should seldom fail it.
CONFIDENCE = 0.99
# Limits that reach further from the expected ratio than this factor would fit almost any scaling.
SHOWN_WITHIN = 3

HIGH_FREQUENCY = Rule("frequency_above_1000_hz", Severity.WARNING, "Over 1000 Hz")
UNCHECKED = Rule("frequency_unchecked", Severity.WARNING, "Frequency scaling unchecked")
NOT_SHOWN = Rule("frequency_equivalence_not_shown", Severity.WARNING, "Equivalence not shown")
NOT_EQUIVALENT = Rule("frequencies_not_equivalent", Severity.ERROR, "Frequencies not equivalent")
FREQUENCY_MISSING = Rule("frequency_missing", Severity.ERROR, "Some sets have no frequency")


def reference_hz(sets: Sequence[Exposure], settings: Settings) -> float | None:
    """Return the frequency in Hz that lives are stated for, or None if no set has one.

    It is the service frequency, or else the lowest that was tested.
    """
    stated = [each.frequency_hz for each in sets if each.frequency_hz]
    return (settings.service_frequency_hz or min(stated)) if stated else None


def time_scale(exposure: Exposure, reference: float | None) -> float:
    """Return f / f_reference, which scales a set's hours to the reference (IEC 60727-1, 10.2)."""
    return exposure.frequency_hz / reference if exposure.frequency_hz and reference else 1.0


def equivalences(levels: Sequence[Level]) -> Iterator[Equivalence]:
    """Yield a check for each pair of levels at one voltage and two frequencies.

        expected: life at the lower frequency / life at the higher = f_higher / f_lower

    IEC 60727-1, 4.2.2 suggests the comparison; the rule of `_evidence` is our own.
    `levels` run from the lowest voltage and frequency up.
    """
    for slow, fast in combinations(levels, 2):
        if (
            slow.voltage == fast.voltage
            and slow.frequency_hz
            and fast.frequency_hz
            and slow.frequency_hz < fast.frequency_hz
        ):
            ratio, lower, upper = _life_ratio(slow, fast)
            evidence = _evidence(fast.frequency_hz / slow.frequency_hz, lower, upper)
            yield Equivalence(
                voltage=slow.voltage,
                lower_hz=slow.frequency_hz,
                higher_hz=fast.frequency_hz,
                life_ratio=ratio,
                life_ratio_lower=lower,
                life_ratio_upper=upper,
                holds=None if evidence is Evidence.NOT_SHOWN else evidence is Evidence.SHOWN,
                evidence=evidence,
            )


def _evidence(expected: float, lower: float | None, upper: float | None) -> Evidence:
    """Judge the 99 % limits of a ratio of lives against the ratio of the frequencies.

    Limits that leave it out refute the equivalence. They show it only if they also lie within a
    factor of 3 of it, and rule out that frequency has no effect.
    """
    if not (lower and upper):
        return Evidence.NOT_SHOWN
    if not lower <= expected <= upper:
        return Evidence.REFUTED
    narrow = expected / SHOWN_WITHIN <= lower and upper <= expected * SHOWN_WITHIN
    has_effect = lower > 1 or expected <= ACCELERATED_RATIO
    return Evidence.SHOWN if narrow and has_effect else Evidence.NOT_SHOWN


def _life_ratio(slow: Level, fast: Level) -> list[float | None]:
    """Return the ratio of two levels' lives and its limits, from a fit at x = 0 and x = 1."""
    spans = [
        (x, *life.span_h, 1)
        for x, each in enumerate((fast, slow))
        for life in each.lives
        if life.hours
    ]
    try:
        model = fit(spans, Distribution.LOGNORMAL, stress="level")
    except NoResultError:
        return [None] * 3
    logs = (model.slope, *slope_limits(model, CONFIDENCE))
    return [None if each is None or abs(each) > 99 else math.exp(each) for each in logs]


def frequency_findings(
    sets: Sequence[Level | SteppedGroup], checks: Sequence[Equivalence], settings: Settings
) -> Iterator[Finding]:
    """Yield findings on frequencies that are missing, over 1000 Hz, unchecked or not equivalent.

    They follow IEC 60727-1, 4.2.1 and 4.2.2.
    """
    used = sorted({each.frequency_hz for each in sets if each.frequency_hz})
    if used and (lacking := [each for each in sets if not each.frequency_hz]):
        yield FREQUENCY_MISSING.finding(
            f"At {series(settings.text(each.voltage) for each in lacking)} no frequency is given, "
            f"and elsewhere {series(map(number, used))} Hz. Their lives do not share a line.",
            "Enter the frequency. Keep direct voltage as a study of its own.",
            clause="4.2",
            parameters={
                "voltages": [each.voltage for each in lacking],
                "unit": settings.unit,
                "frequencies_hz": used,
            },
        )
    if high := [each for each in used if each > HIGHEST_HZ]:
        yield HIGH_FREQUENCY.finding(
            f"The test runs at {series(map(number, high))} Hz, where dielectric losses may heat "
            "the specimens.",
            "Stay at or below 1000 Hz, or show that the ageing is the same.",
            clause="4.2.1",
            parameters={"frequencies_hz": high, "limit_hz": HIGHEST_HZ},
        )
    for each in checks:
        if each.holds is False and each.life_ratio:
            yield NOT_EQUIVALENT.finding(
                f"At {settings.text(each.voltage)}, life at {number(each.lower_hz)} Hz is "
                f"{each.life_ratio:.3g} times that at {number(each.higher_hz)} Hz, and not "
                f"{each.higher_hz / each.lower_hz:.3g} times.",
                "Exclude one frequency's levels, and keep them as a study of their own.",
                clause="4.2.2",
                parameters={
                    "voltage": each.voltage,
                    "unit": settings.unit,
                    "lower_hz": each.lower_hz,
                    "higher_hz": each.higher_hz,
                    "life_ratio": each.life_ratio,
                    "expected_ratio": each.higher_hz / each.lower_hz,
                },
            )
    reference = reference_hz(sets, settings) or 1
    unconfirmed = unconfirmed_hz(used, checks, reference)
    inconclusive = [
        each
        for each in checks
        if each.life_ratio_lower
        and each.life_ratio_upper
        and each.holds is None
        and {each.lower_hz, each.higher_hz} & unconfirmed
    ]
    yield from (_not_shown(each, settings) for each in inconclusive)
    tried = {hz for each in inconclusive for hz in (each.lower_hz, each.higher_hz)}
    if unchecked := sorted(unconfirmed - tried):
        yield UNCHECKED.finding(
            f"Times at {series(map(number, unchecked))} Hz are scaled to {number(reference)} Hz, "
            "and no voltage has failures at both to confirm that.",
            "Run one fixed level at both frequencies.",
            clause="4.2.2",
            parameters={"frequencies_hz": unchecked, "reference_hz": reference},
        )


def unconfirmed_hz(
    used: Sequence[float], checks: Sequence[Equivalence], reference: float
) -> set[float]:
    """Return the frequencies far from the reference whose scaling is neither shown nor refuted."""
    far = {hz for hz in used if not 1 / ACCELERATED_RATIO <= hz / reference <= ACCELERATED_RATIO}
    return far - {
        hz
        for each in checks
        if each.holds is not None and not {each.lower_hz, each.higher_hz} <= far
        for hz in (each.lower_hz, each.higher_hz)
    }


def _not_shown(check: Equivalence, settings: Settings) -> Finding:
    expected = check.higher_hz / check.lower_hz
    return NOT_SHOWN.finding(
        f"At {settings.text(check.voltage)}, life at {number(check.lower_hz)} Hz is "
        f"{check.life_ratio:.3g} times that at {number(check.higher_hz)} Hz, within limits of "
        f"{check.life_ratio_lower:.2g} to {check.life_ratio_upper:.3g}. They are too wide to show "
        f"that the true ratio is the frequencies' {expected:.3g}.",
        "Test more specimens at that voltage, at both frequencies.",
        clause="4.2.2",
        parameters={
            "voltage": check.voltage,
            "unit": settings.unit,
            "lower_hz": check.lower_hz,
            "higher_hz": check.higher_hz,
            "life_ratio": check.life_ratio,
            "expected_ratio": expected,
        },
    )

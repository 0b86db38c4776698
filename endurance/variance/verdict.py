"""What the variance analysis allows to be stated, and why."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from enum import StrEnum

import numpy as np

from endurance.line import within_reach
from endurance.profiles.profile import Profile
from endurance.standards import INDEX_H
from endurance.variance.analysis import VarianceAnalysis
from endurance.variance.explanations import Check, explain
from endurance.wording import index_text, number

CONFIRMED_HICS = 0.6
ADJUSTED_HICS = 1.6
_BAND_POINTS = 9


class Verdict(StrEnum):
    """Whether the statistics let the TI be stated as it is, only lowered, or only as TIg."""

    CONFIRMED = "confirmed"
    ADJUSTED = "adjusted"
    UNCONFIRMED = "unconfirmed"


@dataclass(frozen=True, kw_only=True)
class BandPoint:
    """The one-sided 95 % limits, in °C, of the temperature that gives one life in hours."""

    time_h: float
    lower_c: float
    upper_c: float


@dataclass(frozen=True, kw_only=True)
class SetMean:
    """A set's estimated logarithmic mean in hours, and the number of failures behind it."""

    temperature_c: float
    failed: int
    time_h: float


@dataclass(frozen=True, kw_only=True)
class Statistics:
    """The results of the variance analysis. `ti` and its lower limit `tc` are in °C, `hic` in K."""

    ti: float | None = None
    hic: float | None = None
    tc: float | None = None
    f: float | None = None
    f_critical: float | None = None
    chi_squared: float | None = None
    chi_squared_critical: float | None = None
    verdict: Verdict | None = None
    stated_ti: float | None = None
    """The TI of the statement before rounding, lowered if the verdict is `adjusted`."""
    statement: str | None = None
    checks: tuple[Check, ...] = ()
    means: tuple[SetMean, ...] = ()
    band: tuple[BandPoint, ...] = ()
    reason: str | None = None
    """The reason why a figure is missing."""


def assess(
    analysis: VarianceAnalysis, index_h: float, profile: Profile, *, within_limits: bool
) -> Statistics:
    """Return the TI, HIC and TC at `index_h` hours, and the verdict on them.

        confirmed    TI − TC ≤ 0.6 · HIC
        adjusted     TI − TC ≤ 1.6 · HIC and F ≤ its critical value; TC + 0.6 · HIC is stated
        unconfirmed  otherwise

    Only a study that is `within_limits`, the profile's 5000 h and 25 K, can be confirmed or
    adjusted. The criteria are recalled, and not checked against IEC 60216-3.
    """
    temperatures_c = [group.temperature_c for group in analysis.groups]
    ti = within_reach(analysis.temperature_c(index_h), temperatures_c)
    at_half_time = analysis.temperature_c(index_h / 2)
    if ti is None or at_half_time is None:
        return Statistics(reason="Life does not fall enough with rising temperature to give a TI.")
    hic = at_half_time - ti
    tc = within_reach(analysis.limits_c(index_h)[0], temperatures_c)
    verdict = Verdict.UNCONFIRMED
    stated = ti
    if within_limits and tc is not None and analysis.f is not None:
        if ti - tc <= CONFIRMED_HICS * hic:
            verdict = Verdict.CONFIRMED
        elif ti - tc <= ADJUSTED_HICS * hic and analysis.f <= analysis.f_critical:
            verdict = Verdict.ADJUSTED
            stated = tc + CONFIRMED_HICS * hic
    checks = explain(
        analysis,
        profile,
        within_limits=within_limits,
        margin_k=None if tc is None else ti - tc,
        allowed_k=(CONFIRMED_HICS * hic, ADJUSTED_HICS * hic),
    )
    return Statistics(
        ti=ti,
        hic=hic,
        tc=tc,
        f=analysis.f,
        f_critical=analysis.f_critical,
        chi_squared=analysis.chi_squared,
        chi_squared_critical=analysis.chi_squared_critical,
        verdict=verdict,
        stated_ti=stated,
        checks=checks,
        means=tuple(
            SetMean(temperature_c=g.temperature_c, failed=g.n, time_h=math.exp(g.mean))
            for g in analysis.groups
        ),
        band=band_of(analysis.limits_c, index_h, [group.mean for group in analysis.groups]),
        reason=" ".join(check.explanation for check in checks if check.passed is None) or None,
    )


def statement(
    ti: float, hic: float, index_h: float, *, passed: bool, thermal_class: float | None = None
) -> str:
    """Return the TI in °C and the HIC in K in the form of IEC 60216-1, 12.1.1.

    That is "TI (HIC): 152 (9)" if the statistics are passed, and otherwise "TIg = 152, HICg = 9".
    An index below the thermal class is never rounded up to it.
    """
    rounds_up_to_class = thermal_class is not None and ti < thermal_class <= round(ti)
    index = index_text(ti, thermal_class) if rounds_up_to_class else f"{ti:z.0f}"
    time = time_suffix(index_h)
    if passed:
        return f"TI{time} (HIC): {index} ({hic:.0f})"
    return f"TIg{time} = {index}, HICg = {hic:.0f}"


def time_suffix(index_h: float) -> str:
    """Return what follows "TI" for an index time: nothing for 20 000 h, else such as " 40 kh"."""
    return "" if index_h == INDEX_H else f" {number(index_h / 1000, 3)} kh"


def band_of(
    limits_c: Callable[[float], tuple[float | None, float | None]],
    index_h: float,
    set_logs: Sequence[float],
) -> tuple[BandPoint, ...]:
    """Return the confidence band at evenly spaced ln(hours), over the sets and the index time."""
    logs = [np.log(index_h), *set_logs]
    band = []
    for time_h in np.exp(np.linspace(max(logs), min(logs), _BAND_POINTS)).tolist():
        lower_c, upper_c = limits_c(time_h)
        if lower_c is not None and upper_c is not None:
            band.append(BandPoint(time_h=time_h, lower_c=lower_c, upper_c=upper_c))
    return tuple(band)

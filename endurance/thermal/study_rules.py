"""The rules on a study's temperatures and on its line, under either standard."""

import math
from collections.abc import Iterator

from endurance.findings import Finding, Rule, Severity
from endurance.line import Line
from endurance.profiles.profile import Profile
from endurance.results import Regression
from endurance.thermal.fit import Fit
from endurance.wording import celsius, count, hours, number, rounded_down

FEW_TEMPERATURES = Rule("too_few_temperatures", Severity.ERROR, "Too few temperatures")
LOWEST_LIFE = Rule("lowest_life_not_above_5000_h", Severity.ERROR, "Coolest life too short")
EXTRAPOLATION = Rule("extrapolation_above_25", Severity.ERROR, "Extrapolated too far")
NO_TREND = Rule("no_ageing_trend", Severity.ERROR, "No ageing trend")
BELOW_CLASS = Rule("below_class", Severity.WARNING, "Below its thermal class")
SURVIVORS = Rule("survivors_left_out", Severity.WARNING, "Survivors left out")


def programme_findings(fit: Fit, profile: Profile) -> Iterator[Finding]:
    """Yield errors on a study's choice of temperatures (IEC 60172, 6; IEC 60216-1, 8).

    Both editions need three. The coolest set must last over 5000 h, and lie at most 25 K above the
    TI.
    """
    temperatures = fit.temperatures_c
    clause = profile.clause("temperatures")
    if len(temperatures) < profile.min_temperatures:
        yield FEW_TEMPERATURES.finding(
            f"The study has {count(len(temperatures), 'ageing temperature')}; "
            f"at least {profile.min_temperatures} are needed.",
            f"Add sets at temperatures at most {celsius(profile.max_step_k)} apart; "
            f"{profile.advised_temperatures} are advised.",
            clause=clause,
            parameters={
                "temperatures": len(temperatures),
                "min_temperatures": profile.min_temperatures,
            },
        )
    if not temperatures:
        return
    at_c = temperatures[0]
    advised_c = advised_temperature_c(fit.line, fit.ti, at_c, profile)
    remedy = f"Add a set at {celsius(advised_c)} or below."
    for result in fit.results:
        life_h = result.time_to_failure_h
        if (
            result.temperature_c == at_c
            and life_h is not None
            and life_h <= profile.lowest_life_over_h
        ):
            yield LOWEST_LIFE.finding(
                f"The coolest set, {celsius(at_c)}, has a time to failure of {hours(life_h)}; "
                f"it must exceed {hours(profile.lowest_life_over_h)}.",
                remedy,
                at_c,
                title=f"No life above {hours(profile.lowest_life_over_h)}",
                clause=clause,
                parameters={
                    "life_h": life_h,
                    "limit_h": profile.lowest_life_over_h,
                    "advised_c": advised_c,
                },
            )
    if fit.complete and fit.ti is not None:
        yield from _extrapolation_findings(fit, fit.ti, profile, advised_c)


def _extrapolation_findings(
    fit: Fit, ti: float, profile: Profile, advised_c: float
) -> Iterator[Finding]:
    coolest_c, hottest_c = fit.temperatures_c[0], fit.temperatures_c[-1]
    limit_k = profile.max_extrapolation_k
    # A wire's TI is defined at one time, so reading its line at a shorter one excuses nothing.
    defined_ti = fit.line.temperature_c(profile.index_h) if fit.line and profile.for_wire else None
    lowest_ti = ti if defined_ti is None else min(ti, defined_ti)
    if coolest_c - lowest_ti > limit_k:
        at_c, gap_k = coolest_c, coolest_c - lowest_ti
        index = "index" if lowest_ti == ti else f"index at {hours(profile.index_h)}"
        where = f"The coolest set, {celsius(at_c)}, lies {number(gap_k)} K above"
        remedy = f"Add a set at {celsius(advised_c)} or below."
    elif ti - hottest_c > limit_k:
        at_c, gap_k, index = hottest_c, ti - hottest_c, "index"
        where = f"The hottest set, {celsius(at_c)}, lies {number(gap_k)} K below"
        advised_c = ti // 5 * 5
        remedy = f"Add a set at {celsius(advised_c)} or above."
    else:
        return
    yield EXTRAPOLATION.finding(
        f"{where} the Arrhenius line's {index}; at most {number(limit_k)} K is allowed.",
        remedy,
        at_c,
        title=f"Extrapolated over {celsius(limit_k)}",
        clause=profile.clause("temperatures"),
        parameters={"extrapolation_k": gap_k, "limit_k": limit_k, "advised_c": advised_c},
    )


def advised_temperature_c(
    line: Line | None, ti: float | None, coolest_c: float, profile: Profile
) -> float:
    """Return the temperature in °C to advise for a further, cooler set.

        min(temperature for 1.4 · 5000 h, TI + 0.8 · 25 K, coolest − 5), rounded down to a 5

    The margins inside the profile's two limits are our own, since the new set will move the line.
    Without a TI the advice is one step below the coolest set, as in IEC 60172, 8.3.
    """
    if line is None or ti is None:
        return coolest_c - profile.cooler_step_k
    for_life_c = line.temperature_c(1.4 * profile.lowest_life_over_h) or math.inf
    return min(for_life_c, ti + 0.8 * profile.max_extrapolation_k, coolest_c - 5) // 5 * 5


def line_findings(fit: Fit) -> Iterator[Finding]:
    """Yield findings if the line gives no TI, or if a regression on specimens omits survivors."""
    if fit.line and fit.ti is None:
        yield NO_TREND.finding(
            "The times to failure do not fall enough with rising temperature to give a TI.",
            "Check that each set has the right temperature and hours, and that no holders "
            "were swapped.",
        )
    elif fit.line and fit.regression is Regression.SPECIMENS and fit.survivors:
        yield SURVIVORS.finding(
            f"The regression on specimens leaves out {count(fit.survivors, 'survivor')}. "
            "They are the longest-lived, so the Arrhenius line is biased.",
            "Age each set until every specimen has failed, or use one point a set.",
            parameters={"survivors": fit.survivors},
        )


def class_findings(
    ti: float | None, thermal_class: float | None, *, complete: bool
) -> Iterator[Finding]:
    """Yield a warning if the unrounded TI is below the thermal class, both in °C."""
    if ti is not None and thermal_class is not None and ti < thermal_class:
        yield BELOW_CLASS.finding(
            f"The figure of {rounded_down(ti, 2)}{'' if complete else ' so far'} is below "
            f"the batch's thermal class, {number(thermal_class)}.",
            "Check the batch's identity and the records before telling the manufacturer or "
            "customer.",
            parameters={"ti": ti, "thermal_class": thermal_class, "finished": complete},
        )

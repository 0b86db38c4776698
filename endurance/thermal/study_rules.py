"""The rules on a study's temperatures and on its line, under either standard."""

import math
from collections.abc import Iterator

from endurance.findings import Finding, Rule, Severity
from endurance.line import Line
from endurance.results import Regression
from endurance.standards import (
    LOWEST_LIFE_OVER_H,
    MAX_EXTRAPOLATION_K,
    MIN_TEMPERATURES,
    STEP_K,
    Standard,
)
from endurance.thermal.fit import Fit
from endurance.wording import celsius, count, hours, number, rounded_down

FEW_TEMPERATURES = Rule("too_few_temperatures", Severity.ERROR, "Too few temperatures")
LOWEST_LIFE = Rule("lowest_life_not_above_5000_h", Severity.ERROR, "No life above 5000 h")
EXTRAPOLATION = Rule("extrapolation_above_25", Severity.ERROR, "Extrapolated over 25 °C")
NO_TREND = Rule("no_ageing_trend", Severity.ERROR, "No ageing trend")
BELOW_CLASS = Rule("below_class", Severity.WARNING, "Below its thermal class")
SURVIVORS = Rule("survivors_left_out", Severity.WARNING, "Survivors left out")


def programme_findings(fit: Fit, standard: Standard) -> Iterator[Finding]:
    """Yield errors on a study's choice of temperatures (IEC 60172, 6; IEC 60216-1, 8).

    There must be three. The coolest set must last over 5000 h, and lie at most 25 K above the TI.
    """
    temperatures = fit.temperatures_c
    clause = standard.temperatures_clause
    if len(temperatures) < MIN_TEMPERATURES:
        yield FEW_TEMPERATURES.finding(
            f"The study has {count(len(temperatures), 'ageing temperature')}; "
            f"at least {MIN_TEMPERATURES} are needed.",
            f"Add sets at temperatures at most {celsius(STEP_K)} apart; four are advised.",
            clause=clause,
            parameters={"temperatures": len(temperatures), "min_temperatures": MIN_TEMPERATURES},
        )
    if not temperatures:
        return
    at_c = temperatures[0]
    advised_c = advised_temperature_c(fit.line, fit.ti, at_c)
    remedy = f"Add a set at {celsius(advised_c)} or below."
    for result in fit.results:
        life_h = result.time_to_failure_h
        if result.temperature_c == at_c and life_h is not None and life_h <= LOWEST_LIFE_OVER_H:
            yield LOWEST_LIFE.finding(
                f"The coolest set, {celsius(at_c)}, has a time to failure of {hours(life_h)}; "
                f"it must exceed {hours(LOWEST_LIFE_OVER_H)}.",
                remedy,
                at_c,
                clause=clause,
                parameters={
                    "life_h": life_h,
                    "limit_h": LOWEST_LIFE_OVER_H,
                    "advised_c": advised_c,
                },
            )
    if fit.complete and fit.ti is not None and at_c - fit.ti > MAX_EXTRAPOLATION_K:
        yield EXTRAPOLATION.finding(
            f"The coolest set, {celsius(at_c)}, lies {celsius(at_c - fit.ti)} above the "
            f"Arrhenius line's index; at most {celsius(MAX_EXTRAPOLATION_K)} is allowed.",
            remedy,
            at_c,
            clause=clause,
            parameters={
                "extrapolation_k": at_c - fit.ti,
                "limit_k": MAX_EXTRAPOLATION_K,
                "advised_c": advised_c,
            },
        )


def advised_temperature_c(line: Line | None, ti: float | None, coolest_c: float) -> float:
    """Return the temperature in °C to advise for a further, cooler set.

        min(temperature for 7000 h, TI + 20, coolest − 5), rounded down to a multiple of 5

    The margins inside the limits of 5000 h and 25 K are our own, since the new set will move the
    line. Without a TI the advice is 10 °C below the coolest set, as in IEC 60172, 8.3.
    """
    if line is None or ti is None:
        return coolest_c - 10
    for_life_c = line.temperature_c(1.4 * LOWEST_LIFE_OVER_H) or math.inf
    return min(for_life_c, ti + 20, coolest_c - 5) // 5 * 5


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

"""The rules of IEC 60172 on a study's temperatures and on its line."""

import math
from collections.abc import Iterator
from itertools import pairwise

from endurance.evaluation import Regression
from endurance.findings import Finding, Rule, Severity
from endurance.line import MIN_CORRELATION
from endurance.wire.fit import Fit
from endurance.wording import celsius, count, hours, number

MIN_TEMPERATURES = 3
MAX_STEP_K = 20
LOWEST_LIFE_OVER_H = 5000
MAX_EXTRAPOLATION_K = 25

FEW_TEMPERATURES = Rule("too_few_temperatures", Severity.ERROR, "6", "Too few temperatures")
LOWEST_LIFE = Rule("lowest_life_not_above_5000_h", Severity.ERROR, "6", "No life above 5000 h")
EXTRAPOLATION = Rule("extrapolation_above_25", Severity.ERROR, "6", "Extrapolated over 25 °C")
NON_LINEAR = Rule("non_linear", Severity.ERROR, "8.3", "Not linear")
NO_TREND = Rule("no_ageing_trend", Severity.ERROR, None, "No ageing trend")
WIDE_STEP = Rule("temperature_step_above_20", Severity.WARNING, "6", "Step over 20 °C")
BELOW_CLASS = Rule("below_class", Severity.WARNING, None, "Below its class")
SURVIVORS = Rule("survivors_left_out", Severity.WARNING, None, "Survivors left out")


def programme_findings(fit: Fit) -> Iterator[Finding]:
    results = fit.results
    temperatures = sorted({result.temperature_c for result in results})
    if len(temperatures) < MIN_TEMPERATURES:
        yield FEW_TEMPERATURES.finding(
            f"The study has {count(len(temperatures), 'ageing temperature')}; "
            f"at least {MIN_TEMPERATURES} are needed.",
            f"Add sets at temperatures at most {celsius(MAX_STEP_K)} apart; four are advised.",
        )
    for cooler, hotter in pairwise(temperatures):
        if (step := round(hotter - cooler, 9)) > MAX_STEP_K:
            yield WIDE_STEP.finding(
                f"{celsius(cooler)} and {celsius(hotter)} are {celsius(step)} apart; "
                f"at most {celsius(MAX_STEP_K)} is advised.",
                f"Add a set between them, at about {celsius(round((cooler + hotter) / 2))}.",
                hotter,
            )
    for result in results:
        at, life_h = result.temperature_c, result.time_to_failure_h
        if at == temperatures[0] and life_h is not None and life_h <= LOWEST_LIFE_OVER_H:
            yield LOWEST_LIFE.finding(
                f"The coolest set, {celsius(at)}, has a time to failure of {hours(life_h)}; "
                f"it must exceed {hours(LOWEST_LIFE_OVER_H)}.",
                f"Add a set at {celsius(_cool_enough_c(fit))} or below.",
                at,
            )


def line_findings(fit: Fit, thermal_class: float | None) -> Iterator[Finding]:
    if fit.line is None:
        return
    if fit.ti is None:
        yield NO_TREND.finding(
            "The times to failure do not fall enough with rising temperature to give a TI.",
            "Check that each set has the right temperature and hours, and that no holders "
            "were swapped.",
        )
        return
    coolest_c = fit.results[0].temperature_c
    if fit.r is not None and fit.r < MIN_CORRELATION:
        yield NON_LINEAR.finding(
            f"The correlation coefficient is {_rounded_down(fit.r, 4)}; "
            f"at least {MIN_CORRELATION} is needed to extrapolate.",
            f"Add a set at about {celsius(coolest_c - 10)}. For each set added, one may be "
            "dropped, the hottest first.",
        )
    if fit.complete and coolest_c - fit.ti > MAX_EXTRAPOLATION_K:
        yield EXTRAPOLATION.finding(
            f"The coolest set, {celsius(coolest_c)}, lies {celsius(coolest_c - fit.ti)} above "
            f"the TI; at most {celsius(MAX_EXTRAPOLATION_K)} is allowed.",
            f"Add a set at {celsius(_cool_enough_c(fit))} or below.",
            coolest_c,
        )
    if thermal_class is not None and fit.ti < thermal_class:
        yield BELOW_CLASS.finding(
            f"The line gives {_rounded_down(fit.ti, 2)}{'' if fit.complete else ' so far'}, "
            f"below class {number(thermal_class)}, which the wire is sold as.",
            "Check the batch's identity and the records before telling the maker or customer.",
        )
    if fit.regression is Regression.SPECIMENS and fit.survivors:
        yield SURVIVORS.finding(
            f"The regression on specimens leaves out {count(fit.survivors, 'survivor')}. "
            "They are the longest-lived, so the line is biased.",
            "Age each set until every specimen has failed, or use one point a set.",
        )


def _cool_enough_c(fit: Fit) -> float:
    """Well inside the limits of 5000 h and 25 K, since a new set will move the line."""
    if fit.line is None or fit.ti is None:
        return fit.results[0].temperature_c - 10
    for_life_c = fit.line.temperature_c(1.4 * LOWEST_LIFE_OVER_H) or math.inf
    return min(for_life_c, fit.ti + 20, fit.results[0].temperature_c - 5) // 5 * 5


def _rounded_down(value: float, places: int) -> str:
    """For a value below a limit, which must not be shown as reaching it."""
    return number(math.floor(value * 10**places) / 10**places, places)

"""What is measured on one simulated study. Each measure yields named values, to be pooled."""

import math
from collections.abc import Iterator

from benchmarks.forecast.studies import WireStudy
from endurance import Evaluation

Values = Iterator[tuple[str, float]]

EARLY = 0.3
SHARES = (0.2, EARLY, 0.5, 0.8)
MISS_PENALTY = 20
_FORETOLD_BY = {
    "cycles_below_8": "heading_for_few_cycles",
    "cycles_above_20": "heading_for_many_cycles",
    "life_below_100_h": "heading_below_100_h",
    "lowest_life_not_above_5000_h": "heading_below_5000_h",
    "extrapolation_above_25": "heading_for_extrapolation",
}


def interval(study: WireStudy, shares: tuple[float, ...] = SHARES) -> Values:
    """Hold the interval and the bound against the study's final TI."""
    if (final_ti := study.at(1).ti) is None:
        return
    for share in shares:
        forecast = study.at(share).forecast
        at = f"at {share:.0%}"
        yield f"given {at}", forecast.ti is not None
        if forecast.ti_lower is not None and forecast.ti_upper is not None:
            width_k = forecast.ti_upper - forecast.ti_lower
            miss_k = max(forecast.ti_lower - final_ti, final_ti - forecast.ti_upper, 0)
            # The draws and the final line add up the same figures in another order.
            yield f"cover {at}", miss_k < 1e-9
            yield f"width {at}", width_k
            yield f"score {at}", width_k + MISS_PENALTY * miss_k
        if forecast.ti_at_least is not None:
            yield "bound broken", forecast.ti_at_least > final_ti
            yield f"bound's gap {at}", final_ti - forecast.ti_at_least


def class_chance(study: WireStudy) -> Values:
    """Ask for classes 3 K apart, so that chances of every size are stated."""
    final_ti = study.at(1).ti or -math.inf
    for thermal_class in range(174, 202, 3):
        chance = study.at(EARLY, thermal_class=thermal_class).forecast.class_probability
        if chance is not None:
            bounds = (0, 0.05, 0.2, 0.4, 0.6, 0.8, 0.95, 0.99, 1)
            low = max(each for each in bounds[:-1] if each < chance or not each)
            band = f"{low:.2f} to {bounds[bounds.index(low) + 1]:.2f}"
            yield f"reached, if given {band}", final_ti >= thermal_class
            if chance > 0.95:
                yield "reached, if given over 0.95", final_ti >= thermal_class


def set_ranges(study: WireStudy) -> Values:
    """Hold each running set's ranges against its end."""
    final = {each.temperature_c: each for each in study.at(1).sets}
    for each in study.at(EARLY).forecast.sets:
        result = final[each.temperature_c]
        time_h, cycles = result.time_to_failure_h or 0, result.cycles_to_failure or 0
        yield "time in range", each.time_lower_h - 1e-6 <= time_h <= each.time_upper_h + 1e-6
        yield "cycles in range", (each.cycles_lower or 0) <= cycles <= (each.cycles_upper or 0)


def warnings(study: WireStudy) -> Values:
    """Compare the early warnings with the final errors, but for those that are already certain."""
    early = study.at(EARLY)
    warned = {x for x in _warnings(early) if x[0] != "line_bending"}
    broken = _breaches(study.at(1)) - _breaches(early)
    yield from (("warning is false", each not in broken) for each in warned)
    yield from (("breach is missed", each not in warned) for each in broken)


def coolest_cycle(study: WireStudy) -> Values:
    early = study.at(EARLY)
    told = {code for code, at_c in _warnings(early) | _breaches(early) if at_c == 200}
    yield "warned of its cycles", any(code.endswith("_cycles") for code in told)


def bend(study: WireStudy) -> Values:
    """Evaluate the study after every test, as the application does."""
    warned_h = (
        t for t in study.test_times_h if ("line_bending", None) in _warnings(study.evaluate(t))
    )
    first_h = next(warned_h, math.inf)
    for share in (EARLY, 0.5, 1):
        yield f"warned of a bend by {share:.0%}", first_h <= share * study.duration_h


def _warnings(evaluation: Evaluation) -> set[tuple[str, float | None]]:
    return {(each.code, each.temperature_c) for each in evaluation.forecast.warnings}


def _breaches(evaluation: Evaluation) -> set[tuple[str, float | None]]:
    findings = (each for each in evaluation.findings if each.code in _FORETOLD_BY)
    return {(_FORETOLD_BY[each.code], each.temperature_c) for each in findings}

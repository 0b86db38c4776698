"""The rules that each set must keep by itself, under either standard."""

from collections.abc import Iterator

from endurance.estimators import Estimator
from endurance.findings import Finding, Parameter, Rule, Severity
from endurance.lives import AgedSet
from endurance.results import SetResult
from endurance.standards import AIMED_CYCLES, MIN_LIFE_H, WIRE, Standard
from endurance.wording import celsius, count, cycle_length, hours, numbered

MIN_SPECIMENS, ADVISED_SPECIMENS = 11, 21
OVEN_TOLERANCE_K = 2

FEW_CYCLES = {
    8: Rule("cycles_below_8", Severity.ERROR, "Fewer than 8 cycles"),
    9: Rule("cycles_below_9", Severity.ERROR, "Fewer than 9 cycles"),
}
MANY_CYCLES = Rule("cycles_above_20", Severity.ERROR, "More than 20 cycles")
SHORT_LIFE = Rule("life_below_100_h", Severity.ERROR, "Life below 100 h")
FEW_SPECIMENS = Rule("too_few_specimens", Severity.ERROR, "Too few specimens")
FIRST_CYCLE = Rule("first_cycle_failure", Severity.WARNING, "Failure in the first cycle")
OVEN = Rule("oven_out_of_tolerance", Severity.WARNING, "Oven out of tolerance")


def cycle_findings(
    result: SetResult, estimator: Estimator, standard: Standard
) -> Iterator[Finding]:
    at, cycles, most = result.temperature_c, result.cycles_to_failure, standard.max_cycles
    needed, clause = f"{standard.cycles_needed} are needed", standard.temperatures_clause
    bounds: dict[str, Parameter] = {
        "estimator": estimator.value,
        "min_cycles": standard.min_cycles,
        "max_cycles": most,
    }
    if cycles is not None and result.time_to_failure_h is not None:
        few = cycles < standard.min_cycles
        if few or (most and cycles > most):
            yield (FEW_CYCLES[standard.min_cycles] if few else MANY_CYCLES).finding(
                f"{celsius(at)} reached its {estimator.label} after {count(cycles, 'cycle')}; "
                f"{needed}.",
                "Repeat the set with cycles of about "
                f"{cycle_length(result.time_to_failure_h / AIMED_CYCLES)}.",
                at,
                clause=clause,
                parameters={
                    "cycles": cycles,
                    "finished": True,
                    **bounds,
                    "advised_cycle_h": result.time_to_failure_h / AIMED_CYCLES,
                },
            )
    elif most and result.cycles_at_least is not None and result.cycles_at_least > most:
        yield MANY_CYCLES.finding(
            f"{celsius(at)} cannot reach its {estimator.label} in fewer than "
            f"{count(result.cycles_at_least, 'cycle')}; {needed}.",
            "Start the set again now, with cycles of at least "
            f"{cycle_length(result.aged_h / AIMED_CYCLES)}.",
            at,
            clause=clause,
            parameters={
                "cycles": result.cycles_at_least,
                "finished": False,
                **bounds,
                "advised_cycle_h": result.aged_h / AIMED_CYCLES,
            },
        )
    if early := sum(failure.cycle == 1 for failure in result.failures):
        yield FIRST_CYCLE.finding(
            f"At {celsius(at)}, {count(early, 'specimen')} failed the first test.",
            "Look for damage from making or handling, and withdraw a damaged specimen. "
            "If there is none, the cycle may be too long.",
            at,
            parameters={"specimens": early},
        )


def life_findings(result: SetResult, standard: Standard) -> Iterator[Finding]:
    at, life_h = result.temperature_c, result.time_to_failure_h
    if life_h is not None and life_h < MIN_LIFE_H:
        yield SHORT_LIFE.finding(
            f"{celsius(at)} has a time to failure of {hours(life_h)}; "
            f"at least {hours(MIN_LIFE_H)} are needed.",
            "This temperature is too high. Exclude the set, and add a cooler one if fewer than "
            "three temperatures remain.",
            at,
            clause=standard.temperatures_clause,
            parameters={"life_h": life_h, "limit_h": MIN_LIFE_H},
        )


def size_findings(
    result: SetResult, standard: Standard, least: int = MIN_SPECIMENS
) -> Iterator[Finding]:
    at = result.temperature_c
    if result.specimens < least:
        withdrawn = f" after {result.withdrawn} withdrawn" if result.withdrawn else ""
        advice = f"an odd number of specimens; {ADVISED_SPECIMENS} are advised"
        yield FEW_SPECIMENS.finding(
            f"{celsius(at)} has {count(result.specimens, 'specimen')}{withdrawn}; "
            f"at least {least} are needed.",
            f"Repeat the set with {advice if standard is WIRE else 'more specimens'}.",
            at,
            clause=standard.specimens_clause,
            parameters={
                "specimens": result.specimens,
                "withdrawn": result.withdrawn,
                "min_specimens": least,
            },
        )


def oven_findings(aged: AgedSet, standard: Standard) -> Iterator[Finding]:
    at = aged.temperature_c
    errors_k = {
        n: round(abs(cycle.oven_temperature_c - at), 9)
        for n, cycle in enumerate(aged.cycles, start=1)
        if cycle.oven_temperature_c is not None
    }
    if off_by := {n: error_k for n, error_k in errors_k.items() if error_k > OVEN_TOLERANCE_K}:
        # IEC 60216-1 leaves the tolerance to a text that we do not hold.
        limit = "is allowed" if standard is WIRE else "is usual"
        yield OVEN.finding(
            f"At {celsius(at)}, the oven was up to {celsius(max(off_by.values()))} off its set "
            f"point in {numbered('cycle', off_by)}; {celsius(OVEN_TOLERANCE_K)} {limit}.",
            "Check the oven's control and calibration, and judge whether the set can stand.",
            at,
            clause="6" if standard is WIRE else None,
            parameters={
                "deviation_k": round(max(off_by.values()), 2),
                "limit_k": OVEN_TOLERANCE_K,
                "cycle_numbers": list(off_by),
            },
        )

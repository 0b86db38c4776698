"""The rules that each set must keep by itself, under either standard."""

from collections.abc import Iterator

from endurance.estimators import Estimator
from endurance.findings import Finding, Parameter, Rule, Severity
from endurance.lives import AgedSet
from endurance.results import SetResult
from endurance.standards import AIMED_CYCLES, MIN_LIFE_H, WIRE, Standard
from endurance.wording import celsius, count, cycle_length, hours, numbered

MIN_SPECIMENS = 11
ADVISED_SPECIMENS = 21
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
    """Yield findings on a set's cycles to failure, and on failures in its first cycle.

    IEC 60172, 6 allows 8 to 20 cycles, and IEC 60216-1, 8 e at least 9. The warning on the first
    cycle is our own.
    """
    at_c = result.temperature_c
    cycles = result.cycles_to_failure
    max_cycles = standard.max_cycles
    needed = f"{standard.cycles_needed} are needed"
    clause = standard.temperatures_clause
    bounds: dict[str, Parameter] = {
        "estimator": estimator.value,
        "min_cycles": standard.min_cycles,
        "max_cycles": max_cycles,
    }
    if cycles is not None and result.time_to_failure_h is not None:
        few = cycles < standard.min_cycles
        if few or (max_cycles and cycles > max_cycles):
            yield (FEW_CYCLES[standard.min_cycles] if few else MANY_CYCLES).finding(
                f"{celsius(at_c)} reached its {estimator.label} after {count(cycles, 'cycle')}; "
                f"{needed}.",
                "Repeat the set with cycles of about "
                f"{cycle_length(result.time_to_failure_h / AIMED_CYCLES)}.",
                at_c,
                clause=clause,
                parameters={
                    "cycles": cycles,
                    "finished": True,
                    **bounds,
                    "advised_cycle_h": result.time_to_failure_h / AIMED_CYCLES,
                },
            )
    elif max_cycles and result.cycles_at_least is not None and result.cycles_at_least > max_cycles:
        yield MANY_CYCLES.finding(
            f"{celsius(at_c)} cannot reach its {estimator.label} in fewer than "
            f"{count(result.cycles_at_least, 'cycle')}; {needed}.",
            "Start the set again now, with cycles of at least "
            f"{cycle_length(result.aged_h / AIMED_CYCLES)}.",
            at_c,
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
            f"At {celsius(at_c)}, {count(early, 'specimen')} failed the first test.",
            "Look for damage from making or handling, and withdraw a damaged specimen. "
            "If there is none, the cycle may be too long.",
            at_c,
            parameters={"specimens": early},
        )


def life_findings(result: SetResult, standard: Standard) -> Iterator[Finding]:
    """Yield an error if a set's time to failure is under 100 h (IEC 60172, 6; 60216-1, 8 b)."""
    at_c = result.temperature_c
    life_h = result.time_to_failure_h
    if life_h is not None and life_h < MIN_LIFE_H:
        yield SHORT_LIFE.finding(
            f"{celsius(at_c)} has a time to failure of {hours(life_h)}; "
            f"at least {hours(MIN_LIFE_H)} are needed.",
            "This temperature is too high. Exclude the set, and add a cooler one if fewer than "
            "three temperatures remain.",
            at_c,
            clause=standard.temperatures_clause,
            parameters={"life_h": life_h, "limit_h": MIN_LIFE_H},
        )


def size_findings(
    result: SetResult, standard: Standard, min_specimens: int = MIN_SPECIMENS
) -> Iterator[Finding]:
    """Yield an error if a set has too few specimens (IEC 60172, 5.3; IEC 60216-1, 7.3, 7.4)."""
    at_c = result.temperature_c
    if result.specimens < min_specimens:
        withdrawn = f" after {result.withdrawn} withdrawn" if result.withdrawn else ""
        advice = f"an odd number of specimens; {ADVISED_SPECIMENS} are advised"
        yield FEW_SPECIMENS.finding(
            f"{celsius(at_c)} has {count(result.specimens, 'specimen')}{withdrawn}; "
            f"at least {min_specimens} are needed.",
            f"Repeat the set with {advice if standard is WIRE else 'more specimens'}.",
            at_c,
            clause=standard.specimens_clause,
            parameters={
                "specimens": result.specimens,
                "withdrawn": result.withdrawn,
                "min_specimens": min_specimens,
            },
        )


def oven_findings(specimen_set: AgedSet, standard: Standard) -> Iterator[Finding]:
    """Yield a warning if a cycle's oven was more than 2 K off its set point (IEC 60172, 6)."""
    at_c = specimen_set.temperature_c
    errors_k = {
        n: round(abs(cycle.oven_temperature_c - at_c), 9)
        for n, cycle in enumerate(specimen_set.cycles, start=1)
        if cycle.oven_temperature_c is not None
    }
    if deviations_k := {
        n: error_k for n, error_k in errors_k.items() if error_k > OVEN_TOLERANCE_K
    }:
        # IEC 60216-1 leaves the tolerance to a text that we do not hold.
        limit = "is allowed" if standard is WIRE else "is usual"
        yield OVEN.finding(
            f"At {celsius(at_c)}, the oven was up to {celsius(max(deviations_k.values()))} off "
            f"its set point in {numbered('cycle', deviations_k)}; "
            f"{celsius(OVEN_TOLERANCE_K)} {limit}.",
            "Check the oven's control and calibration, and judge whether the set can stand.",
            at_c,
            clause="6" if standard is WIRE else None,
            parameters={
                "deviation_k": round(max(deviations_k.values()), 2),
                "limit_k": OVEN_TOLERANCE_K,
                "cycle_numbers": list(deviations_k),
            },
        )

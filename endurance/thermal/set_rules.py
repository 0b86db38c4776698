"""The rules that each set must keep by itself, under either standard."""

from collections.abc import Iterator

from endurance.estimators import Estimator
from endurance.findings import Finding, Parameter, Rule, Severity
from endurance.lives import AgedSet
from endurance.profiles.profile import MATERIAL, WIRE, Profile
from endurance.results import SetResult
from endurance.wording import celsius, count, cycle_length, hours, numbered

# A code names the built-in limit, and stays as it is under a profile with another.
FEW_CYCLES = {
    WIRE: Rule("cycles_below_8", Severity.ERROR, "Too few cycles"),
    MATERIAL: Rule("cycles_below_9", Severity.ERROR, "Too few cycles"),
}
MANY_CYCLES = Rule("cycles_above_20", Severity.ERROR, "Too many cycles")
SHORT_LIFE = Rule("life_below_100_h", Severity.ERROR, "Life too short")
FEW_SPECIMENS = Rule("too_few_specimens", Severity.ERROR, "Too few specimens")
FIRST_CYCLE = Rule("first_cycle_failure", Severity.WARNING, "Failure in the first cycle")
OVEN = Rule("oven_out_of_tolerance", Severity.WARNING, "Oven out of tolerance")


def cycle_findings(result: SetResult, estimator: Estimator, profile: Profile) -> Iterator[Finding]:
    """Yield findings on a set's cycles to failure, and on failures in its first cycle.

    IEC 60172, 6 allows 8 to 20 cycles, and IEC 60216-1, 8 e at least 9. The warning on the first
    cycle is our own.
    """
    at_c = result.temperature_c
    cycles = result.cycles_to_failure
    max_cycles = profile.max_cycles
    needed = f"{profile.cycles_needed} are needed"
    clause = profile.clause("cycles")
    too_many = f"More than {max_cycles} cycles"
    bounds: dict[str, Parameter] = {
        "estimator": estimator.value,
        "min_cycles": profile.min_cycles,
        "max_cycles": max_cycles,
    }
    if cycles is not None and result.time_to_failure_h is not None:
        few = cycles < profile.min_cycles
        if few or (max_cycles and cycles > max_cycles):
            yield (FEW_CYCLES[profile.standard] if few else MANY_CYCLES).finding(
                f"{celsius(at_c)} reached its {estimator.label} after {count(cycles, 'cycle')}; "
                f"{needed}.",
                "Repeat the set with cycles of about "
                f"{cycle_length(result.time_to_failure_h / profile.aimed_cycles)}.",
                at_c,
                title=f"Fewer than {profile.min_cycles} cycles" if few else too_many,
                clause=clause,
                parameters={
                    "cycles": cycles,
                    "finished": True,
                    **bounds,
                    "advised_cycle_h": result.time_to_failure_h / profile.aimed_cycles,
                },
            )
    elif max_cycles and result.cycles_at_least is not None and result.cycles_at_least > max_cycles:
        yield MANY_CYCLES.finding(
            f"{celsius(at_c)} cannot reach its {estimator.label} in fewer than "
            f"{count(result.cycles_at_least, 'cycle')}; {needed}.",
            "Start the set again now, with cycles of at least "
            f"{cycle_length(result.aged_h / profile.aimed_cycles)}.",
            at_c,
            title=too_many,
            clause=clause,
            parameters={
                "cycles": result.cycles_at_least,
                "finished": False,
                **bounds,
                "advised_cycle_h": result.aged_h / profile.aimed_cycles,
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


def life_findings(result: SetResult, profile: Profile) -> Iterator[Finding]:
    """Yield an error if a set's time to failure is too short (IEC 60172, 6; 60216-1, 8 b)."""
    at_c = result.temperature_c
    life_h = result.time_to_failure_h
    if life_h is not None and life_h < profile.min_life_h:
        yield SHORT_LIFE.finding(
            f"{celsius(at_c)} has a time to failure of {hours(life_h)}; "
            f"at least {hours(profile.min_life_h)} are needed.",
            "This temperature is too high. Exclude the set, and add a cooler one if fewer than "
            f"{profile.min_temperatures} temperatures remain.",
            at_c,
            title=f"Life below {hours(profile.min_life_h)}",
            clause=profile.clause("temperatures"),
            parameters={"life_h": life_h, "limit_h": profile.min_life_h},
        )


def size_findings(
    result: SetResult, profile: Profile, min_specimens: int | None = None
) -> Iterator[Finding]:
    """Yield an error if a set has too few specimens (IEC 60172, 5.3; IEC 60216-1, 7.3, 7.4)."""
    at_c = result.temperature_c
    min_specimens = min_specimens or profile.min_specimens
    if result.specimens < min_specimens:
        withdrawn = f" after {result.withdrawn} withdrawn" if result.withdrawn else ""
        advice = f"an odd number of specimens; {profile.advised_specimens} are advised"
        yield FEW_SPECIMENS.finding(
            f"{celsius(at_c)} has {count(result.specimens, 'specimen')}{withdrawn}; "
            f"at least {min_specimens} are needed.",
            f"Repeat the set with {advice if profile.for_wire else 'more specimens'}.",
            at_c,
            clause=profile.clause("specimens"),
            parameters={
                "specimens": result.specimens,
                "withdrawn": result.withdrawn,
                "min_specimens": min_specimens,
            },
        )


def oven_findings(specimen_set: AgedSet, profile: Profile) -> Iterator[Finding]:
    """Yield a warning if a cycle's oven was too far off its set point (IEC 60172, 6)."""
    at_c = specimen_set.temperature_c
    errors_k = {
        n: round(abs(cycle.oven_temperature_c - at_c), 9)
        for n, cycle in enumerate(specimen_set.cycles, start=1)
        if cycle.oven_temperature_c is not None
    }
    if deviations_k := {
        n: error_k for n, error_k in errors_k.items() if error_k > profile.oven_tolerance_k
    }:
        # IEC 60216-1 leaves the tolerance to a text that we do not hold.
        limit = "is allowed" if profile.for_wire else "is usual"
        yield OVEN.finding(
            f"At {celsius(at_c)}, the oven was up to {celsius(max(deviations_k.values()))} off "
            f"its set point in {numbered('cycle', deviations_k)}; "
            f"{celsius(profile.oven_tolerance_k)} {limit}.",
            "Check the oven's control and calibration, and judge whether the set can stand.",
            at_c,
            clause=profile.clause("oven"),
            parameters={
                "deviation_k": round(max(deviations_k.values()), 2),
                "limit_k": profile.oven_tolerance_k,
                "cycle_numbers": list(deviations_k),
            },
        )

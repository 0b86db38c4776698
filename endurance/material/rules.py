"""The rules that only IEC 60216-1 has."""

from collections.abc import Iterator, Sequence
from itertools import pairwise

from endurance.findings import Finding, Rule, Severity
from endurance.lives import AgedSet
from endurance.material.curves import AgeingCurve
from endurance.profiles.profile import Profile
from endurance.results import ExcludedSet
from endurance.thermal.fit import Fit
from endurance.wording import celsius, hours, number, numbered, series

# Logged hours vary a little from cycle to cycle without anyone having changed the length.
SAME_LENGTH = 0.1

TEMPERATURE_STEPS = Rule("temperature_steps", Severity.WARNING, "Unusual temperature steps")
LATE_CHANGE = Rule("cycle_changed_late", Severity.WARNING, "Cycle length changed late")
SMALL_GROUP = Rule("small_group", Severity.WARNING, "Small groups")
EXCLUDED = Rule("set_excluded", Severity.WARNING, "Set excluded")


def destructive_specimens(
    *, group_size: int, ageing_times: int, temperatures: int, percent: bool
) -> int:
    """Return the number of specimens that a destructive test needs (IEC 60216-1, 7.2).

        N = group_size · ageing_times · temperatures + d

    The unaged specimens d are two groups for a percentage end point, and otherwise none.
    """
    unaged = 2 * group_size if percent else 0
    return group_size * ageing_times * temperatures + unaged


def step_findings(fit: Fit, profile: Profile) -> Iterator[Finding]:
    """Yield a warning unless the temperatures rise in equal steps of 10 to 20 K (8 c)."""
    steps = [round(hotter - cooler, 9) for cooler, hotter in pairwise(fit.temperatures_c)]
    if len(set(steps)) > 1 or any(
        not profile.min_step_k <= step <= profile.max_step_k for step in steps
    ):
        yield TEMPERATURE_STEPS.finding(
            f"The temperatures are {series(map(number, steps))} K apart. They should be equally "
            f"spaced, normally by {profile.max_step_k} K and by no less than "
            f"{profile.min_step_k} K.",
            "Add a set that evens out the steps, or say in the report's remarks why they differ.",
            clause=profile.clause("temperatures"),
            parameters={
                "steps_k": steps,
                "usual_step_k": profile.max_step_k,
                "min_step_k": profile.min_step_k,
            },
        )


def cycle_change_findings(specimen_set: AgedSet, profile: Profile) -> Iterator[Finding]:
    """Yield a warning if a later cycle differs from the fourth by more than 10 %.

    IEC 60216-1, 11.1 allows a change only before the fourth cycle. The tolerance is our own.
    """
    last = profile.last_changed_cycle
    if last is None or len(specimen_set.cycles) <= last:
        return
    kept_h = specimen_set.cycles[last - 1].hours
    late = [
        n
        for n, cycle in enumerate(specimen_set.cycles, start=1)
        if n > last and abs(cycle.hours / kept_h - 1) > SAME_LENGTH
    ]
    if late:
        yield LATE_CHANGE.finding(
            f"At {celsius(specimen_set.temperature_c)}, {numbered('cycle', late)} did not keep the "
            f"{hours(kept_h)} of cycle {last}. A length may only change before that cycle.",
            "Keep to that length, and judge whether the set can stand.",
            specimen_set.temperature_c,
            clause=profile.clause("cycle_length"),
            parameters={"cycle_numbers": late, "cycle_h": kept_h, "last_changed_cycle": last},
        )


def group_findings(curve: AgeingCurve, profile: Profile) -> Iterator[Finding]:
    """Yield a warning if a fitted group has fewer than five values (IEC 60216-1, 7.2)."""
    fitted = [group for group in curve.groups if group.time_h in curve.fitted_times_h]
    if small := [group.time_h for group in fitted if len(group.values) < profile.group_size]:
        yield SMALL_GROUP.finding(
            f"At {celsius(curve.temperature_c)}, fewer than the usual {profile.group_size} values "
            f"were measured after {series(map(hours, small))}.",
            "Fewer values make the time less certain. Test full groups from now on.",
            curve.temperature_c,
            clause=profile.clause("groups"),
            parameters={"times_h": small, "usual_group_size": profile.group_size},
        )


def exclusion_findings(excluded: Sequence[ExcludedSet]) -> Iterator[Finding]:
    """Yield a warning for each excluded set, since a material's exclusions are all deviations."""
    for result in excluded:
        yield EXCLUDED.finding(
            f"A set at {celsius(result.temperature_c)} is excluded, which is a deviation.",
            "Check that the reason holds. The report lists it.",
            result.temperature_c,
        )

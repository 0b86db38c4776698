"""The rules that only IEC 60172 has."""

from collections.abc import Iterator
from itertools import pairwise

from endurance.findings import Finding, Rule, Severity
from endurance.lives import AgedSet
from endurance.profiles.profile import Profile
from endurance.thermal.fit import Fit
from endurance.wording import celsius, numbered, rounded_down

NON_LINEAR = Rule("non_linear", Severity.ERROR, "Not linear")
WIDE_STEP = Rule("temperature_step_above_20", Severity.WARNING, "Step too wide")
ROOM = Rule("room_temperature", Severity.WARNING, "Room too cold or too warm")


def wire_line_findings(fit: Fit, profile: Profile) -> Iterator[Finding]:
    """Yield findings for steps over 20 °C (IEC 60172, 6) and for r below 0.95 (8.3)."""
    for cooler, hotter in pairwise(fit.temperatures_c):
        if (step := round(hotter - cooler, 9)) > profile.max_step_k:
            yield WIDE_STEP.finding(
                f"{celsius(cooler)} and {celsius(hotter)} are {celsius(step)} apart; "
                f"at most {celsius(profile.max_step_k)} is advised.",
                f"Add a set between them, at about {celsius(round((cooler + hotter) / 2))}.",
                hotter,
                title=f"Step over {celsius(profile.max_step_k)}",
                clause=profile.clause("temperatures"),
                parameters={
                    "cooler_c": cooler,
                    "hotter_c": hotter,
                    "step_k": step,
                    "limit_k": profile.max_step_k,
                    "advised_c": round((cooler + hotter) / 2),
                },
            )
    if fit.ti is not None and fit.r is not None and fit.r < profile.min_correlation:
        advised_c = fit.temperatures_c[0] - profile.cooler_step_k
        yield NON_LINEAR.finding(
            f"The correlation coefficient is {rounded_down(fit.r, 4)}; "
            f"at least {profile.min_correlation} is needed to extrapolate.",
            f"Add a set at about {celsius(advised_c)}. For each set added, one "
            "may be dropped, the hottest first.",
            clause=profile.clause("linearity"),
            parameters={
                "r": fit.r,
                "min_r": profile.min_correlation,
                "advised_c": advised_c,
            },
        )


def room_findings(specimen_set: AgedSet, profile: Profile) -> Iterator[Finding]:
    """Yield a warning if a proof test was made outside 20 to 30 °C (IEC 60172, 6)."""
    cycle_numbers = [
        number
        for number, cycle in enumerate(specimen_set.cycles, start=1)
        if cycle.room_temperature_c is not None
        and not profile.room_min_c <= cycle.room_temperature_c <= profile.room_max_c
    ]
    if cycle_numbers:
        span = f"{profile.room_min_c} to {celsius(profile.room_max_c)}"
        yield ROOM.finding(
            f"At {celsius(specimen_set.temperature_c)}, the room was outside {span} for the "
            f"proof test of {numbered('cycle', cycle_numbers)}.",
            f"Let the specimens cool in a room at {span} before the next proof test.",
            specimen_set.temperature_c,
            clause=profile.clause("room"),
            parameters={
                "cycle_numbers": cycle_numbers,
                "min_c": profile.room_min_c,
                "max_c": profile.room_max_c,
            },
        )

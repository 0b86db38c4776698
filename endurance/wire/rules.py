"""The rules that only IEC 60172 has."""

from collections.abc import Iterator
from itertools import pairwise

from endurance.findings import Finding, Rule, Severity
from endurance.line import MIN_CORRELATION
from endurance.lives import AgedSet
from endurance.standards import STEP_K
from endurance.thermal.fit import Fit
from endurance.wording import celsius, numbered, rounded_down

ROOM_MIN_C = 20
ROOM_MAX_C = 30

NON_LINEAR = Rule("non_linear", Severity.ERROR, "Not linear")
WIDE_STEP = Rule("temperature_step_above_20", Severity.WARNING, "Step over 20 °C")
ROOM = Rule("room_temperature", Severity.WARNING, "Room too cold or too warm")


def wire_line_findings(fit: Fit) -> Iterator[Finding]:
    """Yield findings for steps over 20 °C (IEC 60172, 6) and for r below 0.95 (8.3)."""
    for cooler, hotter in pairwise(fit.temperatures_c):
        if (step := round(hotter - cooler, 9)) > STEP_K:
            yield WIDE_STEP.finding(
                f"{celsius(cooler)} and {celsius(hotter)} are {celsius(step)} apart; "
                f"at most {celsius(STEP_K)} is advised.",
                f"Add a set between them, at about {celsius(round((cooler + hotter) / 2))}.",
                hotter,
                clause="6",
                parameters={
                    "cooler_c": cooler,
                    "hotter_c": hotter,
                    "step_k": step,
                    "limit_k": STEP_K,
                    "advised_c": round((cooler + hotter) / 2),
                },
            )
    if fit.ti is not None and fit.r is not None and fit.r < MIN_CORRELATION:
        yield NON_LINEAR.finding(
            f"The correlation coefficient is {rounded_down(fit.r, 4)}; "
            f"at least {MIN_CORRELATION} is needed to extrapolate.",
            f"Add a set at about {celsius(fit.temperatures_c[0] - 10)}. For each set added, one "
            "may be dropped, the hottest first.",
            clause="8.3",
            parameters={
                "r": fit.r,
                "min_r": MIN_CORRELATION,
                "advised_c": fit.temperatures_c[0] - 10,
            },
        )


def room_findings(specimen_set: AgedSet) -> Iterator[Finding]:
    """Yield a warning if a proof test was made outside 20 to 30 °C (IEC 60172, 6)."""
    cycle_numbers = [
        number
        for number, cycle in enumerate(specimen_set.cycles, start=1)
        if cycle.room_temperature_c is not None
        and not ROOM_MIN_C <= cycle.room_temperature_c <= ROOM_MAX_C
    ]
    if cycle_numbers:
        span = f"{ROOM_MIN_C} to {celsius(ROOM_MAX_C)}"
        yield ROOM.finding(
            f"At {celsius(specimen_set.temperature_c)}, the room was outside {span} for the "
            f"proof test of {numbered('cycle', cycle_numbers)}.",
            f"Let the specimens cool in a room at {span} before the next proof test.",
            specimen_set.temperature_c,
            clause="6",
            parameters={"cycle_numbers": cycle_numbers, "min_c": ROOM_MIN_C, "max_c": ROOM_MAX_C},
        )

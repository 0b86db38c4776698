"""The rules of IEC 60172 that each set must keep by itself."""

from collections.abc import Iterator

from endurance.estimators import Estimator
from endurance.evaluation import SetResult
from endurance.findings import Finding, Rule, Severity
from endurance.lives import AgedSet
from endurance.wording import celsius, count, hours, number, numbered

MIN_CYCLES, AIMED_CYCLES, MAX_CYCLES = 8, 10, 20
MIN_LIFE_H = 100
MIN_SPECIMENS, ADVISED_SPECIMENS = 11, 21
OVEN_TOLERANCE_K = 2
ROOM_MIN_C, ROOM_MAX_C = 20, 30

FEW_CYCLES = Rule("cycles_below_8", Severity.ERROR, "6", "Fewer than 8 cycles")
MANY_CYCLES = Rule("cycles_above_20", Severity.ERROR, "6", "More than 20 cycles")
SHORT_LIFE = Rule("life_below_100_h", Severity.ERROR, "6", "Life below 100 h")
FEW_SPECIMENS = Rule("too_few_specimens", Severity.ERROR, "5.3", "Too few specimens")
FIRST_CYCLE = Rule("first_cycle_failure", Severity.WARNING, None, "Failure in the first cycle")
OVEN = Rule("oven_out_of_tolerance", Severity.WARNING, "6", "Oven out of tolerance")
ROOM = Rule("room_temperature", Severity.WARNING, "6", "Room too cold or too warm")


def set_findings(aged: AgedSet, result: SetResult, estimator: Estimator) -> Iterator[Finding]:
    yield from _cycle_count(result, estimator)
    yield from _life(result)
    yield from _specimens(result)
    yield from _conditions(aged)


def _cycle_count(result: SetResult, estimator: Estimator) -> Iterator[Finding]:
    at, cycles = result.temperature_c, result.cycles_to_failure
    needed = f"{MIN_CYCLES} to {MAX_CYCLES} are needed"
    if cycles is not None and result.time_to_failure_h is not None:
        if not MIN_CYCLES <= cycles <= MAX_CYCLES:
            yield (FEW_CYCLES if cycles < MIN_CYCLES else MANY_CYCLES).finding(
                f"{celsius(at)} reached its {estimator.label} after {count(cycles, 'cycle')}; "
                f"{needed}.",
                f"Repeat the set with cycles of about {_cycle_for(result.time_to_failure_h)}.",
                at,
            )
    elif result.cycles_at_least is not None and result.cycles_at_least > MAX_CYCLES:
        yield MANY_CYCLES.finding(
            f"{celsius(at)} cannot reach its {estimator.label} in fewer than "
            f"{count(result.cycles_at_least, 'cycle')}; {needed}.",
            f"Start the set again now, with cycles of at least {_cycle_for(result.aged_h)}.",
            at,
        )


def _cycle_for(life_h: float) -> str:
    cycle_h = life_h / AIMED_CYCLES
    return hours(round(cycle_h) if cycle_h >= 10 else cycle_h)


def _life(result: SetResult) -> Iterator[Finding]:
    at, life_h = result.temperature_c, result.time_to_failure_h
    if life_h is not None and life_h < MIN_LIFE_H:
        yield SHORT_LIFE.finding(
            f"{celsius(at)} has a time to failure of {hours(life_h)}; "
            f"at least {hours(MIN_LIFE_H)} are needed.",
            "This temperature is too high. Exclude the set, and add a cooler one if fewer than "
            "three temperatures remain.",
            at,
        )


def _specimens(result: SetResult) -> Iterator[Finding]:
    at = result.temperature_c
    if result.specimens < MIN_SPECIMENS:
        withdrawn = f" after {result.withdrawn} withdrawn" if result.withdrawn else ""
        yield FEW_SPECIMENS.finding(
            f"{celsius(at)} has {count(result.specimens, 'specimen')}{withdrawn}; "
            f"at least {MIN_SPECIMENS} are needed.",
            f"Repeat the set with an odd number of specimens; {ADVISED_SPECIMENS} are advised.",
            at,
        )
    if early := sum(failure.cycle == 1 for failure in result.failures):
        yield FIRST_CYCLE.finding(
            f"At {celsius(at)}, {count(early, 'specimen')} failed the first proof test.",
            "Look for damage from twisting or handling, and withdraw a damaged specimen. "
            "If there is none, the cycle may be too long.",
            at,
        )


def _conditions(aged: AgedSet) -> Iterator[Finding]:
    at = aged.temperature_c
    off_by: dict[int, float] = {}
    unfit_room: list[int] = []
    for cycle_number, cycle in enumerate(aged.cycles, start=1):
        oven_c, room_c = cycle.oven_temperature_c, cycle.room_temperature_c
        if oven_c is not None and (error_k := round(abs(oven_c - at), 9)) > OVEN_TOLERANCE_K:
            off_by[cycle_number] = error_k
        if room_c is not None and not ROOM_MIN_C <= room_c <= ROOM_MAX_C:
            unfit_room.append(cycle_number)
    if off_by:
        yield OVEN.finding(
            f"At {celsius(at)}, the oven was up to {celsius(max(off_by.values()))} off its set "
            f"point in {numbered('cycle', off_by)}; {celsius(OVEN_TOLERANCE_K)} is allowed.",
            "Check the oven's control and calibration, and judge whether the set can stand.",
            at,
        )
    if unfit_room:
        span = f"{number(ROOM_MIN_C)} to {celsius(ROOM_MAX_C)}"
        yield ROOM.finding(
            f"At {celsius(at)}, the room was outside {span} for the proof test of "
            f"{numbered('cycle', unfit_room)}.",
            f"Let the specimens cool in a room at {span} before the next proof test.",
            at,
        )

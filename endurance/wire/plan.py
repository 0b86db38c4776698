"""An ageing programme for a wire, which keeps every rule if the wire is as expected."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

from endurance import limits
from endurance.documents import Document, as_instance
from endurance.errors import DataError
from endurance.evaluation import Evaluation
from endurance.line import Line, fit_line
from endurance.standards import INDEX_H, LOWEST_LIFE_OVER_H, MAX_EXTRAPOLATION_K, MIN_LIFE_H, STEP_K
from endurance.thermal.set_rules import ADVISED_SPECIMENS
from endurance.wire.tables import propose_cycle, table_temperatures_c
from endurance.wording import celsius, count, hours, number, rough_hours, series

USUAL_HIC_K = 10
TEMPERATURES = 4
WIRE_PER_PAIR_M = 0.4

# Each is inside the standard's limit, as the wire will not be quite as expected.
_LOWEST_LIFE_H = 1.3 * LOWEST_LIFE_OVER_H
_HIGHEST_LIFE_H = 1.5 * MIN_LIFE_H
_FEWEST_CYCLES = 9
_AIMED_CYCLES = 12
_MOST_CYCLES = 18
# Whole weeks and days keep to one time of day; 16 h is a night.
_CONVENIENT_CYCLES_H = [
    1,
    2,
    3,
    4,
    6,
    8,
    12,
    16,
    *(24 * d for d in (1, 2, 3, 4, 5, 7, 10)),
    *(168 * w for w in (2, 3, 4, 5, 6, 7, 9, 12, 16, 21, 28, 37, 52)),
]


@dataclass(frozen=True, kw_only=True)
class PlannedSet:
    """One set of a planned programme. `from_table` is true if its cycle is that of Table II."""

    temperature_c: float
    cycle_h: float
    specimens: int
    expected_life_h: float
    expected_cycles: int
    from_table: bool


@dataclass(frozen=True, kw_only=True)
class Plan:
    """A planned ageing programme, with its spare specimens, wire length and duration."""

    sets: tuple[PlannedSet, ...]
    reserve: int
    wire_length_m: float
    duration_h: float
    notes: tuple[str, ...]
    """Sentences on what the plan assumes, and on where it departs from Table II."""


def plan_wire(expected_ti: float, *, hic: float = USUAL_HIC_K) -> Plan:
    """Plan four sets for a wire with the expected TI in °C and halving interval `hic` in K.

    The expected Arrhenius line goes through (TI, 20 000 h) and (TI + hic, 10 000 h). Temperatures
    and cycles are those of IEC 60172, Table II where they keep the limits of clause 6 with a
    margin, and are otherwise chosen to. The margins are our own.
    """
    limits.TEMPERATURE_INDEX.check(expected_ti)
    limits.PLANNED_HIC.check(hic)
    line = fit_line([(expected_ti, INDEX_H), (expected_ti + hic, INDEX_H / 2)])
    assert line  # noqa: S101 - the two temperatures differ
    notes = [
        f"The lives are those of a wire with TI {number(expected_ti)} whose life halves "
        f"{celsius(hic)} above it."
    ]
    coolest_c = _coolest_c(expected_ti, line, notes)
    steps = (
        k
        for k in (STEP_K, 15, 10, 5)
        if line.hours(coolest_c + (TEMPERATURES - 1) * k) >= _HIGHEST_LIFE_H
    )
    if (step_k := next(steps, 5)) != STEP_K:
        notes.append(
            f"The steps are {celsius(step_k)}: with {celsius(STEP_K)}, the hottest set would come "
            f"close to the limit of {hours(MIN_LIFE_H)} or fall below it."
        )
    temperatures = [coolest_c + n * step_k for n in range(TEMPERATURES)]
    sets = [_planned_set(c, line.hours(c), expected_ti, notes) for c in temperatures]
    if absent := [c for c in temperatures if not propose_cycle(expected_ti, c).from_table]:
        notes.append(
            f"Table II gives no cycle for {series(map(number, absent))} °C at this TI, so one is "
            f"chosen for about {_AIMED_CYCLES} cycles."
        )
    # Enough for the further set that a bent line needs, and for rejects in screening.
    return _plan(sets, reserve=ADVISED_SPECIMENS, notes=notes)


def plan_cooler_set(study: Evaluation | Document) -> Plan:
    """Plan the set, 10 °C below the coolest, that a non-linear study needs (IEC 60172, 8.3).

    Its life in hours is extrapolated from the two coolest finished sets, or else from the study's
    Arrhenius line. A `DataError` is raised if neither shows life falling with rising temperature.
    """
    evaluation = as_instance(Evaluation, study)
    lives = {s.temperature_c: s.time_to_failure_h for s in evaluation.sets if s.time_to_failure_h}
    # If the line bends, the two coolest sets say most about a still cooler one.
    line = fit_line(sorted(lives.items())[:2])
    if line is None or line.b <= 0:
        line = Line(evaluation.a or 0, evaluation.b or 0)
    temperature_c = min((each.temperature_c for each in evaluation.sets), default=0) - 10
    if line.b <= 0 or temperature_c < limits.AGEING_TEMPERATURE.low:
        raise DataError("A cooler set can be planned once two sets show life falling with heat.")
    life_h = line.hours(temperature_c)
    notes = [f"The coolest sets point to about {rough_hours(life_h)} at {celsius(temperature_c)}."]
    return _plan(
        [_with_cycle(temperature_c, life_h, _convenient_cycle_h(life_h))], reserve=0, notes=notes
    )


def _coolest_c(expected_ti: float, line: Line, notes: list[str]) -> float:
    """Return the coolest set's temperature in °C, and add a note if it is not Table II's."""
    first_c = table_temperatures_c(expected_ti)[0]
    in_table = propose_cycle(expected_ti, first_c).from_table
    hottest_allowed_c = min(
        line.temperature_c(_LOWEST_LIFE_H) or math.inf, expected_ti + MAX_EXTRAPOLATION_K - 5
    )
    if in_table and first_c <= hottest_allowed_c:
        return first_c
    coolest_c = hottest_allowed_c // 5 * 5
    notes.append(
        f"Table II starts at {celsius(first_c)}, which is {celsius(first_c - expected_ti)} above "
        f"the TI and would last about {rough_hours(line.hours(first_c))}. To keep the limits of "
        f"25 °C and 5000 h with room to spare, the plan starts at {celsius(coolest_c)}."
        if in_table
        else f"Table II has no column for this TI. The plan starts at {celsius(coolest_c)}, to "
        "keep the limits of 25 °C and 5000 h with room to spare."
    )
    return coolest_c


def _planned_set(
    temperature_c: float, life_h: float, expected_ti: float, notes: list[str]
) -> PlannedSet:
    table = propose_cycle(expected_ti, temperature_c)
    cycles = math.ceil(life_h / table.cycle_h)
    if table.from_table and _FEWEST_CYCLES <= cycles <= _MOST_CYCLES:
        return _with_cycle(temperature_c, life_h, table.cycle_h, from_table=True)
    if table.from_table:
        notes.append(
            f"At {celsius(temperature_c)}, Table II's {count(table.cycle_h / 24, 'day')} would "
            f"give about {count(cycles, 'cycle')}, so the length is changed."
        )
    return _with_cycle(temperature_c, life_h, _convenient_cycle_h(life_h))


def _convenient_cycle_h(life_h: float) -> float:
    """Return the convenient cycle length in hours whose ratio to life_h / 12 is nearest to 1."""
    return min(
        _CONVENIENT_CYCLES_H, key=lambda cycle_h: abs(math.log(life_h / cycle_h / _AIMED_CYCLES))
    )


def _with_cycle(
    temperature_c: float, life_h: float, cycle_h: float, *, from_table: bool = False
) -> PlannedSet:
    return PlannedSet(
        temperature_c=temperature_c,
        cycle_h=cycle_h,
        specimens=ADVISED_SPECIMENS,
        expected_life_h=life_h,
        expected_cycles=math.ceil(life_h / cycle_h),
        from_table=from_table,
    )


def _plan(sets: Sequence[PlannedSet], *, reserve: int, notes: Sequence[str]) -> Plan:
    return Plan(
        sets=tuple(sets),
        reserve=reserve,
        wire_length_m=wire_length_m(reserve + sum(each.specimens for each in sets)),
        duration_h=max(each.expected_cycles * each.cycle_h for each in sets),
        notes=tuple(notes),
    )


def wire_length_m(pairs: int) -> float:
    """Return the metres of wire for so many twisted pairs, at 0.4 m each (IEC 60172, 5.1 a)."""
    return round(pairs * WIRE_PER_PAIR_M, 1)

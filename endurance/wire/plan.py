"""An ageing programme for a wire, which keeps every rule if the wire is as expected."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

from endurance import limits
from endurance.documents import Document, as_instance
from endurance.errors import DataError
from endurance.evaluation import Evaluation
from endurance.line import Line, fit_line
from endurance.profiles.documents import profile_for
from endurance.profiles.profile import WIRE, Profile
from endurance.wire.tables import propose_cycle, table_temperatures_c
from endurance.wording import celsius, count, hours, number, rough_hours, series

USUAL_HIC_K = 10
WIRE_PER_PAIR_M = 0.4

# Multiples of the standard's limits, which leave room as the wire will not be quite as expected.
_LOWEST_LIFE_MARGIN = 1.3
_HIGHEST_LIFE_MARGIN = 1.5
_EXTRAPOLATION_MARGIN = 0.8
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


def plan_wire(
    expected_ti: float, *, hic: float = USUAL_HIC_K, profile: Profile | None = None
) -> Plan:
    """Plan the sets for a wire with the expected TI in °C and halving interval `hic` in K.

    The expected Arrhenius line goes through (TI, 20 000 h) and (TI + hic, 10 000 h). Temperatures
    and cycles are those of the profile's Table II where they keep its limits with a margin, and are
    otherwise chosen to. The margins are our own. The usual profile is IEC 172:1987.
    """
    limits.TEMPERATURE_INDEX.check(expected_ti)
    limits.PLANNED_HIC.check(hic)
    profile = profile_for(WIRE, profile)
    line = fit_line([(expected_ti, profile.index_h), (expected_ti + hic, profile.index_h / 2)])
    assert line  # noqa: S101 - the two temperatures differ
    notes = [
        f"The lives are those of a wire with TI {number(expected_ti)} whose life halves "
        f"{celsius(hic)} above it."
    ]
    coolest_c = _coolest_c(expected_ti, line, profile, notes)
    steps = profile.advised_temperatures - 1
    widest_k = profile.max_step_k
    fitting_steps = (
        step_k
        for step_k in (widest_k, *range(math.ceil(widest_k / 5) * 5 - 5, 0, -5))
        if line.hours(coolest_c + steps * step_k) >= _HIGHEST_LIFE_MARGIN * profile.min_life_h
    )
    if (step_k := next(fitting_steps, 5)) != widest_k:
        notes.append(
            f"The steps are {celsius(step_k)}: with {celsius(widest_k)}, the hottest set would "
            f"come close to the limit of {hours(profile.min_life_h)} or fall below it."
        )
    temperatures = [coolest_c + n * step_k for n in range(steps + 1)]
    sets = [_planned_set(c, line.hours(c), expected_ti, profile, notes) for c in temperatures]
    if absent := [c for c in temperatures if not propose_cycle(expected_ti, c, profile).from_table]:
        notes.append(
            f"Table II gives no cycle for {series(map(number, absent))} °C at this TI, so one is "
            f"chosen for about {number(_cycle_range(profile)[1], 0)} cycles."
        )
    # Enough for the further set that a bent line needs, and for rejects in screening.
    return _plan(sets, reserve=profile.advised_specimens, notes=notes)


def plan_cooler_set(study: Evaluation | Document) -> Plan:
    """Plan the set, one step below the coolest, that a non-linear study needs (IEC 60172, 8.3).

    Its life in hours is extrapolated from the two coolest finished sets, or else from the study's
    Arrhenius line. A `DataError` is raised if neither shows life falling with rising temperature.
    """
    evaluation = as_instance(Evaluation, study)
    lives = {s.temperature_c: s.time_to_failure_h for s in evaluation.sets if s.time_to_failure_h}
    # If the line bends, the two coolest sets say most about a still cooler one.
    line = fit_line(sorted(lives.items())[:2])
    if line is None or line.b <= 0:
        line = Line(evaluation.a or 0, evaluation.b or 0)
    profile = evaluation.standard_profile
    coolest_c = min((each.temperature_c for each in evaluation.sets), default=0)
    temperature_c = coolest_c - profile.cooler_step_k
    if line.b <= 0 or temperature_c < limits.AGEING_TEMPERATURE.low:
        raise DataError("A cooler set can be planned once two sets show life falling with heat.")
    life_h = line.hours(temperature_c)
    notes = [f"The coolest sets point to about {rough_hours(life_h)} at {celsius(temperature_c)}."]
    return _plan([_with_cycle(temperature_c, life_h, profile)], reserve=0, notes=notes)


def _coolest_c(expected_ti: float, line: Line, profile: Profile, notes: list[str]) -> float:
    """Return the coolest set's temperature in °C, and add a note if it is not Table II's."""
    first_c = table_temperatures_c(expected_ti, profile)[0]
    in_table = propose_cycle(expected_ti, first_c, profile).from_table
    hottest_allowed_c = min(
        line.temperature_c(_LOWEST_LIFE_MARGIN * profile.lowest_life_over_h) or math.inf,
        expected_ti + _EXTRAPOLATION_MARGIN * profile.max_extrapolation_k,
    )
    if in_table and first_c <= hottest_allowed_c:
        return first_c
    coolest_c = hottest_allowed_c // 5 * 5
    keep = (
        f"keep the limits of {celsius(profile.max_extrapolation_k)} and "
        f"{hours(profile.lowest_life_over_h)} with room to spare"
    )
    notes.append(
        f"Table II starts at {celsius(first_c)}, which is {celsius(first_c - expected_ti)} above "
        f"the TI and would last about {rough_hours(line.hours(first_c))}. To {keep}, the plan "
        f"starts at {celsius(coolest_c)}."
        if in_table
        else f"Table II has no column for this TI. The plan starts at {celsius(coolest_c)}, to "
        f"{keep}."
    )
    return coolest_c


def _cycle_range(profile: Profile) -> tuple[float, float, float]:
    """Return the fewest, the best and the most cycles to plan for: 9, 12 and 18 within 8 to 20."""
    most: float = profile.max_cycles or 2 * profile.aimed_cycles
    fewest, most = min(profile.min_cycles + 1, most), max(0.9 * most, profile.min_cycles)
    middle = math.sqrt(profile.min_cycles * (profile.max_cycles or math.inf))
    return fewest, min(max(1.2 * profile.aimed_cycles, 1.5 * profile.min_cycles), middle), most


def _planned_set(
    temperature_c: float, life_h: float, expected_ti: float, profile: Profile, notes: list[str]
) -> PlannedSet:
    table = propose_cycle(expected_ti, temperature_c, profile)
    cycles = math.ceil(life_h / table.cycle_h)
    fewest, _, most = _cycle_range(profile)
    if table.from_table and fewest <= cycles <= most:
        return _with_cycle(temperature_c, life_h, profile, table_cycle_h=table.cycle_h)
    if table.from_table:
        notes.append(
            f"At {celsius(temperature_c)}, Table II's {count(table.cycle_h / 24, 'day')} would "
            f"give about {count(cycles, 'cycle')}, so the length is changed."
        )
    return _with_cycle(temperature_c, life_h, profile)


def _convenient_cycle_h(life_h: float, profile: Profile) -> float:
    """Return the convenient cycle length in hours nearest to the best count of cycles."""
    ideal_h = life_h / _cycle_range(profile)[1]
    cycle_h = min(_CONVENIENT_CYCLES_H, key=lambda each: abs(math.log(ideal_h / each)))
    # A narrow range of cycles can fall between two convenient lengths.
    if profile.min_cycles <= math.ceil(life_h / cycle_h) <= (profile.max_cycles or math.inf):
        return cycle_h
    return limits.CYCLE_HOURS.nearest(float(f"{ideal_h:.3g}"))


def _with_cycle(
    temperature_c: float, life_h: float, profile: Profile, *, table_cycle_h: float | None = None
) -> PlannedSet:
    cycle_h = table_cycle_h or _convenient_cycle_h(life_h, profile)
    return PlannedSet(
        temperature_c=temperature_c,
        cycle_h=cycle_h,
        specimens=profile.advised_specimens,
        expected_life_h=life_h,
        expected_cycles=math.ceil(life_h / cycle_h),
        from_table=table_cycle_h is not None,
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

"""Looking up Tables I to III of IEC 60172, or a profile's own."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from decimal import Decimal

from endurance import limits
from endurance.profiles.editions import WIRE_1987
from endurance.profiles.profile import Profile
from endurance.profiles.tables import CycleColumn, row_for

_ROW_STEP_K = 10


@dataclass(frozen=True)
class Twist:
    """The force in newtons and the twists per 125 mm with which a pair is made."""

    force_n: float
    twists: int


@dataclass(frozen=True)
class CycleProposal:
    """A cycle length in hours, and whether it is an entry of Table II or an estimate."""

    cycle_h: float
    from_table: bool


def twist(nominal_diameter_mm: Decimal | float, profile: Profile = WIRE_1987) -> Twist | None:
    """Return the force and twists for a wire's nominal diameter (IEC 60172, 5.1, Table I).

    Each range excludes its lower bound and includes its upper. Outside the table the result is
    None.
    """
    row = row_for(nominal_diameter_mm, profile.twist_table)
    return Twist(row.force_n, row.twists) if row else None


def proof_voltage_v(
    diameter_increase_mm: Decimal | float, profile: Profile = WIRE_1987
) -> int | None:
    """Return the r.m.s. proof voltage in volts for an enamel build (IEC 60172, 7, Table III).

    Each range excludes its lower bound and includes its upper. Outside the table the result is
    None.
    """
    row = row_for(diameter_increase_mm, profile.voltage_table)
    return row.voltage_v if row else None


def propose_cycle(
    expected_ti: float, temperature_c: float, profile: Profile = WIRE_1987
) -> CycleProposal:
    """Propose a cycle length in hours for an expected TI and an ageing temperature, both in °C.

    It is the entry of IEC 60172, 6, Table II if there is one. Otherwise it is our own estimate: the
    table's lengths are interpolated geometrically, and beyond them each 10 °C is a factor of two.
    """
    limits.TEMPERATURE_INDEX.check(expected_ti)
    limits.AGEING_TEMPERATURE.check(temperature_c)
    coolest_c, ladder = _ladder(expected_ti, profile)
    row = (temperature_c - coolest_c) / _ROW_STEP_K
    if _column(expected_ti, profile) and row in range(len(ladder)):
        return CycleProposal(ladder[int(row)] * 24, from_table=True)
    days = _days_at(row, ladder)
    hours = round(days) * 24 if days >= 2 else round(days * 24)
    return CycleProposal(min(max(hours, 1), limits.CYCLE_HOURS.high), from_table=False)


def table_temperatures_c(expected_ti: float, profile: Profile = WIRE_1987) -> list[float]:
    """Return the ageing temperatures in °C that Table II has for this TI.

    For a TI between the table's columns they start 10 °C above it, which is our own rule.
    """
    coolest_c, ladder = _ladder(expected_ti, profile)
    return [coolest_c + _ROW_STEP_K * row for row in range(len(ladder))]


def _column(expected_ti: float, profile: Profile) -> CycleColumn | None:
    whole_ti = math.floor(expected_ti)
    return next((x for x in profile.cycle_table if x.ti_from <= whole_ti <= x.ti_to), None)


def _ladder(expected_ti: float, profile: Profile) -> tuple[float, Sequence[float]]:
    """Return the coolest temperature in °C for a TI, and the days of a cycle from there up."""
    if column := _column(expected_ti, profile):
        return column.coolest_c, column.days
    # Between columns: ten cycles of 49 days are about the life to expect 10 °C above the TI.
    return expected_ti + _ROW_STEP_K, WIRE_1987.cycle_table[0].days


def _days_at(row: float, ladder: Sequence[float]) -> float:
    """Return the days of a cycle at a row of Table II, which may be fractional or outside it.

    Between rows the interpolation is geometric, and beyond them each row is a factor of two.
    """
    in_table = min(max(row, 0), len(ladder) - 1)
    below = ladder[math.floor(in_table)]
    above = ladder[math.ceil(in_table)]
    return below * math.pow(above / below, in_table % 1) * math.pow(2, in_table - row)

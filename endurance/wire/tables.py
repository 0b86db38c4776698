"""Tables I to III of IEC 60172."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from decimal import Decimal
from typing import TypeVar

from endurance import limits

SCREENING_FACTOR = 3
"""New specimens are screened at this multiple of the proof voltage (5.1 e)."""

_Value = TypeVar("_Value")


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


_TWIST_UP_TO_MM = (
    ("0.25", Twist(0.85, 33)),
    ("0.35", Twist(1.7, 23)),
    ("0.50", Twist(3.4, 16)),
    ("0.75", Twist(7.0, 12)),
    ("1.05", Twist(13.5, 8)),
    ("1.50", Twist(27.0, 6)),
    ("2.15", Twist(54.0, 4)),
    ("3.50", Twist(108.0, 3)),
)
_VOLTAGE_UP_TO_MM = (
    ("0.024", 300),
    ("0.035", 400),
    ("0.050", 500),
    ("0.070", 700),
    ("0.090", 1000),
    ("0.130", 1200),
)

# Every column of Table II is this ladder, with 10 °C from rung to rung.
_CYCLE_DAYS = (49, 28, 14, 7, 4, 2, 1)
_FIRST_ROW_C = {
    range(105, 110): 130,
    range(120, 131): 150,
    range(150, 160): 170,
    range(180, 190): 200,
    range(200, 210): 220,
    range(220, 230): 240,
    range(240, 250): 260,
}


def twist(nominal_diameter_mm: Decimal | float) -> Twist | None:
    """Return the force and twists for a wire's nominal diameter (IEC 60172, 5.1, Table I).

    Each range excludes its lower bound and includes its upper. Outside the table the result is
    None.
    """
    return _look_up(nominal_diameter_mm, over="0.10", rows=_TWIST_UP_TO_MM)


def proof_voltage_v(diameter_increase_mm: Decimal | float) -> int | None:
    """Return the r.m.s. proof voltage in volts for an enamel build (IEC 60172, 7, Table III).

    Each range excludes its lower bound and includes its upper. Outside the table the result is
    None.
    """
    return _look_up(diameter_increase_mm, over="0", rows=_VOLTAGE_UP_TO_MM)


def propose_cycle(expected_ti: float, temperature_c: float) -> CycleProposal:
    """Propose a cycle length in hours for an expected TI and an ageing temperature, both in °C.

    It is the entry of IEC 60172, 6, Table II if there is one. Otherwise it is our own estimate: the
    table's lengths are interpolated geometrically, and beyond them each 10 °C is a factor of two.
    """
    limits.TEMPERATURE_INDEX.check(expected_ti)
    limits.AGEING_TEMPERATURE.check(temperature_c)
    row = (temperature_c - _first_row_c(expected_ti)) / 10
    if _column(expected_ti) is not None and row in range(len(_CYCLE_DAYS)):
        return CycleProposal(_CYCLE_DAYS[int(row)] * 24, from_table=True)
    days = _days_at(row)
    hours = round(days) * 24 if days >= 2 else round(days * 24)
    return CycleProposal(min(max(hours, 1), limits.CYCLE_HOURS.high), from_table=False)


def table_temperatures_c(expected_ti: float) -> list[float]:
    """Return the seven ageing temperatures in °C that Table II of IEC 60172 has for this TI.

    For a TI between the table's columns they start 10 °C above it, which is our own rule.
    """
    return [_first_row_c(expected_ti) + 10 * row for row in range(len(_CYCLE_DAYS))]


def _look_up(
    size_mm: Decimal | float, *, over: str, rows: Sequence[tuple[str, _Value]]
) -> _Value | None:
    # By way of its digits, because the float 0.05 lies just above the decimal 0.05.
    size = Decimal(str(size_mm))
    if not size.is_finite() or size <= Decimal(over):
        return None
    return next((value for up_to, value in rows if size <= Decimal(up_to)), None)


def _column(expected_ti: float) -> range | None:
    return next((column for column in _FIRST_ROW_C if math.floor(expected_ti) in column), None)


def _first_row_c(expected_ti: float) -> float:
    column = _column(expected_ti)
    # Between columns: ten cycles of 49 days are about the life to expect 10 °C above the TI.
    return expected_ti + 10 if column is None else _FIRST_ROW_C[column]


def _days_at(row: float) -> float:
    """Return the days of a cycle at a row of Table II, which may be fractional or outside it.

    Between rows the interpolation is geometric, and beyond them each row is a factor of two.
    """
    in_table = min(max(row, 0), len(_CYCLE_DAYS) - 1)
    below = _CYCLE_DAYS[math.floor(in_table)]
    above = _CYCLE_DAYS[math.ceil(in_table)]
    return below * math.pow(above / below, in_table % 1) * math.pow(2, in_table - row)

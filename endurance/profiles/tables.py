"""The rows of a profile's three tables. A range leaves out its lower bound, and has its upper."""

from collections.abc import Sequence
from dataclasses import dataclass
from decimal import Decimal
from itertools import pairwise
from typing import TypeVar

from endurance import limits
from endurance.errors import DataError

_SIZE = limits.Limit("A size", 0, limits.DIAMETER.high, "mm")
_DAYS = limits.Limit("A cycle's length", 0.01, 365, "days")
MAX_ROWS = 30


@dataclass(frozen=True)
class SizeRange:
    """The sizes over `over_mm`, up to and including `up_to_mm`."""

    over_mm: float
    up_to_mm: float

    def __post_init__(self) -> None:
        _SIZE.check(self.over_mm)
        _SIZE.check(self.up_to_mm)
        if self.over_mm >= self.up_to_mm:
            raise DataError(f"The range from {self.over_mm} to {self.up_to_mm} mm is empty.")

    def precedes(self, other: "SizeRange") -> bool:
        """Return whether this range ends before the other begins."""
        return self.up_to_mm <= other.over_mm


@dataclass(frozen=True)
class TwistRow(SizeRange):
    """The force in newtons and the twists per 125 mm for a range of nominal diameters."""

    force_n: float
    twists: int

    def __post_init__(self) -> None:
        super().__post_init__()
        limits.TWIST_FORCE.check(self.force_n)
        limits.TWISTS.check(self.twists)


@dataclass(frozen=True)
class VoltageRow(SizeRange):
    """The r.m.s. proof voltage in volts for a range of increases in diameter."""

    voltage_v: int

    def __post_init__(self) -> None:
        super().__post_init__()
        limits.PROOF_VOLTAGE.check(self.voltage_v)


@dataclass(frozen=True)
class CycleColumn:
    """The days of a cycle at temperatures 10 °C apart, for whole TIs from `ti_from` to `ti_to`."""

    ti_from: int
    ti_to: int
    coolest_c: float
    days: tuple[float, ...]

    def __post_init__(self) -> None:
        limits.TEMPERATURE_INDEX.check(self.ti_from)
        limits.TEMPERATURE_INDEX.check(self.ti_to)
        limits.TEMPERATURE_INDEX.check(self.coolest_c)
        if self.ti_from > self.ti_to:
            raise DataError(f"The range from TI {self.ti_from} to {self.ti_to} is empty.")
        if not 1 <= len(self.days) <= MAX_ROWS:
            raise DataError(f"Give the days of a cycle at 1 to {MAX_ROWS} temperatures.")
        for days in self.days:
            _DAYS.check(days)
        if any(cooler < hotter for cooler, hotter in pairwise(self.days)):
            raise DataError("The days must start at the coolest temperature, and so must not rise.")

    def precedes(self, other: "CycleColumn") -> bool:
        """Return whether this column's TIs end before the other's begin."""
        return self.ti_to < other.ti_from


_Range = TypeVar("_Range", bound=SizeRange)


def row_for(size_mm: Decimal | float, rows: Sequence[_Range]) -> _Range | None:
    """Return the row whose range holds a size, or None outside the table."""
    # By way of their digits, because the float 0.05 lies just above the decimal 0.05.
    size = Decimal(str(size_mm))
    if not size.is_finite():
        return None
    return next(
        (row for row in rows if Decimal(str(row.over_mm)) < size <= Decimal(str(row.up_to_mm))),
        None,
    )

"""The forecast as an evaluation reports it."""

from dataclasses import dataclass
from datetime import date

from endurance.findings import Finding

ASSUMPTION = (
    "It allows for sets that miss the line, for freak failures and for a mild bend. A strong bend "
    "cannot be seen early. Each set is taken to keep its planned cycles, and to stop when it has "
    "its time to failure."
)


@dataclass(frozen=True, kw_only=True)
class SetForecast:
    """An unfinished set's expected end, with 90 % ranges."""

    id: int | None
    temperature_c: float
    time_to_failure_h: float
    time_lower_h: float
    time_upper_h: float
    cycles_to_failure: float | None
    cycles_lower: float | None
    cycles_upper: float | None
    remaining_h: float
    finishes_on: date | None


@dataclass(frozen=True, kw_only=True)
class ClassMilestone:
    """The life that the coolest unfinished set must reach to make the thermal class certain."""

    temperature_c: float
    life_h: float
    remaining_h: float
    """The further hours in the oven until the test that shows it, if no more specimens fail."""
    reached_on: date | None


@dataclass(frozen=True, kw_only=True)
class FamilySlope:
    """The slope in K of a family of batches, and how far the forecast leans on it."""

    name: str
    slope_k: float
    weight: float
    """The probability that the study shares this slope. It is 0.8 before any data."""


@dataclass(frozen=True, kw_only=True)
class Forecast:
    """The TI in °C that an unfinished study will end with, its 90 % limits, and its end."""

    ti: float | None = None
    ti_lower: float | None = None
    ti_upper: float | None = None
    thermal_class: float | None = None
    class_probability: float | None = None
    """The probability that the finished study's TI reaches the thermal class."""
    ti_at_least: float | None = None
    """What the final TI of these sets cannot fall below. It rests on no model."""
    no_bound_reason: str | None = None
    class_milestone: ClassMilestone | None = None
    remaining_h: float | None = None
    finishes_on: date | None = None
    finishes_by: date | None = None
    """The date by which the study ends with 95 % probability."""
    pause_h: float = 0
    """The pause between cycles that the dates allow for."""
    follows_working_hours: bool = False
    family: FamilySlope | None = None
    sets: tuple[SetForecast, ...] = ()
    warnings: tuple[Finding, ...] = ()
    assumption: str = ASSUMPTION
    reason: str | None = None
    """The reason why there is no `ti`. What is certain may be known all the same."""

    @property
    def class_is_certain(self) -> bool:
        """True if these sets cannot end below the thermal class any more."""
        if self.ti_at_least is None or self.thermal_class is None:
            return False
        return self.ti_at_least >= self.thermal_class

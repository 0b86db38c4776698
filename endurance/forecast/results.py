"""The forecast as an evaluation reports it."""

from dataclasses import dataclass
from datetime import date

from endurance.findings import Finding

ASSUMPTION = (
    "It assumes that lives are lognormal and that the Arrhenius line holds down to the TI. "
    "Dates assume no pause between cycles."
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
class Forecast:
    """An unfinished study's expected TI in °C, with 90 % limits, and its expected end."""

    ti: float | None = None
    ti_lower: float | None = None
    ti_upper: float | None = None
    thermal_class: float | None = None
    class_probability: float | None = None
    """The probability that the finished study's TI reaches the thermal class."""
    remaining_h: float | None = None
    finishes_on: date | None = None
    finishes_by: date | None = None
    """The date by which the study ends with 95 % probability."""
    sets: tuple[SetForecast, ...] = ()
    warnings: tuple[Finding, ...] = ()
    assumption: str = ASSUMPTION
    reason: str | None = None
    """The reason why there is no forecast."""

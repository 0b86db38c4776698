"""The laboratory's choices for a voltage study."""

import math
from dataclasses import dataclass
from enum import StrEnum

from endurance import limits
from endurance.errors import DataError
from endurance.wording import number

UNITS = ("kV", "kV/mm")
USUAL_EXTRAPOLATION_PERCENT = 20.0


class LevelEstimator(StrEnum):
    """The way in which a level's time is taken from its specimens' (IEC 60727-1, 4.1.5)."""

    MEDIAN = "median"
    LOG_MEAN = "log-mean"
    MEAN = "mean"

    @property
    def label(self) -> str:
        """The estimator's name as it stands in a sentence."""
        return self.value.replace("log-", "logarithmic ")


class Law(StrEnum):
    """The laws of life against voltage (IEC 60727-1, A2)."""

    POWER = "power"
    THRESHOLD = "threshold"
    EXPONENTIAL = "exponential"

    @property
    def label(self) -> str:
        """The law's name as it stands in a sentence."""
        return f"{self.value} law"

    @property
    def formula(self) -> str:
        """The law's equation, for display."""
        return {
            Law.POWER: "Vᵏ · t = A",
            Law.THRESHOLD: "(V − V₀)ᵏ · t = A",
            Law.EXPONENTIAL: "V = V₀ − N · log10(t / 1 h)",
        }[self]


@dataclass(frozen=True)
class Scale:
    """The x against which a law makes log time a straight line."""

    law: Law
    threshold: float = 0.0

    def x(self, voltage: float) -> float:
        """Return V for the exponential law, and ln(V − threshold) for the others."""
        return voltage if self.law is Law.EXPONENTIAL else math.log(voltage - self.threshold)

    def voltage(self, x: float) -> float:
        """Return the voltage for an x: x itself, or exp(x) + threshold."""
        return x if self.law is Law.EXPONENTIAL else math.exp(min(x, 99)) + self.threshold


@dataclass(frozen=True, kw_only=True)
class Settings:
    """The laboratory's choices for a voltage study. Voltages are in `unit`."""

    unit: str = UNITS[0]
    estimator: LevelEstimator = LevelEstimator.MEDIAN
    law: Law = Law.POWER
    threshold_voltage: float | None = None
    """The V0 of the threshold law, which is fitted if this is None."""
    exponent: float | None = None
    """The voltage endurance coefficient k by which rising steps are reduced."""
    service_frequency_hz: float | None = None
    intended_life_h: float | None = None
    extrapolation_percent: float = USUAL_EXTRAPOLATION_PERCENT
    """The share of the voltage by which lives may be extrapolated (IEC 60727-1, 15 a)."""

    def __post_init__(self) -> None:
        if self.unit not in UNITS:
            raise DataError(f"The unit must be {' or '.join(UNITS)}.")
        object.__setattr__(self, "estimator", LevelEstimator(self.estimator))
        object.__setattr__(self, "law", Law(self.law))
        for value, limit in (
            (self.threshold_voltage, limits.MEASURED_VOLTAGE),
            (self.exponent, limits.EXPONENT),
            (self.service_frequency_hz, limits.FREQUENCY),
            (self.intended_life_h, limits.LIFE_HOURS),
            (self.extrapolation_percent, limits.EXTRAPOLATION),
        ):
            if value is not None:
                limit.check(value)

    def text(self, voltage: float) -> str:
        """Format a voltage with the study's unit."""
        return voltage_text(voltage, self.unit)

    def check_threshold(self, voltage: float) -> None:
        """Raise a `DataError` if a test voltage is not above the given V0."""
        if self.threshold_voltage is not None and self.threshold_voltage >= voltage:
            raise DataError(
                f"V₀ is {self.text(self.threshold_voltage)}, and a level is at "
                f"{self.text(voltage)}. Nothing ages at or below V₀, so it must lie under every "
                "test voltage."
            )


def voltage_text(voltage: float, unit: str) -> str:
    """Format a voltage to five significant digits, with its unit."""
    return f"{number(float(f'{voltage:.5g}'), 6)} {unit}"

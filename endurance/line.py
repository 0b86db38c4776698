"""The thermal endurance line, log10(hours) = a + b / kelvin (IEC 60172, Appendix A)."""

import math
import statistics
from collections.abc import Sequence
from dataclasses import dataclass

# Appendix A rounds the offset, and results must match a calculation made by hand from it.
KELVIN_OFFSET = 273
EXACT_KELVIN_OFFSET = 273.15
MIN_CORRELATION = 0.95

Point = tuple[float, float]
"""A temperature in °C and a time in hours."""


def reciprocal_kelvin(temperature_c: float) -> float:
    return 1 / (temperature_c + KELVIN_OFFSET)


def exact_reciprocal_kelvin(temperature_c: float) -> float:
    """The x of the statistical methods, which other statistics programs use too."""
    return 1 / (temperature_c + EXACT_KELVIN_OFFSET)


def exact_celsius(x: float) -> float | None:
    return 1 / x - EXACT_KELVIN_OFFSET if x > 0 else None


@dataclass(frozen=True)
class Line:
    a: float
    b: float

    def temperature_c(self, hours: float) -> float | None:
        """Where the line gives this life, unless it never does or life fails to fall with heat."""
        above_asymptote = math.log10(hours) - self.a
        if self.b <= 0 or above_asymptote <= 0:
            return None
        return self.b / above_asymptote - KELVIN_OFFSET

    def halving_interval_k(self, hours: float) -> float | None:
        """How much hotter than at this life the line gives half of it."""
        at_whole = self.temperature_c(hours)
        at_half = self.temperature_c(hours / 2)
        return None if at_whole is None or at_half is None else at_half - at_whole

    def hours(self, temperature_c: float) -> float:
        # Bounded, so that a wild line gives a wild figure and no overflow.
        return math.pow(10, min(max(self.a + self.b * reciprocal_kelvin(temperature_c), -99), 99))


def fit_line(points: Sequence[Point]) -> Line | None:
    """The least-squares line, which needs two different temperatures."""
    x, y = _axes(points)
    if len(set(x)) < 2:
        return None
    if len(set(y)) == 1:
        # Rounding would give a level line a tiny slope of either sign.
        return Line(a=y[0], b=0.0)
    slope, intercept = statistics.linear_regression(x, y)
    return Line(a=intercept, b=slope)


def correlation(points: Sequence[Point]) -> float | None:
    """Pearson's r, which needs three points that vary in both temperature and time."""
    x, y = _axes(points)
    if len(points) < 3 or len(set(x)) < 2 or len(set(y)) < 2:
        return None
    return max(-1.0, min(1.0, statistics.correlation(x, y)))


def _axes(points: Sequence[Point]) -> tuple[list[float], list[float]]:
    return [reciprocal_kelvin(c) for c, _ in points], [math.log10(h) for _, h in points]

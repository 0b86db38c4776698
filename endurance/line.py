"""The Arrhenius line, log10(hours) = a + b / kelvin (IEC 60172, Appendix A)."""

import math
import statistics
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Self

# Appendix A rounds the offset, and results must match a calculation made by hand from it.
KELVIN_OFFSET = 273
EXACT_KELVIN_OFFSET = 273.15
# The widest gaps in K, below and above the ageing temperatures, across which an index is given.
FARTHEST_BELOW_K = 150
FARTHEST_ABOVE_K = 100

Point = tuple[float, float]
"""A temperature in °C and a time in hours."""


def reciprocal_kelvin(temperature_c: float) -> float:
    """Return X = 1 / (°C + 273) in 1/K, with the rounded offset of IEC 60172, Appendix A."""
    return 1 / (temperature_c + KELVIN_OFFSET)


def exact_reciprocal_kelvin(temperature_c: float) -> float:
    """Return x = 1 / (°C + 273.15) in 1/K, as the statistics and IEC 61858-2, 9.2 use it."""
    return 1 / (temperature_c + EXACT_KELVIN_OFFSET)


def exact_celsius(x: float) -> float | None:
    """Return the temperature 1/x − 273.15 in °C for x in 1/K, or None unless x is positive."""
    return 1 / x - EXACT_KELVIN_OFFSET if x > 0 else None


@dataclass(frozen=True)
class Line:
    """The Arrhenius line log10(hours) = a + b / (°C + 273), with `b` in K."""

    a: float
    b: float

    @classmethod
    def through(cls, point: Point, slope_k: float) -> Self:
        """Return the line through a point, given its slope of ln(hours) on 1/K, in K."""
        temperature_c, hours = point
        b = slope_k / math.log(10)
        return cls(math.log10(hours) - b * reciprocal_kelvin(temperature_c), b)

    def temperature_c(self, hours: float) -> float | None:
        """Return the temperature in °C at which the line gives a life of `hours`.

            °C = b / (log10(hours) − a) − 273

        At 20 000 h this is the TI (IEC 60172, Appendix A, equation 6). It is None if the line never
        gives that life, or if life does not fall with rising temperature.
        """
        above_asymptote = math.log10(hours) - self.a
        if self.b <= 0 or above_asymptote <= 0:
            return None
        return self.b / above_asymptote - KELVIN_OFFSET

    def halving_interval_k(self, hours: float) -> float | None:
        """Return the halving interval (HIC) in K at a life of `hours`.

            HIC = temperature(hours / 2) − temperature(hours)

        This is the first of the two methods of IEC 60216-1, 12.2 f, and not its equation 3.
        """
        at_whole = self.temperature_c(hours)
        at_half = self.temperature_c(hours / 2)
        return None if at_whole is None or at_half is None else at_half - at_whole

    def hours(self, temperature_c: float) -> float:
        """Return the life in hours, 10^(a + b / (°C + 273)) (IEC 60172, Appendix A)."""
        # Bounded, so that a wild line gives a wild figure and no overflow.
        return math.pow(10, min(max(self.a + self.b * reciprocal_kelvin(temperature_c), -99), 99))


def fit_line(points: Sequence[Point]) -> Line | None:
    """Fit the Arrhenius line to points of °C and hours by least squares.

        b = Σ(X − X̄)(Y − Ȳ) / Σ(X − X̄)²,  a = Ȳ − b · X̄

    X is 1 / (°C + 273) and Y is log10(hours) (IEC 60172, Appendix A, equations 4 and 5). There is
    no line without two different temperatures.
    """
    x, y = _axes(points)
    if len(set(x)) < 2:
        return None
    if len(set(y)) == 1:
        # Rounding would give a level line a tiny slope of either sign.
        return Line(a=y[0], b=0.0)
    slope, intercept = statistics.linear_regression(x, y)
    return Line(a=intercept, b=slope)


def correlation(points: Sequence[Point]) -> float | None:
    """Return Pearson's r of log10(hours) and 1 / (°C + 273), for points of °C and hours.

        r = Σ(X − X̄)(Y − Ȳ) / √(Σ(X − X̄)² · Σ(Y − Ȳ)²)

    It needs three points that vary in both temperature and time. IEC 60172, 8.3 asks for r by its
    Appendix B, which our copy lacks, so the formula is recalled and not checked against that text.
    """
    x, y = _axes(points)
    if len(points) < 3 or len(set(x)) < 2 or len(set(y)) < 2:
        return None
    return max(-1.0, min(1.0, statistics.correlation(x, y)))


def within_reach(index_c: float | None, temperatures_c: Sequence[float]) -> float | None:
    """Return a fitted index in °C, or None if it lies absurdly far from the ageing temperatures.

    A nearly level line reaches the index time at any temperature at all. The limits are our own.
    """
    if index_c is None:
        return None
    lowest_c = min(temperatures_c) - FARTHEST_BELOW_K
    return index_c if lowest_c <= index_c <= max(temperatures_c) + FARTHEST_ABOVE_K else None


def _axes(points: Sequence[Point]) -> tuple[list[float], list[float]]:
    return [reciprocal_kelvin(c) for c, _ in points], [math.log10(h) for _, h in points]

"""What earlier batches of one enamel say about the next. The method is part of no standard."""

import math
import statistics
from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple, Self

from scipy import special

from endurance.line import Line, Point, fit_line
from endurance.standards import INDEX_H

FEWEST_FOR_A_RANGE = 3
RANGE_PROBABILITY = 0.99
# What repeated studies of one wire differ by. These count as four degrees of freedom, so that a few
# results which happen to agree do not make the range too narrow.
_USUAL_TI_SD_K = 2
_USUAL_SLOPE_SHARE = 0.05
_USUAL_DEGREES = 4
_NEARBY_K = 10


class Range(NamedTuple):
    """The lowest and the highest value that is expected."""

    low: float
    high: float


@dataclass(frozen=True)
class BatchLine:
    """An Arrhenius line, by its TI in °C at 20 000 h and its slope of ln(hours) on 1/K, in K."""

    ti: float
    slope_k: float

    @classmethod
    def of(cls, line: Line) -> Self | None:
        """Describe a line, unless it has no TI."""
        ti = line.temperature_c(INDEX_H)
        return None if ti is None else cls(ti, line.b * math.log(10))

    @classmethod
    def mean_of(cls, lines: Sequence["BatchLine"]) -> Self:
        """Return the line with the mean TI and the mean slope."""
        return cls(
            statistics.fmean(x.ti for x in lines), statistics.fmean(x.slope_k for x in lines)
        )

    @property
    def line(self) -> Line:
        """The same line as log10(hours) = a + b / (°C + 273)."""
        return Line.through((self.ti, INDEX_H), self.slope_k)

    @property
    def hic(self) -> float:
        """The halving interval at the TI in K, which is infinite for a nearly level line."""
        return self.line.halving_interval_k(INDEX_H) or math.inf


@dataclass(frozen=True)
class Expected:
    """The ranges in which a further batch's TI and slope lie, each with 99 % probability."""

    ti: Range
    slope_k: Range

    @classmethod
    def after(cls, earlier: Sequence[BatchLine]) -> Self | None:
        """Return the ranges that n earlier lines give, or None if there are fewer than three.

            mean ± t(n + 3) · s · √(1 + 1/n),  s² = (Σ(value − mean)² + 4 · usual²) / (n + 3)

        The usual standard deviations are 2 K, and 5 % of the slope.
        """
        if len(earlier) < FEWEST_FOR_A_RANGE:
            return None
        slopes_k = [each.slope_k for each in earlier]
        return cls(
            _range([each.ti for each in earlier], _USUAL_TI_SD_K),
            _range(slopes_k, _USUAL_SLOPE_SHARE * statistics.fmean(slopes_k)),
        )

    def holds(self, line: BatchLine) -> bool:
        """Return whether both the TI and the slope lie in their ranges."""
        return (
            self.ti.low <= line.ti <= self.ti.high
            and self.slope_k.low <= line.slope_k <= self.slope_k.high
        )


def slope_over(temperatures_c: Sequence[float], studies: Sequence[Sequence[Point]]) -> float | None:
    """Return the studies' mean least-squares slope in K over a new study's temperatures.

    A line may bend, so only the points within 10 K of those temperatures count, and only from a
    study whose points there cover at least half of their span.
    """
    low_c, high_c = min(temperatures_c, default=0), max(temperatures_c, default=0)
    slopes_k = []
    for points in studies:
        near = sorted(x for x in points if low_c - _NEARBY_K <= x[0] <= high_c + _NEARBY_K)
        line = fit_line(near)
        if line and line.b > 0 and near[-1][0] - near[0][0] >= (high_c - low_c) / 2:
            slopes_k.append(line.b * math.log(10))
    return statistics.fmean(slopes_k) if slopes_k else None


def _range(values: Sequence[float], usual_sd: float) -> Range:
    size, mean = len(values), statistics.fmean(values)
    degrees = size - 1 + _USUAL_DEGREES
    squares = math.fsum((each - mean) ** 2 for each in values) + _USUAL_DEGREES * usual_sd**2
    t = float(special.stdtrit(degrees, (1 + RANGE_PROBABILITY) / 2))
    half_width = t * math.sqrt(squares / degrees * (1 + 1 / size))
    return Range(mean - half_width, mean + half_width)

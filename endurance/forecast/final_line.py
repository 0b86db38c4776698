"""The Arrhenius line that the finished study will have, by its own rules, in each draw."""

import math
import statistics
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass
from enum import Enum, auto
from typing import Self

import numpy as np

from endurance.arrays import Array
from endurance.errors import NoResultError
from endurance.forecast.simulation import SimulatedSet
from endurance.line import KELVIN_OFFSET, Line, reciprocal_kelvin
from endurance.lives import AgedSet
from endurance.results import Regression, SetResult
from endurance.thermal.options import Options
from endurance.variance.analysis import SetMoments
from endurance.variance.censoring import weights


class Basis(Enum):
    """What a finished study's line goes through."""

    SETS = auto()
    """Each set's time to failure."""
    SPECIMENS = auto()
    """Each failed specimen's time."""
    MEANS = auto()
    """The means of the variance analysis, weighted by their failures, as for a material."""

    @classmethod
    def of(cls, sets: Sequence[AgedSet], results: Sequence[SetResult], options: Options) -> "Basis":
        """Return the basis that the study will have, if the analysis can take its last sets."""
        if options.profile.for_wire:
            return cls.SPECIMENS if options.regression is Regression.SPECIMENS else cls.SETS
        with suppress(NoResultError):
            for specimen_set, result in zip(sets, results, strict=True):
                if result.time_to_failure_h is not None:
                    SetMoments.of(specimen_set)
                elif len(specimen_set.counted) == 1:
                    return cls.SETS
            if len({each.temperature_c for each in sets}) >= 3:
                return cls.MEANS
        return cls.SETS


@dataclass(frozen=True)
class FinalLines:
    """The slope in K and the TI in °C of each draw's line. The TI is −273 where it has none."""

    slopes_k: Array
    tis: Array
    index_h: float

    @classmethod
    def of(
        cls,
        finished: Sequence[tuple[AgedSet, SetResult]],
        simulated: Sequence[SimulatedSet],
        basis: Basis,
        index_h: float,
    ) -> Self:
        """Fit the real and the simulated points by least squares, as `line.fit_line` does."""
        points: list[tuple[float | Array, float | Array]] = [
            *(_real_point(*each, basis) for each in finished),
            *(_simulated_point(each, basis) for each in simulated),
        ]
        sets = [*(each for each, _ in finished), *(each.specimen_set for each in simulated)]
        x = np.array([[reciprocal_kelvin(each.temperature_c)] for each in sets])
        y = np.array(np.broadcast_arrays(*(log_h for log_h, _ in points)))
        counts = np.array(np.broadcast_arrays(*(count for _, count in points)))
        shares = counts / counts.sum(axis=0)
        x_mean, y_mean = (shares * x).sum(axis=0), (shares * y).sum(axis=0)
        slopes_k = (shares * (x - x_mean) * y).sum(axis=0) / (shares * (x - x_mean) ** 2).sum(
            axis=0
        )
        with np.errstate(all="ignore"):
            kelvin = 1 / (x_mean + (math.log(index_h) - y_mean) / slopes_k)
        tis = np.where((slopes_k > 0) & (kelvin > 0), kelvin, 0) - KELVIN_OFFSET
        return cls(slopes_k, tis, index_h)

    @property
    def middle(self) -> Line:
        """The line with the median slope, through the median TI."""
        ti, slope_k = float(np.median(self.tis)), float(np.median(self.slopes_k))
        return Line.through((ti, self.index_h), slope_k)


def _real_point(specimen_set: AgedSet, result: SetResult, basis: Basis) -> tuple[float, float]:
    """Return a finished set's ln(hours) and its weight."""
    if basis is Basis.MEANS:
        moments = SetMoments.of(specimen_set)
        return moments.mean, moments.n
    if basis is Basis.SPECIMENS:
        return statistics.fmean(math.log(x.time_h) for x in result.failures), result.failed
    return math.log(result.time_to_failure_h or 0), 1


def _simulated_point(simulated: SimulatedSet, basis: Basis) -> tuple[Array, Array]:
    """Return an unfinished set's ln(hours) and its weight, in each draw."""
    if basis is Basis.SETS:
        return np.log(simulated.time_h), np.ones(len(simulated.time_h))
    logs, failed = np.log(simulated.lives_h), simulated.failed
    at_last_failure = np.arange(len(logs)), failed - 1
    total, last = np.cumsum(logs, axis=1)[at_last_failure], logs[at_last_failure]
    if basis is Basis.SPECIMENS:
        return total / failed, failed.astype(float)
    # This is the mean of `SetMoments`, for every draw at once.
    sizes, places = np.unique(failed, return_inverse=True)
    mu = np.array([weights(logs.shape[1], n).mu for n in sizes.tolist()])[places]
    return last - mu * (failed * last - total) / (failed - 1), failed.astype(float)

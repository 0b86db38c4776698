"""The Arrhenius line through a study's sets."""

from collections.abc import Sequence
from dataclasses import dataclass

from endurance.line import Line, Point, correlation, fit_line
from endurance.results import Regression, SetResult


@dataclass(frozen=True, kw_only=True)
class Fit:
    """A study's Arrhenius line, with the sets' results that it was fitted to."""

    results: Sequence[SetResult]
    regression: Regression
    index_h: float
    line: Line | None
    r: float | None
    complete: bool
    """True if there are sets, and each has its time to failure."""
    survivors: int
    """The number of specimens that have not failed, in the sets that the line goes through."""

    @property
    def ti(self) -> float | None:
        """The line's temperature in °C at the index time, if it has one."""
        return self.line.temperature_c(self.index_h) if self.line else None

    @property
    def temperatures_c(self) -> list[float]:
        """The distinct ageing temperatures in °C, from the coolest up."""
        return sorted({result.temperature_c for result in self.results})


def fit_sets(results: Sequence[SetResult], regression: Regression, index_h: float) -> Fit:
    """Fit the Arrhenius line to the sets that have their time to failure.

    `results` run from the coolest up. The points are the sets' times (IEC 172:1987, Appendix A) or
    their specimens' failure times (IEC 172:1981, Appendix A), and r is taken over the same points.
    `line.fit_line` has the equations.
    """
    finished = [result for result in results if result.time_to_failure_h is not None]
    if regression is Regression.SETS:
        points = set_points(finished)
    else:
        points = [(s.temperature_c, failure.time_h) for s in finished for failure in s.failures]
    return Fit(
        results=results,
        regression=regression,
        index_h=index_h,
        line=fit_line(points),
        r=correlation(points) if len(finished) >= 3 else None,
        complete=bool(results) and len(finished) == len(results),
        survivors=sum(result.specimens - result.failed for result in finished),
    )


def set_points(results: Sequence[SetResult]) -> list[Point]:
    """Return the temperature in °C and the time to failure in hours of each finished set."""
    return [
        (result.temperature_c, result.time_to_failure_h)
        for result in results
        if result.time_to_failure_h is not None
    ]

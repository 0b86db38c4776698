"""The Arrhenius line through a study's sets."""

from collections.abc import Sequence
from dataclasses import dataclass

from endurance.estimators import Estimator
from endurance.line import Line, Point, correlation, fit_line, within_reach
from endurance.lives import AgedSet
from endurance.results import CrossCheck, Regression, SetResult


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
        return self.temperature_c(self.index_h)

    def temperature_c(self, hours: float) -> float | None:
        """Return the line's temperature in °C for a life, unless that is out of all reach."""
        at_c = self.line.temperature_c(hours) if self.line else None
        return within_reach(at_c, self.temperatures_c)

    @property
    def temperatures_c(self) -> list[float]:
        """The distinct ageing temperatures in °C, from the coolest up."""
        return sorted({result.temperature_c for result in self.results})


def fit_sets(results: Sequence[SetResult], regression: Regression, index_h: float) -> Fit:
    """Fit the Arrhenius line to the sets that have their time to failure.

    `results` run from the coolest up. The points are the sets' times (IEC 172:1987, Appendix A) or
    their specimens' failure times (IEC 172:1981, Appendix A). Either way r is that of the sets'
    times, since scatter within a set is no lack of linearity. `line.fit_line` has the equations.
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
        r=correlation(set_points(finished)),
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


def cross_check(
    sets: Sequence[AgedSet], estimator: Estimator, regression: Regression, index_h: float
) -> CrossCheck:
    """Return the TI by one way of calculating it, which is None until every set allows that way."""
    fit = fit_sets([SetResult.of(each, estimator) for each in sets], regression, index_h)
    return CrossCheck(
        estimator=estimator, regression=regression, ti=fit.ti if fit.complete else None
    )

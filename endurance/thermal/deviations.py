"""The deviations of a thermal study under either standard."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from typing import Protocol, TypeVar

from endurance.decisions import ObservedSet, decision_deviations
from endurance.deviations import Deviation, DeviationRule, Outcome, outcome_if_known
from endurance.evaluation import Evaluation
from endurance.profiles.profile import Profile
from endurance.results import Status
from endurance.variance.verdict import Verdict
from endurance.wording import celsius, count, number, series

INDEX_TIME = DeviationRule("index_time", "Index at another time")
OVEN_OFF = DeviationRule("oven_off_set_point", "Oven off its set point")
GRAPHICAL = DeviationRule("graphical_from_few_temperatures", "Graphical index from too few points")
# A smaller difference in K would not show in an index.
_NOTICEABLE_K = 0.1


class HeatedSet(ObservedSet, Protocol):
    """A set that aged in an oven."""

    @property
    def temperature_c(self) -> float:
        """The oven's set point in °C."""

    @property
    def measured_c(self) -> float | None:
        """The oven's mean measured temperature in °C, if it is known."""


_Set = TypeVar("_Set", bound=HeatedSet)


def thermal_deviations(
    sets: Sequence[_Set],
    evaluation: Evaluation,
    evaluate: Callable[[Sequence[_Set]], Outcome],
    profile: Profile,
    *,
    allowed: Sequence[_Set] = (),
) -> Iterator[Deviation]:
    """Yield the deviations of `evaluation`. `evaluate` gives the outcome of other sets."""
    yield from decision_deviations(
        sets,
        evaluation.outcome,
        evaluate,
        name=lambda each: celsius(each.temperature_c),
        allowed=allowed,
        clause=profile.clause("linearity"),
    )
    graphical = (
        not profile.for_wire
        and evaluation.status is Status.VALID
        and evaluation.statistics.verdict is Verdict.UNCONFIRMED
    )
    yield from oven_deviations(sets, evaluate, profile, graphical=graphical)
    temperatures = len({each.temperature_c for each in evaluation.sets})
    if graphical and temperatures < profile.graphical_temperatures:
        yield GRAPHICAL.deviation(
            f"The index is only a graphical one, from {count(temperatures, 'temperature')}; "
            f"{profile.graphical_temperatures} are required for that.",
            clause=profile.clause("temperatures"),
            parameters={
                "temperatures": temperatures,
                "min_temperatures": profile.graphical_temperatures,
            },
        )


def oven_deviations(
    sets: Sequence[_Set],
    evaluate: Callable[[Sequence[_Set]], Outcome],
    profile: Profile,
    *,
    graphical: bool = False,
) -> Iterator[Deviation]:
    """Yield a deviation if an oven's mean measured temperature is outside its tolerance.

    A graphical index is to be drawn at the measured temperatures (IEC 60216-1, 12), so there any
    noticeable difference is one. The result without it is that at the measured temperatures.
    """
    tolerance_k = _NOTICEABLE_K if graphical else profile.oven_tolerance_k
    off = [
        (each.temperature_c, each.measured_c)
        for each in sets
        if not each.exclusion_reason
        and each.measured_c is not None
        and round(abs(each.measured_c - each.temperature_c), 9) > tolerance_k
    ]
    if not off:
        return
    listed = series(f"{number(at_c, 1)} °C for {celsius(wanted_c)}" for wanted_c, at_c in off)
    rule = (
        "A graphical index is to use the measured temperatures, and this one uses the set points."
        if graphical
        else f"The tolerance is {number(tolerance_k)} K, and the result uses the set points."
    )
    yield OVEN_OFF.deviation(
        f"The mean measured oven temperature was {listed}. {rule}",
        clause=profile.clause("graphical" if graphical else "oven"),
        parameters={
            "set_points_c": [wanted_c for wanted_c, _ in off],
            "measured_c": [round(at_c, 2) for _, at_c in off],
        },
    ).without(outcome_if_known(lambda: evaluate(list(map(_as_measured, sets)))))


def _as_measured(observed: _Set) -> _Set:
    return replace(observed, temperature_c=round(observed.measured_c or observed.temperature_c, 2))

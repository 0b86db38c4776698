"""The deviations that only a destructive test can have."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from functools import partial

from endurance.deviations import Deviation, Outcome, outcome_if_known, restated
from endurance.evaluation import Evaluation
from endurance.material import destructive
from endurance.material.readings import MeasuredSet


def curve_deviations(
    sets: Sequence[MeasuredSet],
    evaluation: Evaluation,
    evaluate: Callable[[Sequence[MeasuredSet]], Outcome],
) -> Iterator[Deviation]:
    """Yield deviations for curves that lack groups on a side, or whose groups a person chose.

    IEC 60216-1, 8 e asks for two groups before the end point and one after it.
    """
    yield from restated(evaluation.findings, destructive.FEW_GROUPS, destructive.EXTRAPOLATED)
    for deviation in restated(evaluation.findings, destructive.TIMES_CHOSEN):
        usual = [replace(each, chosen_times_h=()) for each in sets]
        yield deviation.without(outcome_if_known(partial(evaluate, usual)))

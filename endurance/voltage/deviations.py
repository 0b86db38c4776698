"""The deviations of a study under voltage."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import TypeVar

from endurance.decisions import decision_deviations
from endurance.deviations import DeviationRule, Outcome, outcome_if_known
from endurance.voltage.frequency import ACCELERATED_RATIO, unconfirmed_hz
from endurance.voltage.observations import Level, SteppedGroup
from endurance.voltage.results import VoltageEvaluation
from endurance.voltage.settings import Settings
from endurance.wording import number, series

FREQUENCIES_MIXED = DeviationRule("frequencies_mixed", "Frequencies mixed without proof")

_Set = TypeVar("_Set", Level, SteppedGroup)


def with_deviations(
    sets: Sequence[_Set],
    settings: Settings,
    evaluate: Callable[[Sequence[_Set], Settings], VoltageEvaluation],
) -> VoltageEvaluation:
    """Evaluate the sets, and again without each deviation that they have."""

    def outcome_of(other_sets: Sequence[_Set]) -> Outcome:
        return evaluate(other_sets, settings).outcome

    evaluation = evaluate(sets, settings)
    deviations = list(
        decision_deviations(
            sets, evaluation.outcome, outcome_of, name=lambda each: settings.text(each.voltage)
        )
    )
    used = sorted({x.frequency_hz for x in evaluation.included_sets if x.frequency_hz})
    # One frequency throughout shifts the line, and only a mixture can change its slope.
    if used and (unproved := sorted(unconfirmed_hz(used, evaluation.equivalences, used[0]))):
        slowest = [x for x in sets if (x.frequency_hz or 0) <= ACCELERATED_RATIO * used[0]]
        deviation = FREQUENCIES_MIXED.deviation(
            f"Lives at {series(map(number, unproved))} Hz share one line with those at "
            f"{number(used[0])} Hz, although the data does not show that they are equivalent.",
            clause="4.2.2",
            parameters={"frequencies_hz": unproved, "lowest_hz": used[0]},
        )
        deviations.append(deviation.without(outcome_if_known(lambda: outcome_of(slowest))))
    return replace(evaluation, deviations=tuple(deviations))

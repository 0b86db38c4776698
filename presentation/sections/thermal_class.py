"""What a result says about the thermal class of the tested item."""

from endurance import Evaluation, Status
from endurance.standards import INDEX_H
from endurance.wording import count, hours, index_text, number
from presentation.summary import Facts, result_without

DECISION_RULE = (
    "Simple acceptance: the class is reached if the unrounded index is at least its number. No "
    "guard band is applied, so a result near the class may fall either way on repetition."
)


def class_facts(evaluation: Evaluation, thermal_class: float) -> Facts:
    """Say whether the index that a valid study states reaches the class, and on what terms."""
    ti = evaluation.stated_ti
    if evaluation.status is not Status.VALID or ti is None:
        return []
    if evaluation.index_h != INDEX_H:
        return [("Thermal class", f"No statement: a class is a temperature at {hours(INDEX_H)}.")]
    verb = "reaches" if ti >= thermal_class else "does not reach"
    statement = f"The index of {index_text(ti, thermal_class)} {verb} class {number(thermal_class)}"
    if len(deviations := evaluation.deviations) == 1:
        statement += f", with 1 deviation. Without it: {result_without(deviations[0])}"
    elif deviations:
        results = "; ".join(map(result_without, deviations))
        statement += (
            f", with {count(len(deviations), 'deviation')}. Without each in turn: {results}"
        )
    return [("Statement of class", f"{statement}."), ("Decision rule", DECISION_RULE)]

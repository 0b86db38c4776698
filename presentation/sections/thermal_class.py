"""What a result says about the thermal class of the tested item."""

from endurance import Evaluation
from endurance.standards import INDEX_H
from endurance.wording import hours, rounded_down
from presentation import blocks, summary
from presentation.blocks import Section

DECISION_RULE = (
    "Simple acceptance: the class is reached if the unrounded index is at least its number. No "
    "guard band is applied, so a result near the class may fall either way on repetition."
)


def class_section(evaluation: Evaluation, ti: float, thermal_class: int) -> Section:
    """Say whether `ti`, the index that the study states, reaches the class."""
    if evaluation.index_h != INDEX_H:
        explanation = f"None is made: a class is a temperature at {hours(INDEX_H)}."
        return Section("Statement of class", [blocks.text(explanation)])
    verb = "reaches" if ti >= thermal_class else "does not reach"
    ti_text = f"{ti:.1f}" if abs(ti - thermal_class) > 0.1 else rounded_down(ti, 3)
    facts = [
        ("Statement", f"The index of {ti_text} {verb} class {thermal_class}."),
        ("Decision rule", DECISION_RULE),
        ("Lower 95 % confidence limit", summary.degrees(evaluation.statistics.tc)),
    ]
    return Section("Statement of class", [blocks.facts(facts)])

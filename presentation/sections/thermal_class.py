"""The result in its standard's form, and what it says about the item's class."""

from collections.abc import Iterator

from endurance import Kind, Status
from endurance.documents import Document
from endurance.standards import INDEX_H
from endurance.wording import hours, rounded_down
from presentation import blocks, summary
from presentation.blocks import Section

DECISION_RULE = (
    "Simple acceptance: the class is reached if the unrounded index is at least its number. No "
    "guard band is applied, so a result near the class may fall either way on repetition."
)


def class_sections(document: Document, thermal_class: int | None) -> Iterator[Section]:
    if thermal_class is None or document["status"] != Status.VALID:
        return
    if document["index_h"] != INDEX_H:
        other = f"None is made: a class is a temperature at {hours(INDEX_H)}."
        yield Section("Statement of class", [blocks.text(other)])
        return
    found = document["statistics"]
    ti = document["ti"] if document["kind"] == Kind.WIRE else found["stated_ti"] or document["ti"]
    verb = "reaches" if ti >= thermal_class else "does not reach"
    shown = f"{ti:.1f}" if abs(ti - thermal_class) > 0.1 else rounded_down(ti, 3)
    facts = [
        ("Statement", f"The index of {shown} {verb} class {thermal_class}."),
        ("Decision rule", DECISION_RULE),
        ("Lower 95 % limit, from scatter", summary.degrees(found["tc"])),
    ]
    yield Section("Statement of class", [blocks.facts(facts)])

import json
from pathlib import Path

from endurance import evaluate_wire, plan_cooler_set, plan_wire, read_profile, read_sets
from endurance.documents import as_document
from endurance.wording import celsius, count, hours, number, rough_hours
from presentation import blocks
from presentation.blocks import Section
from presentation.text import sections_as_text


def run(
    *,
    expected_ti: float | None,
    hic: float,
    cooler_than: Path | None,
    profile: str | None,
    as_json: bool,
) -> None:
    standard = read_profile(profile) if profile else None
    if cooler_than:
        plan = plan_cooler_set(evaluate_wire(read_sets(cooler_than), profile=standard))
    else:
        plan = plan_wire(expected_ti or 0, hic=hic, profile=standard)
    rows = [
        [
            celsius(each.temperature_c),
            str(each.specimens),
            hours(each.cycle_h) + (" *" if each.from_table else ""),
            rough_hours(each.expected_life_h),
            str(each.expected_cycles),
        ]
        for each in plan.sets
    ]
    columns = ["Temperature", "Specimens", "Cycle", "Expected life", "Cycles"]
    needs = [
        ("Reserve", count(plan.reserve, "pair")),
        ("Wire", f"{number(plan.wire_length_m)} m"),
        ("In the oven", count(round(plan.duration_h / 24), "day")),
    ]
    notes = list(plan.notes)
    if any(each.from_table for each in plan.sets):
        notes.append("* As in Table II.")
    sections = [
        Section("Sets", [blocks.table(columns, rows, figures=range(5))]),
        Section("Needs", [blocks.facts(needs)]),
        Section("Notes", [blocks.text(note) for note in notes]),
    ]
    print(json.dumps(as_document(plan), indent=2) if as_json else sections_as_text(sections))

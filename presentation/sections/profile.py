"""A standard profile's values, and how they differ from those of the edition that it copies."""

from collections.abc import Iterator, Mapping
from typing import Any

from endurance import Profile
from endurance.profiles.documents import differences, profile_values
from endurance.profiles.editions import EDITIONS
from endurance.profiles.profile import CLAUSE_TOPICS, SETTINGS, TABLES
from presentation import blocks
from presentation.blocks import Section

SHAPES_LABEL = "Shapes of wire covered"
TABLE_TITLES = {
    "twist_table": "Table I: force and twists",
    "cycle_table": "Table II: cycle lengths",
    "voltage_table": "Table III: proof voltage",
}
TABLE_COLUMNS = {
    "twist_table": ["Diameter over, mm", "Up to, mm", "Force, N", "Twists per 125 mm"],
    "cycle_table": ["TI from", "To", "Coolest, °C", "Days there, and at each 10 °C above"],
    "voltage_table": ["Increase over, mm", "Up to, mm", "Proof voltage, V"],
}


def row_cells(row: Mapping[str, Any]) -> list[str]:
    """Return a table's row as text, in the order of its columns."""
    (names,) = (x.__match_args__ for x in TABLES.values() if set(x.__match_args__) == row.keys())
    return [_text(row[name]) for name in names]


def differences_section(profile: Profile) -> Section:
    rows = list(_difference_rows(profile))
    content = blocks.table(["Value", str(profile.based_on), profile.name], rows)
    return Section(
        f"Differences from {profile.based_on}",
        [content if rows else blocks.text("None. Every value is still that of the edition.")],
    )


def value_sections(profile: Profile) -> Iterator[Section]:
    values = profile_values(profile)
    limits = [(each.label, _text(values[name])) for name, each in profile.settings.items()]
    if profile.for_wire:
        limits.append((SHAPES_LABEL, ", ".join(profile.shapes)))
    yield Section("Limits", [blocks.facts(limits)])
    clauses = [(CLAUSE_TOPICS[topic], label or "none") for topic, label in profile.clauses.items()]
    yield Section("Clauses", [blocks.facts(clauses)])
    for name in (each for each in TABLES if each in values):
        rows = list(map(row_cells, values[name]))
        content = [blocks.table(TABLE_COLUMNS[name], rows, figures=range(4))]
        if not profile.for_wire:
            content.append(blocks.text("Proposals from it are shown as estimates.", minor=True))
        yield Section(TABLE_TITLES[name], content)


def _difference_rows(profile: Profile) -> Iterator[list[str]]:
    base = profile_values(EDITIONS[profile.based_on or profile.name])
    for name, value in differences(profile).items():
        old = base[name]
        if name in SETTINGS:
            yield [SETTINGS[name].label, _text(old), _text(value)]
        elif name in TABLES:
            sides = ((old, value), (value, old))
            only = (
                [" · ".join(row_cells(x)) for x in own if x not in other] for own, other in sides
            )
            yield [TABLE_TITLES[name], *("\n".join(rows) or "no such row" for rows in only)]
        elif name == "shapes":
            yield [SHAPES_LABEL, ", ".join(old), ", ".join(value)]
        else:
            yield from (
                [f"Clause: {CLAUSE_TOPICS[topic].lower()}", old[topic] or "none", label or "none"]
                for topic, label in value.items()
                if label != old[topic]
            )


def _text(value: Any) -> str:
    if isinstance(value, list):
        return " ".join(map(_text, value))
    return "no limit" if value is None else f"{value:.15g}"

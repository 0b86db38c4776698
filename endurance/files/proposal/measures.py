"""The units of a table's times, temperatures and voltages, where their headers name none."""

import re
from collections.abc import Iterable, Iterator, Sequence

from endurance.files import units, vocabulary
from endurance.files.cells import CLOCK_DURATION
from endurance.files.layout import Column, Part, Title
from endurance.files.proposal.draft import Draft
from endurance.files.proposal.shapes import filled, is_plain
from endurance.files.proposal.titles import title_texts
from endurance.files.quantities import quantities_in
from endurance.files.questions import Choice
from endurance.files.roles import DURATIONS, UNITS, Role

_SCALED = re.compile(r"\b(1 ?000|10 3|103|e 3|000)\b")
_FACTOR = re.compile(
    r"(?<![^\W\d])[x×*] ?10(?:0{0,2}|\^?[23²³])(?!\d)|\b10+ ?[x×]|\b10(?:\^2|²)|\b100s\b"
)
_HIGH_KV = 100
_USUAL_TIMES = ("h", "d", "min", "weeks")
_PLAUSIBLE_LONGEST_H = (1000, 100_000)


def settle_units(draft: Draft) -> None:
    """Give each time, temperature and voltage its unit, or ask for it."""
    for part in draft.parts:
        if part.role in DURATIONS and not (part.stated and part.unit) and not draft.is_export:
            _doubt_scale(draft, part)
    bare = [
        x for x in draft.parts if x.role in UNITS and not x.unit and _has_bare_numbers(draft, x)
    ]
    if times := [each for each in bare if each.role in DURATIONS]:
        unit = _time_unit(draft, times)
        for part in times:
            draft.change(part, unit=unit)
    for part in bare:
        if part.role == Role.TEMPERATURE:
            draft.change(part, unit=_temperature_unit(draft, part))
        elif part.role == Role.VOLTAGE:
            draft.change(part, unit=_voltage_unit(draft, part))


def _has_bare_numbers(draft: Draft, part: Part) -> bool:
    cells = draft.distinct(part)[:2000]
    if isinstance(part, Column):
        return any(is_plain(x) and not x.startswith("P") and x.count(":") < 2 for x in cells)
    return any(each.unit is None for text in cells for each in quantities_in(text)[:1])


def _doubt_scale(draft: Draft, part: Part) -> None:
    concepts = vocabulary.concepts(part.name)
    found = vocabulary.words(part.name)
    is_level = isinstance(part, Column) and part.index in draft.spread
    if not isinstance(part, Column):
        return
    question = f"In what unit is {draft.label(part)}?"
    if part.role == Role.TIME and _is_scaled(draft, part):
        alike = [x for x in draft.open_columns(Role.TIME) if is_level] or [part]
        scales = ("h", *units.SCALED_TIME, "kh")
        draft.ask(question, *(draft.choice(alike, f"{Role.TIME}:{each}") for each in scales))
    elif is_level and len(quantities_in(part.name)) < 2:
        return
    elif (
        "logarithm" in concepts
        and part.role == Role.TIME
        and max(draft.present_numbers(part), default=99) < 15
    ):
        unit = "ln h" if "ln" in found else "log10 h" if {"10", "lg"} & set(found) else None
        if unit and part.unit in {"h", None}:
            draft.change(part, unit=unit)
        else:
            draft.ask_role(
                part, question, [f"time:{x}" for x in (*units.LOG_TIME, part.unit or "h")]
            )
    elif "thousand" in concepts or _SCALED.search(" ".join(found)):
        draft.ask_role(part, question, [f"{part.role}:{x}" for x in ("h", "kh")])


def _is_scaled(draft: Draft, column: Column) -> bool:
    """Return whether a header or a title may say that the hours are counted in hundreds, say."""
    titles = (
        x for x in _clauses(draft) if vocabulary.concepts(x) & {"time", "life", "unit", "value"}
    )
    for text in (column.name, *titles):
        if vocabulary.concepts(text) & {"hundred", "thousand"} or _FACTOR.search(text):
            return True
    # An unknown word beside the unit counts only where the lives would be very short.
    beside = (x for x in units.bracketed(column.name) if units.unit_in(x, ["h"]))
    is_short = _longest(draft) < _PLAUSIBLE_LONGEST_H[0] / 5 and not draft.has(Role.VOLTAGE)
    return is_short and any(map(vocabulary.unknown_words, beside))


def _time_unit(draft: Draft, parts: Sequence[Part]) -> str:
    if draft.said.own.time_unit:
        return draft.said.own.time_unit
    first = parts[0]
    sure, hinted = _units_in_titles(draft, first)
    hinted += _units_elsewhere(draft)
    named = list(dict.fromkeys([*sure, *filter(None, [draft.options.time_unit])]))
    # A unit from another file's layout must not make the lives absurd.
    is_absurd = (
        not sure and named and units.converted(_longest(draft), named[0]) > _PLAUSIBLE_LONGEST_H[1]
    )
    if len(named) == 1 and not is_absurd:
        if sure:
            draft.note(f"A title gives the unit of time, {units.NAMES.get(named[0], named[0])}.")
        return named[0]
    doubt = "more than one is possible" if named else _doubt_of_hours(draft, parts, hinted)
    if not doubt:
        draft.note("No unit is named for the time, so it is taken as h.")
        return "h"
    offered = dict.fromkeys([*named, *hinted, *_USUAL_TIMES])
    choices = [Choice.of(units.NAMES.get(x, x).capitalize(), "time_unit", x) for x in offered]
    columns = [each for each in parts if isinstance(each, Column) and each.role == Role.TIME]
    if columns and all(x.is_integer() and x < 200 for x in draft.present_numbers(*columns)):
        choices.append(draft.choice(columns, Role.CYCLE, "Cycles"))
    draft.ask(f"{draft.label(first)} names no unit, and {doubt}. In what unit is it?", *choices)
    return next(iter(offered))


def _units_in_titles(draft: Draft, part: Part) -> tuple[list[str], list[str]]:
    """Return the units of time that the titles state, and those that they only mention."""
    sure, hinted = [], []
    is_life = (
        part.role != Role.CYCLE_LENGTH and not draft.has(Role.MARK) and not draft.has(Role.FAILED)
    )
    for clause in _clauses(draft):
        concepts = vocabulary.concepts(clause)
        bracketed = units.unit_in_brackets(clause, units.TIME)
        spoken = re.search(r"\b(?:in|en|em|w)\b|単位|单位|cinsinden", clause, re.IGNORECASE)
        unit = bracketed or units.unit_alone(clause, units.TIME) or _unit_word(clause)
        if not unit or concepts & {"aside", "proof"}:
            continue
        is_about_times = concepts & {"time", "life", "failed", "unit"} or units.unit_alone(clause)
        is_plain_speech = spoken and not vocabulary.unknown_words(clause)
        if (bracketed or is_about_times or is_plain_speech) and not (
            is_life and "cycle" in concepts
        ):
            sure.append(unit)
        elif spoken or bracketed:
            hinted.append(unit)
    return sure, [each for each in hinted if each != "h"]


def _units_elsewhere(draft: Draft) -> list[str]:
    """Return the units other than hours that a sheet of remarks, or the like, gives the times."""
    unused = (each.segment for each in draft.context.drafts if not each.used)
    lines = (line for each in unused for line in (*each.above, *each.header, *each.body[:50]))
    texts = (" ".join(filled(cells)) for _, cells in lines if len(filled(cells)) < 4)
    about = (x for x in texts if vocabulary.concepts(x) & {"time", "life", "unit"})
    return [unit for text in about if (unit := _unit_word(text)) and unit != "h"]


def _unit_word(clause: str) -> str | None:
    # "Week 12" is a date, and the last letter of a sentence is no unit unless it is an h.
    text = re.sub(r"[^\W\d]+\.? ?\d+\b(?! ?[^\W\d])", " ", clause)
    says_unit = "unit" in vocabulary.concepts(text) or re.search(r"\bin \w$", text)
    return units.unit_in(text if says_unit else f"{text} of", units.TIME)


def _clauses(draft: Draft) -> Iterator[str]:
    for text in title_texts(draft)[:100]:
        yield from filter(None, map(str.strip, re.split(r";|\. ", text)))


def _doubt_of_hours(draft: Draft, parts: Sequence[Part], hinted: Sequence[str]) -> str:
    """Return why times without a unit may not be hours, if there is a reason."""
    first = parts[0]
    if hinted:
        return "a remark in the file does"
    if any(CLOCK_DURATION.fullmatch(x) for x in draft.distinct(first)[:50]):
        return "a time such as 12:30 may be hours or minutes"
    if word := _unknown_in_brackets([first.name]):
        return f"“{word}” may be one"
    texts = [first.name, *title_texts(draft)[:-1]]
    if draft.has(Role.VOLTAGE):
        # Lives under voltage may be of any length.
        word = _unknown_in_brackets(x for x in texts if vocabulary.concepts(x) & {"time", "life"})
        return word and f"“{word}” may be one"
    shortest_h, longest_h = _PLAUSIBLE_LONGEST_H
    if shortest_h / (5 if draft.has(Role.VALUE) else 1) <= _longest(draft) <= longest_h:
        return ""
    if word := _unknown_in_brackets(texts):
        return f"“{word}” may be one"
    unknown = any(vocabulary.unknown_words(x) or units.unit_in(x, units.TIME[1:]) for x in texts)
    return "its numbers are unusual for hours" if unknown and len(draft.data) > 4 else ""


def _longest(draft: Draft) -> float:
    """Return about the longest life in the file, in its own unit. A life lasts some ten cycles."""
    longest = 0.0
    for each in draft.context.drafts:
        for part in (x for x in each.parts if x.role in DURATIONS):
            is_cycle = each.cycle_hours == "each" or part.role == Role.CYCLE_LENGTH
            numbers = each.sizes(part)
            longest = max(longest, max(numbers, default=0) * (10 if is_cycle else 1))
    return longest


def _unknown_in_brackets(texts: Iterable[str]) -> str:
    parts = (part for text in texts for part in units.bracketed(text))
    found = (
        x
        for x in parts
        if len(x.split()) < 3 and vocabulary.unknown_words(x) and not re.search(r"\d", x)
    )
    return next(found, "")[:30]


def _temperature_unit(draft: Draft, part: Part) -> str:
    numbers = [x.size for text in draft.distinct(part)[:50] for x in quantities_in(text)[:1]]
    unit = _named_or_usual(draft, part, units.TEMPERATURE)
    if unit == "°C" and min(numbers, default=0) >= 350 and not isinstance(part, Title):
        question = f"{draft.label(part)} names no unit, and is hot for °C. In what unit is it?"
        draft.ask_role(part, question, [f"{part.role}:{each}" for each in units.TEMPERATURE])
    return unit


def _voltage_unit(draft: Draft, part: Part) -> str:
    unit = _named_or_usual(draft, part, units.VOLTAGE)
    is_high = unit == "kV" and max(draft.sizes(part), default=0) >= _HIGH_KV
    if is_high and (word := next(iter(vocabulary.unknown_words(part.name)), "")):
        question = f"{draft.label(part)} is high for kV, and “{word}” may be a unit. Which is it?"
        draft.ask_role(part, question, [f"{part.role}:{each}" for each in units.VOLTAGE])
    return unit


def _named_or_usual(draft: Draft, part: Part, known: Sequence[str]) -> str:
    about = (x for x in _clauses(draft) if vocabulary.concepts(x) & {part.role, "unit"})
    named = {units.unit_in(clause, known) for clause in about if not quantities_in(clause)} - {None}
    if len(named) == 1:
        return named.pop() or known[0]
    draft.note(f"No unit is named for the {part.role}, so it is taken as {known[0]}.")
    return known[0]

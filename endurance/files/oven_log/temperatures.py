"""Proposing which columns of a log are temperatures, and in what unit."""

import re
import statistics
from itertools import pairwise

from endurance.files import units, vocabulary
from endurance.files.layout import Column
from endurance.files.oven_log.channels import WARMEST_ROOM_C, channel_of, channels_of
from endurance.files.oven_log.draft import LogDraft
from endurance.files.proposal.decimals import DECIMAL_CHOICES, decimal_marks, decimal_question
from endurance.files.proposal.shapes import is_numbering, is_wordy
from endurance.files.quantities import quantities_in
from endurance.files.roles import Role

_SENSORS = {"temperature", "measured", "channel", "ageing"}
_OTHER_QUANTITIES = {"stress", "other_quantity", "voltage", "frequency", "note"}
_DEGREES = r"(?i)(?:°|º|˚|\bdeg\.? ?|\bdegrees? ){}\b|{}"
_UNIT_WORDS = {
    "°F": re.compile(_DEGREES.format("F", "fahrenheit|℉")),
    "°C": re.compile(_DEGREES.format("C", "celsius|℃")),
}
_JUMP_K = 30
_SURELY_ABOVE_ZERO_C = 15


def find_units_and_qualities(draft: LogDraft) -> None:
    """Find the columns that give each reading's unit, or say whether it is good."""
    for column in draft.open_columns(None):
        cells = set(draft.texts(column)) - {""}
        degrees = [each for each in cells if units.unit_alone(each, units.TEMPERATURE)]
        concepts = vocabulary.concepts(column.name)
        is_type = cells == {"K"} and "unit" not in concepts
        if degrees and not is_type and (len(degrees) == len(cells) or "unit" in concepts):
            draft.change(column, role=Role.UNIT)
        elif "quality" in concepts:
            draft.change(column, role=Role.QUALITY)


def find_temperatures(draft: LogDraft) -> None:
    """Give the role of temperature, with a unit, to each column that could be an oven's."""
    for column in _candidates(draft):
        draft.change(column, role=Role.TEMPERATURE)
    for column in draft.with_role(Role.TEMPERATURE):
        unit = column.unit or _own_unit(draft, column) or _unit_elsewhere(draft, column)
        draft.change(column, unit=unit, decimal=_decimal(draft, column))
    for column in draft.with_role(Role.TEMPERATURE):
        # Some loggers write 0 when they lose a sensor.
        if channel_of(draft, column).usual_c > _SURELY_ABOVE_ZERO_C:
            draft.change(column, marks={"0": "no"})


def doubt_temperatures(draft: LogDraft) -> None:
    """Ask about readings that one sensor can hardly have given."""
    columns = draft.open_columns(Role.TEMPERATURE)
    named = max((each.index for each in draft.columns if each.name), default=len(draft.columns))
    beyond = [x for x in draft.open_columns(None, Role.TEMPERATURE) if x.index == named + 1]
    is_whole = all(x.is_integer() for each in (*columns, *beyond) for x in draft.numbers(each))
    if draft.sheet.delimiter == "," and beyond and draft.numbers(beyond[0]) and is_whole:
        draft.ask(
            "Its rows have a number beyond the named columns. Did a decimal comma split one? If "
            "so, save the file with semicolons.",
            draft.choice(beyond, Role.IGNORE, "No, leave those cells out"),
        )
    scaled = [x for x in columns if _may_be_tenths(draft, x)]
    if scaled and not any(channel_of(draft, x).usual_c < WARMEST_ROOM_C for x in columns):
        unit = scaled[0].unit
        draft.ask(
            f"{draft.label(scaled[0])} has only whole numbers, of over 1000. In what unit is it?",
            draft.choice(columns, f"temperature:0.1 {unit}", f"Tenths of a degree {unit}"),
            draft.choice(columns, f"temperature:{unit}", f"Whole {unit}"),
        )
    if len(channels := channels_of(draft)) == 1 and columns:
        jumps = [abs(b - a) > _JUMP_K for a, b in pairwise(channels[0].first_c)]
        if len(jumps) > 9 and statistics.fmean(jumps) > 0.45:
            others = [x for x in draft.open_columns(None) if 1 < len(set(draft.texts(x))) < 20]
            draft.ask(
                f"The readings in {draft.label(columns[0])} jump up and down, as if several "
                "sensors took turns. Do they?",
                *(
                    draft.choice([x], Role.CHANNEL, f"Yes, named in {draft.label(x)}")
                    for x in others
                ),
                draft.choice(columns, Role.TEMPERATURE, "No, they are one sensor's"),
            )


def _may_be_tenths(draft: LogDraft, column: Column) -> bool:
    numbers = draft.numbers(column)
    is_hot = channel_of(draft, column).usual_c > 1000 and len(set(numbers)) > 1
    return is_hot and column.unit != "K" and all(map(float.is_integer, numbers))


def _is_named(draft: LogDraft, column: Column) -> bool:
    """Return whether a column's header or cells say that it could be a temperature."""
    has_word = vocabulary.concepts(column.name) & {*_SENSORS, "set_value", "value"}
    return bool(has_word or _own_unit(draft, column) or re.fullmatch(r"T\d*", column.name))


def _candidates(draft: LogDraft) -> list[Column]:
    numeric = [each for each in draft.open_columns(None) if _could_be_temperature(draft, each)]
    named = [each for each in numeric if _is_named(draft, each)]
    if draft.has(Role.TEMPERATURE):
        return named
    if not named:
        return numeric
    # If no named column looks like an oven, the oven may be under a word that is not known.
    channels = [channel_of(draft, each) for each in named]
    is_cool = all(each.usual_c < WARMEST_ROOM_C or each.is_beside_oven for each in channels)
    is_still = all(not each.moves and len(each.first_c) > 6 for each in channels)
    hot = [
        column
        for column in numeric
        if WARMEST_ROOM_C <= (x := channel_of(draft, column)).usual_c <= 1000 and x.moves
    ]
    return [*named, *hot] if is_cool or is_still else named


def _could_be_temperature(draft: LogDraft, column: Column) -> bool:
    concepts = vocabulary.concepts(column.name)
    cells = [text for text in draft.texts(column) if text]
    numbers = draft.numbers(column)
    if _own_unit(draft, column):
        is_rate = re.search(r"[CF] ?/ ?(s|min|h)", column.name)
        is_percent = "%" in "".join(cells[:5])
        return bool(numbers) and not ("other_quantity" in concepts or is_percent or is_rate)
    is_count = (len(cells) > 2 and is_numbering(cells)) or (
        concepts & {"number", "time", "date", "count"} and not concepts & _SENSORS
    )
    unit = units.unit_in(column.name, (*units.TIME, *units.VOLTAGE, *units.FREQUENCY))
    has_other_unit = unit or re.search(r"%|\[-\]", " ".join([column.name, *cells[:5]]))
    is_other = concepts & _OTHER_QUANTITIES or (has_other_unit and "temperature" not in concepts)
    return 10 * len(numbers) > len(cells) and not (is_count or is_other or set(numbers) <= {0, 1})


def _own_unit(draft: LogDraft, column: Column) -> str | None:
    """Return the unit in a column's header, or after the first of its numbers."""
    unit = units.unit_in(column.name, units.TEMPERATURE)
    concepts = vocabulary.concepts(column.name)
    # K is also a type of thermocouple, and any letter may be the name of a channel.
    if unit == "K" and "kelvin" not in column.name.lower():
        is_type = concepts & {"measured", "item"} or max(draft.numbers(column), default=0) < 273
        unit = None if is_type else unit
    elif re.fullmatch(r"\w+ [A-Z]", column.name) and "channel" in concepts:
        unit = None
    in_cells = (x.unit for text in draft.texts(column)[:5] for x in quantities_in(text)[-1:])
    return unit or next((each for each in in_cells if each in units.TEMPERATURE), None)


def _unit_elsewhere(draft: LogDraft, column: Column) -> str:
    """Return the unit that the preamble, a constant column or the footer names, or else °C."""
    if draft.has(Role.UNIT):
        return "°C"
    own = [line for line in draft.preamble if column.name and line.startswith(f"{column.name} ")]
    constant = (set(draft.texts(each)) for each in draft.with_role(None))
    fields = [text for cells in constant if len(cells) == 1 for text in cells if is_wordy(text)]
    named = _units_in(own) or _units_in([*draft.preamble, *fields]) or _units_in(draft.footer)
    if len(named) > 1:
        question = f"{draft.label(column)} names no unit, and the file names several. Which is it?"
        draft.ask(question, *(draft.choice([column], f"temperature:{x}", x) for x in named))
    elif not named:
        draft.notes.append("No unit is named for the temperature, so it is taken as °C.")
    return named[0] if named else "°C"


def _units_in(lines: list[str]) -> list[str]:
    found = [unit for line in lines for unit, words in _UNIT_WORDS.items() if words.search(line)]
    about = (x for x in lines if vocabulary.concepts(x) & {"unit", "temperature"})
    found += filter(None, (units.unit_in(line, units.TEMPERATURE[:2]) for line in about))
    return list(dict.fromkeys(found))


def _decimal(draft: LogDraft, column: Column) -> str | None:
    if draft.options.decimal:
        return "," if draft.options.decimal == "comma" else "."
    texts = draft.texts(column)
    if len(marks := decimal_marks(texts)) == 1:
        return marks.pop()
    # No oven is at thousands of degrees, so the one mark in "220.125" is the decimal one.
    if len(used := {mark for text in texts for mark in ".," if mark in text}) == 1:
        return used.pop()
    if question := decimal_question(texts):
        draft.ask(f"In {draft.label(column)}, {question}", *DECIMAL_CHOICES)
    return "," if draft.sheet.delimiter == ";" else "."

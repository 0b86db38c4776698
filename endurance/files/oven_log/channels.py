"""A log's channels, in columns or in rows, and the choice of the one that is the oven's."""

import re
import statistics
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise

from endurance import limits
from endurance.errors import DataError
from endurance.files import units, vocabulary
from endurance.files.layout import Column
from endurance.files.oven_log.clock import own_columns
from endurance.files.oven_log.draft import TIMED, LogDraft
from endurance.files.oven_log.reader import column_after
from endurance.files.proposal.shapes import is_wordy, rough_number
from endurance.files.questions import AmbiguityError, Choice
from endurance.files.roles import Role
from endurance.files.sheets import Line, cell_at, text_of

WARMEST_ROOM_C = 60

_MOST_CHANNELS = 60
_SAMPLE_ROWS = 50
_NAMES_CHANNELS = {"channel", "measured", "ageing", "number", "location"}
_DIFFERENT_K = 3


@dataclass(frozen=True)
class Channel:
    """One sensor's readings: a column, or the rows that bear its name."""

    key: str
    """The column's letter, or the name in the rows."""
    name: str
    first_c: tuple[float, ...]
    """The first readings, by which the channel is compared with the others."""
    stated: bool = False
    """True if the user said that its column is a temperature."""
    first_times: tuple[tuple[str, ...], ...] = ()
    """The first cells of each column that tells its time."""

    @property
    def usual_c(self) -> float:
        """The median of its first readings."""
        return statistics.median(self.first_c or [0])

    @property
    def label(self) -> str:
        """The channel as a choice names it."""
        return f"{self.name[:60]}, about {self.usual_c:.0f} °C"

    @property
    def moves(self) -> bool:
        """Whether its first readings differ, as those of a set value do not."""
        return len(set(self.first_c)) > 1

    @property
    def is_connected(self) -> bool:
        """Whether it has readings, and not only 0 or the mark of an open thermocouple."""
        return any(self.first_c) and limits.OVEN_RANGE.low <= self.usual_c <= limits.OVEN_RANGE.high

    @property
    def is_beside_oven(self) -> bool:
        """Whether it is the set value, or the temperature of the room or of the logger itself."""
        concepts = vocabulary.concepts(self.name)
        names_set = re.search(r"\bset ?[A-Z\d]\b", self.name, re.IGNORECASE)
        is_set_value = "set_value" in concepts and "measured" not in concepts and not names_set
        is_cool = self.usual_c < WARMEST_ROOM_C
        return is_set_value or (is_cool and bool(concepts & {"room", "internal"}))


def find_channel_column(draft: LogDraft) -> None:
    """Find a column that names each row's channel, in a log that has one column of readings."""
    temperatures = draft.with_role(Role.TEMPERATURE)
    # Channels that are numbered 1 and 2 could pass for temperatures themselves.
    readings = max(temperatures, key=lambda each: len(set(draft.texts(each))), default=None)
    if readings is None:
        return
    if stated := draft.with_role(Role.CHANNEL):
        draft.add_samples(_later_rows(draft, stated[0]))
        return
    for column in draft.open_columns(None, Role.TEMPERATURE):
        if column is not readings and _names_channels(draft, column, readings):
            draft.change(column, role=Role.CHANNEL)
            return


def _names_channels(draft: LogDraft, column: Column, readings: Column) -> bool:
    texts = draft.texts(column)
    concepts = vocabulary.concepts(column.name)
    names = set(texts)
    if concepts & {"other_quantity", "stress", "equipment", "note", "temperature"} or "" in names:
        return False
    if not all(is_wordy(x) or not re.search(r"[.,]", x) for x in names):
        return False
    if len(names) > min(_MOST_CHANNELS, max(len(texts) / 2, 1)):
        return False
    if sum(a != b for a, b in pairwise(texts)) > len(texts) / 2:
        times = set(zip(*map(draft.texts, draft.with_role(*TIMED)), strict=True))
        shares_times = (
            4 * len(times) < 3 * len(texts) and texts[len(names) :] == texts[: -len(names)]
        )
        return shares_times or _differ(draft, column, readings) or "channel" in concepts
    # One channel's rows may all come before the next one's.
    if not is_wordy(texts[0]) or "status" in concepts:
        return False
    later = _later_rows(draft, column)
    if not later and len(names) < 2:
        return False
    draft.add_samples(later)
    return bool(concepts & _NAMES_CHANNELS) or _starts_again(draft, column)


def _differ(draft: LogDraft, column: Column, readings: Column) -> bool:
    by_name = defaultdict(list)
    for name, text in zip(draft.texts(column), draft.texts(readings), strict=True):
        by_name[name].append(rough_number(text) or 0)
    # A row of totals is no channel.
    medians = [statistics.median(each) for each in by_name.values() if len(each) > 1] or [0]
    return max(medians) - min(medians) > _DIFFERENT_K and len(set(draft.texts(column))) < 9


def _starts_again(draft: LogDraft, column: Column) -> bool:
    """Return whether the rows of two names begin on the same day or at the same time."""
    first_times: dict[str, str] = {}
    for each in draft.with_role(*TIMED)[:1]:
        for name, text in zip(draft.texts(column), draft.texts(each), strict=True):
            first_times.setdefault(name, text[:16])
    return len(set(first_times.values())) < len(first_times) and not draft.has(Role.CLOCK)


def _later_rows(draft: LogDraft, column: Column) -> list[Line]:
    """Return the first rows of each name that only comes after the log's beginning."""
    known = {*draft.texts(column), "", column.name}
    later: dict[str, list[Line]] = defaultdict(list)
    for line in draft.all_rows():
        name = text_of(cell_at(line[1], column.index))
        if name not in known and len(later[name]) < _SAMPLE_ROWS:
            later[name].append(line)
        if len(later) > _MOST_CHANNELS:
            return []
    return [line for lines in later.values() if len(lines) > 1 for line in lines]


def channels_of(draft: LogDraft) -> list[Channel]:
    """Return the channels that a sheet has."""
    columns = draft.with_role(Role.TEMPERATURE)
    if not (names := draft.with_role(Role.CHANNEL)) or len(columns) != 1:
        return [channel_of(draft, each) for each in columns]
    by_name: dict[str, list[float]] = defaultdict(list)
    for name, value_c in zip(draft.texts(names[0]), _in_celsius(draft, columns[0]), strict=True):
        if name and value_c is not None:
            by_name[name].append(value_c)
    return [Channel(name, name, tuple(values)) for name, values in by_name.items()]


def channel_of(draft: LogDraft, column: Column) -> Channel:
    """Return a column as a channel."""
    values = tuple(each for each in _in_celsius(draft, column) if each is not None)
    own = own_columns(draft.columns, column)
    times = tuple(tuple(draft.texts(own[role])[:_SAMPLE_ROWS]) for role in TIMED if role in own)
    name = column.name or f"Column {column.letter}"
    if sum(each.name == name for each in draft.columns) > 1:
        name = f"{name} in column {column.letter}"
    return Channel(column.letter, name, values, column.stated, times)


def _in_celsius(draft: LogDraft, column: Column) -> list[float | None]:
    unit_column = None if column.stated else column_after(draft.columns, column, Role.UNIT)
    spellings = [draft.texts(unit_column)] if unit_column else []
    values = []
    for text, *spelled in zip(draft.texts(column), *spellings, strict=True):
        unit = units.unit_alone(spelled[0], units.TEMPERATURE) if spelled else column.unit
        number = rough_number(text, column.decimal or ".")
        is_temperature = number is not None and (unit or not spelled)
        values.append(units.converted(number or 0, unit) if is_temperature else None)
    return values


def named_channel(channels: Sequence[Channel], wanted: str) -> Channel:
    """Return the channel with this letter or name."""
    found = [each for each in channels if wanted.lower() == each.key.lower()]
    found += (each for each in channels if wanted.lower() == each.name.lower())
    if not found:
        names = ", ".join(each.name[:40] for each in channels[:20])
        raise DataError(f"There is no channel “{wanted[:40]}”. There are: {names}.")
    return found[0]


def evident_channel(channels: Sequence[Channel], oven: str = "") -> Channel:
    """Return the channel that must be that of the oven with this code, or else ask."""
    likely = [each for each in channels if not each.is_beside_oven and each.first_c]
    likely = [each for each in channels if each.stated] or likely
    likely = [each for each in likely if each.is_connected] or likely
    code = re.compile(rf"(?<!\w){re.escape(oven)}(?!\w)", re.IGNORECASE)
    coded = [each for each in likely if oven and code.search(each.name)]
    ovens = [each for each in likely if "ageing" in vocabulary.concepts(each.name)]
    for found in (
        likely,
        coded,
        [x for x in ovens if len(ovens) == 1 and _is_plainly_oven(x, likely)],
    ):
        if len(found) == 1:
            return found[0]
    if likely and all(_agree(likely[0], each) for each in likely):
        return min(likely, key=_preference)
    raise channel_question(channels, oven)


def channel_question(channels: Sequence[Channel], oven: str = "") -> AmbiguityError:
    """Return the question of which channel is the oven's."""
    question = f"Which channel is that of {oven or 'the oven'}?"
    connected = [each for each in channels if each.is_connected] or channels
    if not (offered := [each for each in connected if not each.is_beside_oven]):
        question = f"The log seems to hold no measured temperature of an oven. {question}"
    choices = (Choice.of(each.label, "channel", each.key) for each in offered or connected)
    return AmbiguityError(question, *choices)


def _is_plainly_oven(channel: Channel, others: Sequence[Channel]) -> bool:
    # "Oven 2" may be another oven's. A set value may be under an unknown word, and never moves.
    is_qualified = re.search(r"\d", channel.name) or vocabulary.unknown_words(channel.name)
    has_rival = any(each.moves and each.usual_c >= WARMEST_ROOM_C for each in others)
    return not is_qualified and (channel.moves or not has_rival)


def _preference(channel: Channel) -> tuple[bool, bool]:
    is_extreme = {"min", "max", "minimum", "maximum"} & set(vocabulary.words(channel.name))
    return not channel.moves, bool(is_extreme)


def _agree(one: Channel, other: Channel) -> bool:
    is_alike = one.first_times == other.first_times and len(one.first_c) == len(other.first_c)
    return is_alike and all(
        abs(a - b) <= 0.01 * abs(a) for a, b in zip(one.first_c, other.first_c, strict=True)
    )

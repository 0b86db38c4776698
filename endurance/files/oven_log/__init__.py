"""An oven's log: a row for each reading, with its time and the temperatures of its channels."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from datetime import tzinfo
from itertools import chain
from pathlib import Path
from typing import Self

from endurance.errors import DataError
from endurance.files.options import ReadOptions
from endurance.files.oven_log.channels import (
    Channel,
    channels_of,
    evident_channel,
    find_channel_column,
    named_channel,
)
from endurance.files.oven_log.draft import TIMED, LogDraft
from endurance.files.oven_log.reader import LogReader, Reading, Tally
from endurance.files.oven_log.temperatures import (
    doubt_temperatures,
    find_temperatures,
    find_units_and_qualities,
)
from endurance.files.oven_log.times import find_times, settle_times
from endurance.files.proposal.statements import Statements
from endurance.files.questions import AmbiguityError, Choice
from endurance.files.reading import (
    Attempt,
    layout_of_this_file,
    open_as_laid_out,
    open_as_said,
    sha256,
)
from endurance.files.roles import Role
from endurance.files.sheets import Line, read_bytes
from endurance.wording import capitalised

__all__ = ["NO_READINGS", "Channel", "OvenLog", "Tally", "attempt_log", "read_log"]

NO_READINGS = "The channel has no temperature in any row."
_RUN = 5


@dataclass
class OvenLog(Attempt):
    """How far the reading of a log has come. Without an `error`, its channels can be read."""

    channels: list[Channel] = field(default_factory=list)
    drafts: list[LogDraft] = field(default_factory=list)

    def channel_for(self, wanted: str | None = None, oven: str = "") -> str:
        """Return the key of the channel that was asked for or must be the oven's, or else ask."""
        if self.error or not self.layout:
            raise self.error or DataError("The file is empty.")
        wanted = wanted or self.layout.channel
        if not self.channels:
            return wanted or ""
        return (
            named_channel(self.channels, wanted) if wanted else evident_channel(self.channels, oven)
        ).key

    def name_of(self, channel: str) -> str:
        """Return the name of the channel with this key."""
        columns = (x for block in self.layout.blocks for x in block.columns) if self.layout else ()
        named = (x.name for x in columns if x.letter == channel and x.role == Role.TEMPERATURE)
        return next(named, "") or channel

    def readings(self, channel: str, zone: tzinfo, tally: Tally | None = None) -> Iterator[Reading]:
        """Yield a channel's readings. Times without an offset are taken to be those of `zone`."""
        sheets = {each.name: each for each in self.sheets}
        for block in self.layout.blocks if self.layout else ():
            if block.used and block.sheet in sheets:
                reader = LogReader(sheets[block.sheet], block, channel, zone)
                yield from reader.readings(tally or Tally())

    def thinned(self, rows: int) -> tuple[Self, bool]:
        """Return the log with about this many rows a sheet, and whether any had to go."""
        sheets, is_thinned = [], False
        for sheet in self.sheets:
            lines, step = _thinned(sheet.lines(), rows)
            sheets.append(replace(sheet, lines=lines.__iter__))
            is_thinned |= step > 1
        return replace(self, sheets=sheets), is_thinned


def read_log(path: Path, zone: tzinfo, options: ReadOptions | None = None) -> Iterator[Reading]:
    """Yield each reading of an oven's log as seconds since 1970 and °C.

    Times without an offset are taken to be those of `zone`.
    """
    options = options or ReadOptions()
    log = attempt_log(read_bytes(path), options)
    readings = log.readings(log.channel_for(options.channel), zone)
    if (first := next(readings, None)) is None:
        raise DataError(NO_READINGS)
    return chain([first], readings)


def attempt_log(content: bytes, options: ReadOptions) -> OvenLog:
    """Work out a log's layout as far as it can be. The choice of its channel is left open."""
    log = OvenLog()
    try:
        if layout := layout_of_this_file(content, options):
            open_as_laid_out(log, content, layout)
        else:
            _propose(log, content, Statements(options))
    except DataError as error:
        log.error = error
    return log


def _thinned(lines: Iterator[Line], rows: int) -> tuple[list[Line], int]:
    """Keep short runs of rows at even steps, so that channels that take turns all stay."""
    kept: dict[int, Line] = {}
    step = 1
    for n, line in enumerate(lines):
        if n // _RUN % step == 0:
            kept[n] = line
        if len(kept) > rows:
            step *= 2
            kept = {m: each for m, each in kept.items() if m // _RUN % step == 0}
        last = {n: line}
    return list((kept | last if kept else kept).values()), step


def _propose(log: OvenLog, content: bytes, said: Statements) -> None:
    open_as_said(log, content, said.options)
    log.drafts = [x for each in log.sheets if (x := LogDraft(each, said)).columns]
    for draft in log.drafts:
        find_units_and_qualities(draft)
        find_times(draft)
        find_temperatures(draft)
        find_channel_column(draft)
        settle_times(draft)
        doubt_temperatures(draft)
    logs = [each for each in log.drafts if each.is_log]
    layout = said.as_layout(
        [each.block() for each in log.drafts],
        notes=tuple(dict.fromkeys(x for each in logs for x in each.notes)),
        channel=said.carried.channel,
        file_sha256=sha256(content),
    )
    log.layout = replace(layout, delimiter=log.sheets[0].delimiter or None if log.sheets else None)
    if error := said.unmatched():
        raise error
    if not logs:
        raise _no_log(log.drafts)
    log.channels = channels_of(logs[0])
    if problems := [each for draft in logs for each in draft.problems]:
        raise problems[0]
    _check_sheets(logs)


def _no_log(drafts: Sequence[LogDraft]) -> DataError:
    if not drafts:
        return DataError("The file has no rows of readings.")
    draft = max(drafts, key=lambda each: len(each.head.rows))
    has_times = bool(draft.with_role(*TIMED))
    role = Role.TEMPERATURE if has_times else Role.ELAPSED
    free = [
        x
        for x in draft.open_columns(None, *([] if has_times else [Role.TEMPERATURE]))
        if draft.numbers(x)
    ]
    names = ", ".join(each.name for each in draft.columns)
    lacking = "holds the temperature" if has_times else "counts the time since the start"
    cause = f"The columns are {names[:200]!r}. An oven's log needs a time and a temperature."
    draft.ask(
        f"{cause} Which {lacking}?" if free else cause,
        *(draft.choice([x], role, capitalised(draft.label(x))) for x in free[:8]),
    )
    return draft.problems[-1]


def _check_sheets(logs: Sequence[LogDraft]) -> None:
    """Ask which sheet counts, unless each goes on from the one before with the same channels."""
    names = {tuple((x.index, x.name) for x in each.with_role(Role.TEMPERATURE)) for each in logs}
    times = [set(zip(*map(each.texts, each.with_role(*TIMED)), strict=True)) for each in logs]
    overlap = len(set().union(*times)) < 0.8 * sum(map(len, times))
    if len(logs) > 1 and (len(names) > 1 or overlap):
        choices = (Choice.of(f"Sheet “{x.sheet.name}”", "sheet", x.sheet.name) for x in logs)
        raise AmbiguityError("Several sheets hold logs that may be of different ovens.", *choices)

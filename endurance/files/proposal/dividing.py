"""Dividing a sheet into tables: stacked, side by side, or under subheadings."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import pairwise

from endurance.files import vocabulary
from endurance.files.proposal.headers import levels_in, read_header, signature
from endurance.files.proposal.scanning import Scanner
from endurance.files.proposal.segment import Segment
from endurance.files.proposal.shapes import filled, is_plain, is_wordy
from endurance.files.proposal.statements import Statements
from endurance.files.quantities import quantities_in
from endurance.files.roles import Role
from endurance.files.sheets import MAX_COLUMNS, Line, Sheet


def segments_of(sheet: Sheet, said: Statements) -> list[Segment]:
    """Return a sheet's tables. One without any header has a table whose columns have no names."""
    lines = list(sheet.lines())
    scanner = Scanner(sheet, lines, said)
    if stacked := list(scanner.segments()):
        stacked[-1].above += scanner.left_over
    elif lines:
        start = next((n for n, (_, x) in enumerate(lines) if any(map(is_plain, x))), 0)
        stacked = [Segment(sheet, lines[:start], [], [], lines[start:])]
    _lift_captions(stacked)
    beside = (part for each in stacked for part in _side_by_side(each))
    return [part for each in beside for part in _under_subheadings(each, said)]


def _lift_captions(stacked: Sequence[Segment]) -> None:
    """Give each table the line below it as its title, if that is where its temperature stands."""
    last = stacked[-1].body[-1:] if stacked and not stacked[-1].across else []
    if not last or len(filled(last[0][1])) > 1 or not is_wordy(filled(last[0][1])[0]):
        return
    patterns = _temperature_patterns(last[0])
    found = [[x for x in each.above if _temperature_patterns(x) & patterns] for each in stacked]
    first = stacked[0]
    is_named = any(map(_temperature_patterns, (*first.above, *first.body[:-1]))) or (
        levels_in(first.names) or Role.TEMPERATURE in {read_header(x)[0] for x in first.names}
    )
    if patterns and not found[0] and all(found[1:]) and (found[1:] or not is_named):
        del stacked[-1].body[-1]
        for segment, own, below in zip(stacked, found, [*found[1:], last], strict=True):
            segment.above = [*(x for x in segment.above if x not in own), *below]


def _side_by_side(segment: Segment) -> list[Segment]:
    """Divide a table whose header starts again further to the right."""
    names = segment.names
    first = next((n for n, name in enumerate(names) if name), 0)
    starts = [n for n, name in enumerate(names) if name and name == names[first]]
    pieces = {signature(names[a:b]) for a, b in pairwise([*starts, len(names)])}
    if segment.across or len(starts) < 2 or len(pieces) > 1 or levels_in(names):
        return [segment]
    # Each block may begin with columns that have no name, such as the specimens' numbers.
    lead = sum(cell != "" for cell in segment.body[0][1][:first]) if segment.body else 0
    edges = [0, *(each - lead for each in starts[1:]), MAX_COLUMNS]

    def cut(lines: Sequence[Line], start: int, stop: int) -> list[Line]:
        pieces = ((number, [*[""] * start, *cells[start:stop]]) for number, cells in lines)
        return [line for line in pieces if any(cell != "" for cell in line[1])]

    return [
        Segment(
            segment.sheet,
            cut(segment.above, start, stop),
            cut(segment.header, start, stop),
            [*[""] * start, *names[start:stop]],
            cut(segment.body, start, stop),
            first_column=start,
        )
        for start, stop in pairwise(edges)
    ]


def _under_subheadings(segment: Segment, said: Statements) -> list[Segment]:
    """Divide a table at lines such as "220 °C" between its rows. The parts share its header."""
    if segment.across:
        return [segment]
    parts = [replace(segment, above=list(segment.above), body=[])]
    patterns = {x for line in segment.above for x in _temperature_patterns(line)}
    for line in segment.body:
        own = set() if is_plain(line[1][0]) else _temperature_patterns(line)
        stated = said.row(segment.sheet.name, line, segment.first_column)
        is_first = not parts[-1].body
        is_remark = is_first and len(filled(line[1])) == 1 and is_wordy(filled(line[1])[0])
        is_title = (
            stated.role == Role.TITLE
            if stated
            else is_remark or (own and (is_first or own & patterns))
        )
        if not is_title:
            parts[-1].body.append(line)
        elif is_first and (stated or own or len(parts) > 1 or len(filled(line[1])[0]) > 12):
            parts[-1].above.append(line)
            patterns |= own
        elif is_first:
            parts[-1].body.append(line)
        else:
            parts.append(replace(segment, above=[line], body=[]))
    return parts


def _temperature_patterns(line: Line) -> set[str]:
    cells = filled(line[1])
    if len(cells) > 3 or (len(cells) > 1 and not is_wordy(cells[0])):
        return set()
    found = quantities_in(" ".join(cells))
    if len(cells) > 1 and len(found) > 1:
        return set()
    return {
        x.pattern
        for x in found
        if x.has_degree_sign or "temperature" in vocabulary.concepts(x.before)
    }

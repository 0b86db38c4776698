"""Where one table ends and the next begins: its titles, and the rows of its header."""

import re
from collections.abc import Mapping, Sequence
from itertools import zip_longest

from endurance.files import vocabulary
from endurance.files.proposal.headers import (
    header_score,
    is_numbered,
    is_row_of_units,
    levels_in,
    read_header,
)
from endurance.files.proposal.segment import Segment
from endurance.files.proposal.shapes import (
    filled,
    is_plain,
    is_wordy,
    name_shape,
    starts_with_number,
    texts_of,
)
from endurance.files.roles import Role
from endurance.files.sheets import Line, Sheet, cell_at

_SETTINGS = {Role.TEMPERATURE, Role.CYCLE_LENGTH, Role.COUNT}


def is_next_name(label: str, body: Sequence[Line]) -> bool:
    """Return whether a label goes on from the specimens' names above it, as "C" does from "B"."""
    shape = name_shape(label)
    earlier = [filled(cells)[0] for _, cells in body[-2:]]
    is_series = shape != "word" and is_wordy(label) and len(label) < 30
    return is_series and len(earlier) == 2 and all(name_shape(x) == shape for x in earlier)


def is_preamble(segment: Segment, following: Sequence[Line]) -> bool:
    """Return whether what seemed a table is a list of labels and values above the real one."""
    roles = {read_header(name)[0] for name in segment.names}
    has_results = Role.TIME in roles or is_numbered(segment.names) or levels_in(segment.names)
    if (has_results and segment.body) or len(segment.body) > 40:
        return False
    rows = [filled(cells) for _, cells in segment.body]
    is_list = all((len(x) == 1 and not is_plain(x[0])) or _is_word(x[0]) for x in rows)
    return is_list and not (segment.body and texts_of(following[-1]) == segment.names)


def _is_word(text: str) -> bool:
    return (
        is_wordy(text)
        and not any(map(str.isdigit, text))
        and not re.fullmatch(r"[A-Za-z]{1,2}", text)
    )


def take_titles(current: Segment, header_row: int, stated: Mapping[int, str]) -> list[Line]:
    """Remove from the end of a table the lines that belong to the next one, and return them."""
    body = current.body
    earlier = {filled(cells)[0] for _, cells in current.above}
    cut = first = len(body)
    is_sure = True
    while first and len(body) - first < 12:
        number, cells = body[first - 1]
        label, *rest = filled(cells)
        role = read_header(label)[0] if is_wordy(label) else None
        if stated.get(number) == Role.DATA:
            break
        is_hours = first == len(body) and number == header_row - 1 and role == Role.TIME
        values = sum(is_plain(x) or bool(vocabulary.mark_meanings(x)) for x in rest)
        is_setting = is_hours or role in _SETTINGS or label in earlier
        if (
            is_plain(label)
            or (values > 1 and not is_setting)
            or is_next_name(label, body[: first - 1])
        ):
            break
        first -= 1
        # A line such as "A, 6384" may be a specimen, unless an empty row sets it apart.
        is_sure = is_sure and (
            is_setting or not any(map(starts_with_number, rest)) or not is_wordy(label)
        )
        if is_sure or (first and number > body[first - 1][0] + 1):
            cut = first
    gaps = [n for n in range(max(cut, 1), len(body)) if body[n][0] > body[n - 1][0] + 1]
    titles = body[min(gaps, default=cut) :]
    del body[len(body) - len(titles) :]
    return titles


def with_header(sheet: Sheet, above: list[Line], run: list[Line], below: list[Line]) -> Segment:
    """Choose the main header among a run of rows, and join the others' words to its names."""
    rows = [texts_of(line) for line in run]
    width = max((len(filled(cells)) for _, cells in below), default=0)
    worded = [n for n, names in enumerate(rows) if not (n and is_row_of_units(names))]
    # Levels over further names are the titles of those.
    likely = [n for n in worded if not (levels_in(rows[n]) and n + 1 in worded)]
    main = max(
        likely, key=lambda n: (2 * len(filled(rows[n])) > width, max(header_score(rows[n]), 1), n)
    )
    above, header = [*above, *run[:main]], run[main:]
    names = [" ".join(dict.fromkeys(filter(None, x))) for x in zip_longest(*rows[main:])]
    segment = Segment(sheet, above, header, names)
    upper = texts_of(above[-1]) if above and above[-1][0] == run[main][0] - 1 else []
    repeats = len(set(filled(names))) < len(filled(names))
    is_spread = bool(is_numbered(names) or levels_in(names))
    blank = [n for n in range(max((len(x) for _, x in below), default=0)) if not cell_at(names, n)]
    over_blanks = [
        n for n in blank if is_wordy(cell_at(upper, n)) and cell_at(below[0][1], n) != ""
    ]
    if main and over_blanks and (repeats or is_spread or len(filled(upper)) > 1):
        names += [""] * (max(over_blanks) + 1 - len(names))
        for n in over_blanks:
            names[n] = upper[n]
    if repeats and levels_in(upper):
        segment.level_row = above[-1]
    return segment

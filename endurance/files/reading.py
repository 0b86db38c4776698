"""One attempt to read a study: its sheets, its layout, and its data or what stands in the way."""

import hashlib
from collections.abc import Sequence
from dataclasses import dataclass, field, fields, replace
from itertools import islice

from endurance.errors import DataError
from endurance.files.contents import DataFile
from endurance.files.layout import Layout
from endurance.files.opening import as_answered, chosen_sheets, open_sheets
from endurance.files.options import DELIMITERS, ReadOptions
from endurance.files.proposal import Proposal, propose
from endurance.files.proposal.blocks import check_one_study
from endurance.files.proposal.headers import signature
from endurance.files.proposal.statements import Statements
from endurance.files.sheets import Cell, Sheet, text_of
from endurance.files.study import joined, read_blocks

_SEARCHED_ROWS = 80


@dataclass
class Attempt:
    """How far the reading of a file has come. It has either `data` or an `error`."""

    sheet_names: list[str] = field(default_factory=list)
    sheets: list[Sheet] = field(default_factory=list)
    """The sheets that were chosen, as they are read."""
    layout: Layout | None = None
    proposal: Proposal | None = None
    data: DataFile | None = None
    error: DataError | None = None

    def result(self) -> DataFile:
        """Return the data, or raise what stood in the way."""
        if self.data is None:
            raise self.error or DataError("The file holds no study.")
        return self.data


def attempt_study(content: bytes, options: ReadOptions, *, expect_values: bool = False) -> Attempt:
    """Read a study as far as it can be. `expect_values` is as in `propose`."""
    attempt = Attempt()
    try:
        if layout := layout_of_this_file(content, options):
            _apply(attempt, content, layout)
        else:
            _propose_and_apply(attempt, content, options, expect_values=expect_values)
    except DataError as error:
        attempt.error = error
    return attempt


def layout_of_this_file(content: bytes, options: ReadOptions) -> Layout | None:
    """Return the saved layout if it describes this very file, and no option corrects it."""
    corrections = (getattr(options, x.name) for x in fields(options) if x.name != "layout")
    if options.layout and not any(corrections):
        return options.layout if options.layout.file_sha256 == sha256(content) else None
    return None


def sha256(content: bytes) -> str:
    """Return the checksum by which a layout names its file."""
    return hashlib.sha256(content).hexdigest()


def open_as_said(attempt: Attempt, content: bytes, options: ReadOptions) -> None:
    """Open the file's sheets with the options' delimiter, choice of sheet and hidden rows."""
    sheets = open_sheets(content, DELIMITERS.get(options.delimiter or ""))
    attempt.sheet_names = [each.name for each in sheets]
    attempt.sheets = as_answered(chosen_sheets(sheets, options.sheet), options)


def open_as_laid_out(attempt: Attempt, content: bytes, layout: Layout) -> None:
    """Open the file's sheets as a layout has them."""
    sheets = open_sheets(content, layout.delimiter)
    attempt.layout = layout
    attempt.sheet_names = [each.name for each in sheets]
    names = {each.sheet for each in layout.blocks}
    attempt.sheets = as_answered([each for each in sheets if each.name in names], layout)


def _apply(attempt: Attempt, content: bytes, layout: Layout) -> None:
    open_as_laid_out(attempt, content, layout)
    used = [each for each in layout.blocks if each.used]
    attempt.data = joined(read_blocks(attempt.sheets, used), layout.notes)


def _propose_and_apply(
    attempt: Attempt, content: bytes, options: ReadOptions, *, expect_values: bool
) -> None:
    said = Statements(options)
    open_as_said(attempt, content, said.options)
    proposal = attempt.proposal = propose(attempt.sheets, said, expect_values=expect_values)
    delimiter = attempt.sheets[0].delimiter or None
    attempt.layout = replace(proposal.layout, delimiter=delimiter, file_sha256=sha256(content))
    if proposal.problems:
        raise proposal.problems[0]
    used = [(n, each) for n, each in enumerate(attempt.layout.blocks, start=1) if each.used]
    parts = read_blocks(attempt.sheets, [block for _, block in used])
    check_one_study(used, parts, {n for n, _ in used if said.block(n) == "read"})
    attempt.data = joined(parts, attempt.layout.notes)


def header_key(attempt: Attempt) -> str:
    """Return what the next file with the same headers is recognised by, or "" if it has none."""
    block = next((x for x in attempt.layout.blocks if x.used), None) if attempt.layout else None
    if block is None or not block.header_rows:
        return ""
    number = block.columns[0].index + 1 if block.across else block.header_rows[0]
    sheet = next(each for each in attempt.sheets if each.name == block.sheet)
    return next((_key(cells) for n, cells in sheet.lines() if n == number), "")


def possible_header_keys(attempt: Attempt) -> set[str]:
    """Return the key of each row that could be the header."""
    starts = (islice(each.lines(), _SEARCHED_ROWS) for each in attempt.sheets[:10])
    return {_key(cells) for lines in starts for _, cells in lines}


def _key(cells: Sequence[Cell]) -> str:
    return sha256(ascii(signature([text_of(cell) for cell in cells])).encode())

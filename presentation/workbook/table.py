"""A plain table as a workbook, in which dates are dates and text is never a formula."""

import io
from collections.abc import Sequence
from datetime import date
from typing import Any

import xlsxwriter

from presentation.workbook.cells import DEGREES

_WIDTHS = (9, 45)
# A spreadsheet counts its days from 1900, and cannot hold an earlier one.
_FIRST_DAY = date(1900, 3, 1)


def table_workbook(name: str, header: Sequence[str], rows: Sequence[Sequence[Any]]) -> bytes:
    """Return the table on one sheet with a filter. A float shows one of its decimals."""
    content = io.BytesIO()
    with xlsxwriter.Workbook(content, {"in_memory": True}) as book:
        sheet = book.add_worksheet(name)
        day = book.add_format({"num_format": "yyyy-mm-dd"})
        decimal = book.add_format({"num_format": DEGREES})
        sheet.write_row(0, 0, header, book.add_format({"bold": True, "bottom": 1}))
        for r, row in enumerate(rows, start=1):
            for c, cell in enumerate(row):
                if isinstance(cell, date) and cell >= _FIRST_DAY:
                    sheet.write_datetime(r, c, cell, day)
                elif isinstance(cell, int | float):
                    sheet.write_number(r, c, cell, decimal if isinstance(cell, float) else None)
                elif cell:
                    sheet.write_string(r, c, str(cell))
        for c, column in enumerate(zip(header, *rows, strict=True)):
            longest = max(len(str(x)) for x in column if not isinstance(x, float))
            sheet.set_column(c, c, min(max(longest + 3, _WIDTHS[0]), _WIDTHS[1]))
        sheet.freeze_panes(1, 2)
        sheet.autofilter(0, 0, len(rows), len(header) - 1)
        sheet.set_landscape()
        sheet.fit_to_pages(1, 0)
        sheet.repeat_rows(0)
    return content.getvalue()

import io
from collections.abc import Sequence
from typing import Any

import xlsxwriter

from endurance.files.writing import Record
from endurance.protocols import AnyEvaluation
from presentation import summary
from presentation.presenters import present
from presentation.workbook.cells import Formula

_DATA_SHEET = "Data"


def as_workbook(
    records: Sequence[Record], evaluation: AnyEvaluation, facts: summary.Facts
) -> bytes:
    content = io.BytesIO()
    presenter = present(evaluation)
    headline = presenter.headline()
    data_rows = [list(records[0]), *(list(row.values()) for row in records)] if records else []
    sheets = presenter.calculation_sheets(records) | {
        _DATA_SHEET: data_rows,
        "About": [["Result", f"{headline.word}: {headline.statement}"], *map(list, facts)],
    }
    with xlsxwriter.Workbook(content, {"in_memory": True}) as book:
        bold = book.add_format({"bold": True})
        for name, rows in sheets.items():
            sheet = book.add_worksheet(name)
            sheet.set_column(0, 0, 16 if name == _DATA_SHEET else 34)
            sheet.set_column(1, 20, 18)
            for r, row in enumerate(rows):
                for c, cell in enumerate(row):
                    _write(sheet, r, c, cell, bold if r == 0 else None)
    return content.getvalue()


def _write(sheet: Any, row: int, column: int, cell: Any, style: Any) -> None:
    if isinstance(cell, Formula):
        # With no stored result, a program must calculate it, and cannot show a stale one.
        sheet.write_formula(row, column, cell, style, "")
    elif isinstance(cell, str):
        sheet.write_string(row, column, cell, style)
    elif cell is not None:
        sheet.write_number(row, column, cell, style)

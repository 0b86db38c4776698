import io
from collections.abc import Sequence
from functools import cache
from textwrap import wrap
from typing import Any

import xlsxwriter

from endurance.files.roles import SETTINGS
from endurance.files.writing import Record
from endurance.protocols import AnyEvaluation
from presentation import summary
from presentation.charts.chart import Chart
from presentation.presenters import present
from presentation.workbook.cells import Cells, Formula, Header, Shown

_DATA_SHEET = "Data"
_ABOUT_SHEET = "About"
_COLUMN_WIDTHS = {"Calculation": (36, 18), _ABOUT_SHEET: (24, 90)}
"""The width of a sheet's first column and of its others, where they are not 18."""
_A4 = 9
_LINE_POINTS = 15
_CHART_ROWS = 13


def as_workbook(
    records: Sequence[Record], evaluation: AnyEvaluation, facts: summary.Facts
) -> bytes:
    content = io.BytesIO()
    presenter = present(evaluation)
    data_rows = [Header(records[0]), *(list(row.values()) for row in records)] if records else []
    about = [*_result_facts(presenter.headline()), *presenter.standard_facts(), *facts]
    sheets = presenter.calculation_sheets(records) | {
        _DATA_SHEET: data_rows,
        _ABOUT_SHEET: list(map(list, about)),
    }
    with xlsxwriter.Workbook(content, {"in_memory": True}) as book:
        for name, rows in sheets.items():
            _write_sheet(book, name, rows)
        if chart := presenter.panels()["endurance"].chart:
            _write_graph(book, chart)
    return content.getvalue()


def _result_facts(headline: summary.Headline) -> summary.Facts:
    return [
        ("Result", f"{headline.word}: {headline.statement}"),
        *(
            (
                "Deviation",
                f"{each.message} Reason: {each.reason}. "
                f"Without it: {summary.result_without(each)}.",
            )
            for each in headline.deviations
        ),
    ]


def _write_sheet(book: Any, name: str, rows: Sequence[Cells]) -> None:
    sheet = _printable_sheet(book, name)
    first_width, width = _COLUMN_WIDTHS.get(name, (18, 18))
    sheet.set_column(0, 0, first_width)
    sheet.set_column(1, max(map(len, rows), default=1), width)
    if rows and isinstance(rows[0], Header):
        sheet.freeze_panes(1, 0)
        sheet.repeat_rows(0)
    if name == _DATA_SHEET and rows:
        # The settings repeat on every row, and would shrink the print beyond reading.
        observed = sum(each not in SETTINGS for each in rows[0])
        sheet.print_area(0, 0, len(rows) - 1, observed - 1)
    is_table = bool(rows) and isinstance(rows[0], Header)

    @cache
    def style(number_format: str, *, bold: bool, ruled: bool, align: str) -> Any:
        wrapped = {"text_wrap": name == _ABOUT_SHEET or ruled, "valign": "top"}
        header = {"bottom": 1} if ruled else {}
        own = {"num_format": number_format, "bold": bold, "align": align}
        return book.add_format(own | wrapped | header)

    for r, row in enumerate(rows):
        ruled = isinstance(row, Header)
        if name == _ABOUT_SHEET:
            # A spreadsheet program does not fit a row's height to text that it has not edited.
            lines = sum(len(wrap(line, width)) for line in str(row[1]).splitlines())
            sheet.set_row(r, _LINE_POINTS * max(lines, 1))
        for c, cell in enumerate(row):
            shown = cell if isinstance(cell, Shown) else Shown(cell, "General")
            align = "right" if is_table or ruled else ""
            cell_style = style(shown.number_format, bold=ruled or r == 0, ruled=ruled, align=align)
            _write(sheet, r, c, shown.value, cell_style)
        # Below a calculation's own header stand the points of its regression.
        if ruled and 0 < r < len(rows) - 2:
            chart = _regression_chart(book, name, row, r, len(rows) - 1)
            # It stands beside the figures where they leave room, and otherwise below the points.
            corner = (1, 2) if r > _CHART_ROWS else (len(rows) + 1, 0)
            sheet.insert_chart(*corner, chart, {"x_offset": 30, "x_scale": 0.8, "y_scale": 0.85})


def _regression_chart(book: Any, name: str, header: Cells, header_row: int, last_row: int) -> Any:
    """Plot the last two columns with the spreadsheet's own line, so that it follows the cells."""
    x, y = len(header) - 2, len(header) - 1
    chart = book.add_chart({"type": "scatter"})
    chart.add_series(
        {
            "categories": [name, header_row + 1, x, last_row, x],
            "values": [name, header_row + 1, y, last_row, y],
            "marker": {"type": "circle", "size": 7},
            "trendline": {"type": "linear"},
        }
    )
    chart.set_title({"name": "The points of the regression", "name_font": {"size": 11}})
    chart.set_x_axis({"name": header[x], "num_format": "General"})
    chart.set_y_axis({"name": header[y], "num_format": "0.0"})
    chart.set_legend({"none": True})
    return chart


def _write_graph(book: Any, chart: Chart) -> None:
    """Add the report's graph as a picture, since no spreadsheet chart has its scales."""
    # Loading matplotlib takes longer than all the rest.
    from presentation.charts.svg import as_png

    picture = {"image_data": io.BytesIO(as_png(chart)), "description": chart.title}
    sheet = _printable_sheet(book, "Graph")
    sheet.hide_gridlines(2)
    # A picture that is tied to cells is stretched with them.
    placing = {"x_scale": 1.4, "y_scale": 1.4, "object_position": 3}
    sheet.insert_image(0, 0, "graph.png", picture | placing)


def _printable_sheet(book: Any, name: str) -> Any:
    sheet = book.add_worksheet(name)
    sheet.set_paper(_A4)
    sheet.set_landscape()
    sheet.fit_to_pages(1, 0)
    sheet.set_footer("&L&F, &A&RPage &P of &N")
    return sheet


def _write(sheet: Any, row: int, column: int, cell: Any, style: Any) -> None:
    if isinstance(cell, Formula):
        # With no stored result, a program must calculate it, and cannot show a stale one.
        sheet.write_formula(row, column, cell, style, "")
    elif isinstance(cell, str):
        sheet.write_string(row, column, cell, style)
    elif cell is not None:
        sheet.write_number(row, column, cell, style)

"""A workbook whose formulas lead from the data to the TI, for an auditor to recheck without us."""

import io
from collections.abc import Iterator, Sequence
from typing import Any

import xlsxwriter

from endurance import Estimator, Kind, Regression
from endurance.documents import Document
from endurance.files.sheets import column_letter
from endurance.files.writing import Record
from reports import summary


class Formula(str):
    """Only this is ever written as a formula. All other text stays text."""


Cells = list[Any]


def as_workbook(records: Sequence[Record], document: Document, facts: summary.Facts) -> bytes:
    content = io.BytesIO()
    head = summary.headline(document)
    times, spans = _failure_times(records, document)
    sheets = {
        "Calculation": list(_calculation(document, spans)),
        "Failure times": [["Temperature, °C", "Specimen", "Failure time, h"], *times],
        "Data": [list(records[0]), *(list(row.values()) for row in records)] if records else [],
        "About": [["Result", f"{head.word}: {head.statement}"], *map(list, facts)],
    }
    with xlsxwriter.Workbook(content, {"in_memory": True}) as book:
        bold = book.add_format({"bold": True})
        for name, rows in sheets.items():
            sheet = book.add_worksheet(name)
            sheet.set_column(0, 0, 16 if name == "Data" else 34)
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


def _failure_times(
    records: Sequence[Record], document: Document
) -> tuple[list[Cells], list[range]]:
    """The rows, and for each set the numbers of its own."""
    rows: list[Cells] = []
    spans = []
    included = list(dict.fromkeys(r["set"] for r in records if r.get("set") and not r["excluded"]))
    for label, result in zip(included, document["sets"], strict=True):
        cycle_rows = [
            n for n, r in enumerate(records, start=2) if r["set"] == label and r.get("cycle")
        ]
        first = len(rows) + 2
        for failure in result["failures"]:
            time_h = failure["time_h"]
            if cycle_rows:
                hours, last = (
                    column_letter(list(records[0]).index("hours")),
                    cycle_rows[failure["cycle"] - 1],
                )
                time_h = Formula(
                    f"=SUM(Data!{hours}{cycle_rows[0]}:{hours}{last})-Data!{hours}{last}/2"
                )
            rows.append([result["temperature_c"], failure["position"], time_h])
        spans.append(range(first, len(rows) + 2))
    return rows, spans


def _points(document: Document, spans: Sequence[range]) -> Iterator[Cells]:
    """Temperature, time and weight of each point of the regression."""
    if document["kind"] != Kind.WIRE and document["statistics"]["means"]:
        yield from (
            [m["temperature_c"], m["time_h"], m["failed"]] for m in document["statistics"]["means"]
        )
        return
    for result, rows in zip(document["sets"], spans, strict=True):
        at, n = result["temperature_c"], result["specimens"]
        if result["time_to_failure_h"] is None:
            continue
        times = f"'Failure times'!C{rows.start}:C{rows.stop - 1}"
        if document["regression"] == Regression.SPECIMENS:
            yield from ([at, Formula(f"='Failure times'!C{row}"), 1] for row in rows)
        elif not rows:
            yield [at, result["time_to_failure_h"], 1]
        elif document["estimator"] == Estimator.MEDIAN:
            yield [
                at,
                Formula(f"=(SMALL({times},{(n + 1) // 2})+SMALL({times},{n // 2 + 1}))/2"),
                1,
            ]
        else:
            yield [at, Formula(f"=GEOMEAN({times})"), 1]


def _calculation(document: Document, spans: Sequence[range]) -> Iterator[Cells]:
    yield ["Regression line, as in IEC 60172, Appendix A"]
    if document["b"] is None:
        yield [document["no_ti_reason"]]
        return
    points, first = list(_points(document, spans)), 17
    w, x, y = (f"{column}{first}:{column}{first + len(points) - 1}" for column in "CDE")
    yield ["Index time, h", document["index_h"]]
    formulas = {
        "N": f"=SUM({w})",
        "Sum of X": f"=SUMPRODUCT({w},{x})",
        "Sum of Y": f"=SUMPRODUCT({w},{y})",
        "Sum of X²": f"=SUMPRODUCT({w},{x},{x})",
        "Sum of XY": f"=SUMPRODUCT({w},{x},{y})",
        "b": "=(B3*B7-B4*B5)/(B3*B6-B4^2)",
        "a": "=(B5-B8*B4)/B3",
        "Temperature at the index time, °C": "=B8/(LOG10(B2)-B9)-273",
        "Halving interval, K": "=B8/(LOG10(B2/2)-B9)-273-B10",
        "r of these points": f"=CORREL({x},{y})",
    }
    yield from ([label, Formula(formula)] for label, formula in formulas.items())
    yield ["Endurance Lab's figure, to compare", document["ti"]]
    yield ["Status of the study", summary.headline(document).word]
    yield []
    yield ["Temperature, °C", "Time to failure, h", "Weight", "X = 1/(°C + 273)", "Y = log10 h"]
    for row, point in enumerate(points, start=first):
        yield [*point, Formula(f"=1/(A{row}+273)"), Formula(f"=LOG10(B{row})")]

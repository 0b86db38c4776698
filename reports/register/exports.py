"""The register as a file, with every row that its filters leave."""

from typing import Any

from django.http import HttpResponse

from core import clock
from core.files import download_response
from endurance.files.writing import as_csv
from presentation.workbook.table import table_workbook
from reports.register.rows import Row

_COLUMNS = [
    *("number", "title", "kind", "stage", "started_on", "ended_on", "item", "description"),
    *("manufacturer", "customer", "thermal_class", "result", "status", "statement", "ti"),
    *("deviations", "forecast_ti", "forecast_range", "expected_end_on", "reports"),
    "external_reference",
]


def export(rows: list[Row], form: str) -> HttpResponse:
    cells = [_cells(each) for each in rows]
    if form == "xlsx":
        content = table_workbook("Register", _COLUMNS, cells)
    else:
        records = [dict(zip(_COLUMNS, each, strict=True)) for each in cells]
        # The byte order mark makes Excel read the file as UTF-8.
        content = (as_csv(records) or ",".join(_COLUMNS) + "\r\n").encode("utf-8-sig")
    return download_response(f"register-{clock.today().isoformat()}.{form}", content)


def _cells(row: Row) -> list[Any]:
    deviations = (
        f"{title} (without it: {without}; reason: {why})" for title, without, why in row.deviations
    )
    return [
        *(row.number, row.title, row.kind, row.stage, row.started_on, row.ended_on),
        *(row.code, row.description, row.maker, "; ".join(row.customers), row.thermal_class),
        *(row.result, row.result_word, row.result_text, row.ti, "; ".join(deviations)),
        None if row.forecast_ti is None else round(row.forecast_ti),
        *(row.forecast_text, row.expected_end_on, "; ".join(row.report_numbers)),
        row.external_reference,
    ]

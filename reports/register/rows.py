"""The register's rows, which one query reads however many there are."""

from dataclasses import dataclass
from datetime import date
from typing import Any

from django.db.models import QuerySet

from ageing.studies.models import RegisterEntry, Study
from ageing.studies.registry import method_for
from endurance import __version__

_STUDY_FIELDS = ["id", "title", "kind", "revision", "failed_at", "external_reference"]
_ITEM_FIELDS = ["code", "maker", "thermal_class"]
_ENTRY_FIELDS = [
    *("stage", "started_on", "ended_on", "customer", "report_numbers", "sets", "finished_sets"),
    *("revision", "program_version"),
]
_RESULT_FIELDS = [
    *("result", "result_word", "result_text", "result_style", "ti", "deviations"),
    *("forecast_ti", "forecast_text", "expected_end_on"),
]
_COLUMNS = [
    *_STUDY_FIELDS,
    *(f"{item}__{name}" for item in ("wire_batch", "material") for name in _ITEM_FIELDS),
    *("wire_batch__enamel", "material__description"),
    *(f"register_entry__{name}" for name in (*_ENTRY_FIELDS, *_RESULT_FIELDS)),
]

REGISTER: QuerySet[Study, Any] = Study.objects.filter(register_entry__isnull=False).values(
    *_COLUMNS
)
"""Every study's values. Model instances would take several times as long, and so would an outer
join, which keeps the database from reading a page off the entries' index."""


@dataclass(frozen=True, kw_only=True)
class Row:
    number: int
    title: str
    kind: str
    external_reference: str
    code: str
    description: str
    maker: str
    thermal_class: int | None
    customers: list[str]
    report_numbers: list[str]
    stage: str
    started_on: date | None
    ended_on: date | None
    sets: int
    finished_sets: int

    # A row whose result is out of date has these defaults, so that no old figure is shown.
    result: str = ""
    result_word: str = "Result waiting"
    result_text: str = ""
    result_style: str = "waiting"
    ti: float | None = None
    deviations: tuple[tuple[str, str, str], ...] = ()
    forecast_ti: float | None = None
    forecast_text: str = ""
    expected_end_on: date | None = None

    @property
    def has_line(self) -> bool:
        return method_for(self.kind).has_line

    @property
    def is_running(self) -> bool:
        return self.stage == RegisterEntry.Stage.RUNNING


def _row_of(values: dict[str, Any]) -> Row:
    entry = {name: values[f"register_entry__{name}"] for name in _ENTRY_FIELDS}
    item = "wire_batch" if values["wire_batch__code"] else "material"
    result: dict[str, Any] = {"result_word": "Calculation failed"} if values["failed_at"] else {}
    if (entry["revision"], entry["program_version"]) == (values["revision"], __version__):
        result = {name: values[f"register_entry__{name}"] for name in _RESULT_FIELDS}
        result["deviations"] = tuple(map(tuple, result["deviations"]))
    return Row(
        number=values["id"],
        title=values["title"],
        kind=values["kind"],
        external_reference=values["external_reference"],
        description=values["wire_batch__enamel"] or values["material__description"] or "",
        customers=entry["customer"].splitlines(),
        report_numbers=entry["report_numbers"].splitlines(),
        stage=entry["stage"] or "",
        started_on=entry["started_on"],
        ended_on=entry["ended_on"],
        sets=entry["sets"],
        finished_sets=entry["finished_sets"],
        **{name: values[f"{item}__{name}"] for name in _ITEM_FIELDS},
        **result,
    )


def rows_of(studies: QuerySet[Study, Any]) -> list[Row]:
    """Read the rows of a query that began as `REGISTER`."""
    return [_row_of(each) for each in studies]

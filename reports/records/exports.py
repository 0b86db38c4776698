"""A study's data, given back: CSV, JSON, a workbook, and the file that it came from."""

import json
from dataclasses import replace
from typing import Any, cast

from django.http import Http404, HttpResponse
from django.utils import timezone

from ageing.studies.deviations import beyond_the_data
from ageing.studies.evaluations import current_evaluation
from ageing.studies.models import Study
from ageing.studies.timeline import full_timeline
from core import audit
from core.files import download_response
from core.history import Change
from core.snapshots import snapshot
from endurance.documents import Document
from endurance.files import carried
from endurance.files.writing import Record, as_csv, as_records
from endurance.protocols import AnyEvaluation
from presentation.workbook.book import as_workbook
from reports.records import format_1
from reports.records.test_parameters import item_facts

FORMATS = ("csv", "json", "xlsx")
JSON_VERSION = 1


def export(study_id: int, form: str) -> HttpResponse:
    if form not in FORMATS:
        raise Http404
    with snapshot():
        study = audit.lock(Study, study_id)
        evaluation = current_evaluation(study)
        records = _with_deviations(records_of(study, evaluation), study, evaluation)
        document = as_json(study, evaluation) if form == "json" else {}
        facts = [("Study", study.title), *item_facts(study)]
    if form == "csv":
        # The byte order mark makes Excel read the file as UTF-8.
        content = as_csv(records).encode("utf-8-sig")
    elif form == "json":
        content = json.dumps(document | {"data": records}, indent=1).encode()
    else:
        content = as_workbook(records, evaluation, facts)
    return download_response(f"study-{study.pk}.{form}", content)


def as_json(study: Study, evaluation: AnyEvaluation) -> Document:
    """Return the study's JSON export. The caller is in a snapshot, or holds the study's lock."""
    return {
        "format": "endurance-lab-study",
        "version": JSON_VERSION,
        "about": format_1.about(study),
        "data": records_of(study, evaluation),
        "evaluation": evaluation.as_document(),
    }


def records_of(study: Study, evaluation: AnyEvaluation) -> list[Record]:
    settings = study.method.export_settings(study, evaluation)
    return as_records(replace(study.method.observations(study), settings=settings))


def _with_deviations(
    records: list[Record], study: Study, evaluation: AnyEvaluation
) -> list[Record]:
    """Add, to the first row, the deviations that whoever reads the data could not find again."""
    if not (deviations := beyond_the_data(study, evaluation)):
        return records
    cell = carried.as_setting(deviations)
    return [row | {carried.SETTING: None if n else cell} for n, row in enumerate(records)]


def history_csv(study: Study) -> HttpResponse:
    """Return the study's history as CSV, oldest first, with a row for each changed value."""
    rows = [row for change in list(full_timeline(study))[::-1] for row in change_rows(change)]
    return download_response(f"study-{study.pk}-history.csv", as_csv(rows).encode("utf-8-sig"))


def change_rows(change: Change) -> list[dict[str, Any]]:
    return [
        {
            "at": timezone.localtime(change.at).isoformat(timespec="seconds"),
            "by": change.by and change.by.username,
            "what": change.subject,
            "action": change.action,
            "field": field and field.label,
            "old": field and field.old_text,
            "new": field and field.new_text,
            "reason": change.reason,
        }
        for field in cast(list[Any], change.fields) or [None]
    ]

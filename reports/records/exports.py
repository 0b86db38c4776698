"""A study's data, given back: CSV, JSON, a workbook, and the file that it came from."""

import json
from dataclasses import replace
from typing import Any, cast

from django.db import transaction
from django.http import Http404, HttpResponse
from django.utils import timezone

from ageing.studies.evaluations import current_document
from ageing.studies.methods import method_of
from ageing.studies.models import Study
from ageing.studies.timeline import full_timeline
from core import audit
from core.files import download_response
from endurance.documents import Document
from endurance.files.writing import as_csv, as_records
from presentation.workbook.book import as_workbook
from reports.records.test_parameters import item_facts

FORMATS = ("csv", "json", "xlsx")
JSON_VERSION = 1


@transaction.atomic
def export(study_id: int, form: str) -> HttpResponse:
    if form not in FORMATS:
        raise Http404
    study = audit.lock(Study, study_id)
    whole = as_json(study)
    records, document = whole["data"], whole["evaluation"]
    if form == "csv":
        # With the mark, Excel reads it as UTF-8.
        content = as_csv(records).encode("utf-8-sig")
    elif form == "json":
        content = json.dumps(whole, indent=1).encode()
    else:
        content = as_workbook(records, document, list(whole["about"].items()))
    return download_response(f"study-{study.pk}.{form}", content)


def as_json(study: Study) -> Document:
    """Needs the study's lock."""
    document = current_document(study)
    observed = replace(method_of(study).observations(study), settings=_settings(study, document))
    return {
        "format": "endurance-lab-study",
        "version": JSON_VERSION,
        "about": dict([("Study", study.title), *item_facts(study)]),
        "data": as_records(observed),
        "evaluation": document,
    }


def history_csv(study: Study) -> HttpResponse:
    """Oldest first, a row for each value that changed."""
    rows = [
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
        for change in full_timeline(study)[::-1]
        for field in cast(list[Any], change.fields) or [None]
    ]
    return download_response(f"study-{study.pk}-history.csv", as_csv(rows).encode("utf-8-sig"))


def _settings(study: Study, document: Document) -> dict[str, Any]:
    if study.under_voltage:
        own = {name: value for name, value in document["settings"].items() if name != "unit"}
        return {"kind": document["kind"], **own}
    if not study.has_line:
        own = {name: document[name] for name in ("kind", "estimator", "limit_k")}
        return {**own, **document["line"]}
    settings = {name: document[name] for name in ("kind", "estimator", "regression", "index_h")}
    settings["thermal_class"] = study.item.thermal_class
    if ageing := document["ageing"]:
        settings |= {"end_point": ageing["end_point"], "curve": ageing["curve"]}
    return settings

"""A study's data, given back: CSV, JSON, a workbook, and the file that it came from."""

import io
import json
from dataclasses import replace
from typing import Any

from django.db import transaction
from django.http import FileResponse, Http404

from accounts import audit
from ageing.imports.models import Upload
from ageing.studies.evaluations import current_document
from ageing.studies.methods import method_of
from ageing.studies.models import Study
from endurance.documents import Document
from endurance.files.writing import as_csv, as_records
from reports.records.particulars import item_facts
from reports.workbook.book import as_workbook

FORMATS = ("csv", "json", "xlsx")
JSON_VERSION = 1


def download(name: str, content: bytes) -> FileResponse:
    return FileResponse(io.BytesIO(content), as_attachment=True, filename=name)


@transaction.atomic
def export(study_id: int, form: str) -> FileResponse:
    if form not in FORMATS:
        raise Http404
    study = audit.lock(Study, study_id)
    document, facts = current_document(study), [("Study", study.title), *item_facts(study)]
    settings = _settings(study, document)
    records = as_records(replace(method_of(study).observations(study), settings=settings))
    if form == "csv":
        # With the mark, Excel reads it as UTF-8.
        content = as_csv(records).encode("utf-8-sig")
    elif form == "json":
        whole = {
            "format": "endurance-lab-study",
            "version": JSON_VERSION,
            "about": dict(facts),
            "data": records,
            "evaluation": document,
        }
        content = json.dumps(whole, indent=1).encode()
    else:
        content = as_workbook(records, document, facts)
    return download(f"study-{study.pk}.{form}", content)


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


def original(study_id: int) -> FileResponse:
    if not (upload := Upload.objects.filter(study=study_id).first()):
        raise Http404
    response = download(upload.name, bytes(upload.content))
    # Whatever its name suggests, no browser should render what a user uploaded.
    response["Content-Type"] = "application/octet-stream"
    return response

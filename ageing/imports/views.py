"""The pages for uploading a file and previewing its import."""

from dataclasses import dataclass
from functools import cached_property
from typing import Any

from django.core.files.uploadedfile import SimpleUploadedFile
from django.forms import BoundField
from django.http import Http404, HttpRequest, HttpResponse, HttpResponseBase
from django.shortcuts import get_object_or_404, redirect

from ageing.imports import services
from ageing.imports.downloads import original_file_response
from ageing.imports.forms import ROLES, ImportForm, ReadingForm, UploadForm
from ageing.imports.models import Upload
from ageing.imports.preview import Preview, preview
from ageing.studies.models import Study
from core.files import download_response
from core.views.base import BaseView, RecordFormView, ServiceFormView
from endurance import FileKind
from endurance.files import bench_sheet
from endurance.files.columns import Column
from endurance.files.samples import SAMPLES
from endurance.files.table import Table
from presentation.presenters import present

_OPTIONS = {
    FileKind.CYCLE_LOG: ["standard", "estimator", "index_hours", "material"],
    FileKind.LIFE_TABLE: ["standard", "estimator", "index_hours", "material"],
    FileKind.NON_DESTRUCTIVE: [
        "end_point",
        "initial_value",
        "estimator",
        "index_hours",
        "standard",
    ],
    FileKind.DESTRUCTIVE: ["end_point", "initial_value", "curve", "index_hours", "standard"],
    FileKind.FIXED_VOLTAGE: ["estimator"],
    FileKind.RISING_VOLTAGE: ["exponent"],
}
"""The options of the calculation that bear on each kind of file."""


@dataclass(frozen=True)
class PreviewColumn:
    column: Column
    read_as: str
    sample: str
    chosen: str


class ImportUploadView(ServiceFormView):
    template_name = "imports/upload.html"
    form_class = UploadForm
    section = "studies"
    title = "Import a study"
    intro = "You will see how the file is read, and its result, before anything is stored."
    button = "Preview"
    samples = [(name, " ".join(name.rsplit("-", 1))) for name in SAMPLES]

    def perform(self, **data: Any) -> HttpResponse:
        file = data["file"] or SimpleUploadedFile("pasted.txt", data["pasted"].encode())
        return redirect(services.store_upload(actor=self.actor, file=file))


class SampleFileView(BaseView):
    def get(self, request: HttpRequest, kind: str) -> HttpResponseBase:
        if kind not in SAMPLES:
            raise Http404
        return download_response(f"{kind}.csv", SAMPLES[kind].encode("utf-8-sig"))


class ImportPreviewView(RecordFormView[Upload]):
    queryset = Upload.objects.all()
    template_name = "imports/preview.html"
    form_class = ImportForm
    section = "studies"
    title = "Import {}"
    roles = ROLES

    @cached_property
    def reading(self) -> ReadingForm:
        return ReadingForm(self.request.GET)

    @cached_property
    def file_preview(self) -> Preview:
        self.reading.is_valid()
        return preview(bytes(self.record.content), self.reading.cleaned_data)

    def problems(self) -> list[str]:
        if self.file_preview.question:
            return [f"{self.file_preview.question.question} Answer under “How it is read”."]
        return list(self.file_preview.error.causes) if self.file_preview.error else []

    def is_cycle_log(self) -> bool:
        return bool(self.file_preview.data and self.file_preview.data.kind is FileKind.CYCLE_LOG)

    def fields(self) -> list[BoundField]:
        """List the options that bear on this file, and any others that were given."""
        names = ["time_unit", "decimal"]
        if question := self.file_preview.question:
            names.append(question.option)
        if data := self.file_preview.data:
            names += _OPTIONS[data.kind]
            if any(each.label for each in data.sets):
                names.append("change")
        shown = (field for field in self.reading if field.name in names or field.value())
        return [field for field in shown if field.name != "sheet"]

    def columns(self) -> list[PreviewColumn]:
        table = max(
            self.file_preview.tables,
            key=lambda each: sum(bool(c.role) for c in each.columns),
            default=None,
        )
        if table is None or bench_sheet.matches(table):
            return []
        return [
            PreviewColumn(
                each,
                _read_as(table, each),
                "; ".join(table.sample(each, 4))[:80],
                self.request.GET.get(f"column_{each.letter}", ""),
            )
            for each in table.columns[:60]
            if each.name or each.role or table.sample(each, 4)
        ]

    def get_initial(self) -> dict[str, Any]:
        return {"title": self.record.name.rpartition(".")[0] or self.record.name}

    def get_form_kwargs(self) -> dict[str, Any]:
        return super().get_form_kwargs() | {
            "preview": self.file_preview,
            "imported_before": bool(self.record.earlier_study()),
        }

    def get_context_data(self, **kwargs: Any) -> dict[str, Any]:
        if self.file_preview.evaluation:
            presenter = present(self.file_preview.evaluation)
            kwargs |= {
                "headline": presenter.headline(),
                "sections": list(presenter.results()),
                "storable": not self.reading.errors,
            }
        return super().get_context_data(**kwargs)

    def perform(self, **data: Any) -> HttpResponse:
        if not self.reading.is_valid():
            return redirect(self.request.get_full_path())
        study = services.import_study(
            actor=self.actor, upload=self.record, choices=self.reading.cleaned_data, **data
        )
        return self.redirect_with_message(
            f"{self.record} is imported, and kept with the study.", study
        )


def _read_as(table: Table, column: Column) -> str:
    for cells, level in table.levels:
        if cells.index == column.index:
            ((stress, level_value),) = level.values()
            level_text = f"{cells.role}s at {level_value:g} {stress.unit or '°C'}"
            if cells.role == "value":
                return level_text
            return f"{level_text}, {cells.unit or table.options.time_unit or 'h'}"
    if column.role in (None, "ignore"):
        return "not used"
    return ", ".join(filter(None, [str(column.role).replace("_", " "), column.unit]))


class OriginalFileView(BaseView):
    def get(self, request: HttpRequest, pk: int) -> HttpResponseBase:
        return original_file_response(get_object_or_404(Study, pk=pk).pk)

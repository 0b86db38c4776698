"""The pages for uploading a file and previewing its import."""

from functools import cached_property
from typing import Any

from django.core.files.uploadedfile import SimpleUploadedFile
from django.db.models import QuerySet
from django.http import Http404, HttpRequest, HttpResponse, HttpResponseBase, JsonResponse
from django.shortcuts import get_object_or_404, redirect
from django.utils.decorators import method_decorator
from django.views.decorators.cache import never_cache

from ageing.imports import progress, services
from ageing.imports.downloads import original_file_response
from ageing.imports.forms import ImportForm, StudyReadingForm, UploadForm
from ageing.imports.grid import Grid
from ageing.imports.models import Upload
from ageing.imports.preview import Preview, preview
from ageing.imports.study_grid import study_grid
from ageing.imports.views.base import FilePreviewView
from ageing.studies.models import Study
from core.files import download_response
from core.roles import Role
from core.views.base import BaseView, ServiceFormView
from endurance import DataError, FileKind
from endurance.files.reading import Attempt
from endurance.files.samples import SAMPLES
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


class ImportPreviewView(FilePreviewView):
    template_name = "imports/preview.html"
    form_class = ImportForm
    reading_form_class = StudyReadingForm
    section = "studies"
    title = "Import {}"

    def earlier_files(self) -> QuerySet[Upload]:
        return Upload.objects.exclude(study=None).defer("content").order_by("-study_id")

    @cached_property
    def first(self) -> Preview:
        return preview(bytes(self.record.content), self.reading.cleaned_data)

    def unaided_attempt(self) -> Attempt:
        return self.first.attempt

    @property
    def choices(self) -> dict[str, Any]:
        return self.reading.cleaned_data | {"layout": self.remembered}

    @cached_property
    def file_preview(self) -> Preview:
        return preview(bytes(self.record.content), self.choices) if self.remembered else self.first

    @property
    def attempt(self) -> Attempt:
        return self.file_preview.attempt

    @property
    def error(self) -> DataError | None:
        return self.file_preview.error

    def make_grid(self) -> Grid:
        return study_grid(self.attempt, self.request.GET.dict())

    def is_cycle_log(self) -> bool:
        return bool(self.file_preview.data and self.file_preview.data.kind is FileKind.CYCLE_LOG)

    def shown_options(self) -> list[str]:
        names = ["time_unit", "decimal", "orientation"]
        if any(each.delimiter for each in self.attempt.sheets):
            names.append("delimiter")
        if data := self.file_preview.data:
            names += _OPTIONS[data.kind]
            if any(each.label for each in data.sets):
                names.append("change")
        drafts = self.attempt.proposal.drafts if self.attempt.proposal else ()
        used = [each for each in drafts if each.used]
        if any(each.is_by_cycle for each in used):
            names += ["cycle_hours", "dates"]
        if any(each.lists_lives for each in used):
            names.append("survivors")
        if any(each.lists_cycles for each in used):
            names.append("cycle_number")
        return names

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
        with progress.reporting(self.record.pk) as report:
            study = services.import_study(
                actor=self.actor,
                upload=self.record,
                choices=self.choices,
                previewed=self.file_preview,
                report=report,
                **data,
            )
        return self.redirect_with_message(
            f"{self.record} is imported, and kept with the study.", study
        )


@method_decorator(never_cache, name="dispatch")
class ImportProgressView(BaseView):
    role = Role.ENGINEER

    def get(self, request: HttpRequest, pk: int) -> HttpResponse:
        get_object_or_404(Upload.objects.only("pk"), pk=pk)
        if not (stored := progress.stored_sets(pk)):
            return JsonResponse({"text": "", "share": None})
        done, total = stored
        text = f"Storing set {done + 1} of {total}…" if done < total else "Calculating the result…"
        return JsonResponse({"text": text, "share": done / (total + 1)})


class OriginalFileView(BaseView):
    def get(self, request: HttpRequest, pk: int) -> HttpResponseBase:
        return original_file_response(get_object_or_404(Study, pk=pk).pk)

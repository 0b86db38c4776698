from typing import Any

from django.http import HttpResponse, HttpResponseBase
from django.shortcuts import get_object_or_404
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import OpenApiParameter, extend_schema
from rest_framework.exceptions import ValidationError
from rest_framework.request import Request

from accounts.base.api import Route
from ageing.changes.models import SystemChange
from ageing.comparisons.models import Comparison
from ageing.comparisons.results import with_studies
from ageing.studies.models import Study
from reports.forms import LifeForm, OverlayForm, VoltageLifeForm, life_form
from reports.records import exports, pdfs

_PDF = {(200, "application/pdf"): OpenApiTypes.BINARY}
_FILE = {(200, "application/octet-stream"): OpenApiTypes.BINARY}


class _FileRoute(Route):
    def perform_content_negotiation(self, request: Request, force: bool = False) -> Any:
        # "Accept: application/pdf" must not be refused, and errors are JSON all the same.
        return super().perform_content_negotiation(request, force=True)


class StudyReportRoute(_FileRoute):
    @extend_schema(
        operation_id="studies_report",
        parameters=[
            OpenApiParameter(name, float)
            for name in LifeForm.base_fields | VoltageLifeForm.base_fields
        ],
        responses=_PDF,
    )
    def get(self, request: Request, id: int) -> HttpResponse:
        """The study's report as it stands now, marked as a draft. A question adds its answer."""
        study = get_object_or_404(Study, pk=id)
        form = life_form(study, request.GET)
        if form.errors:
            raise ValidationError(form.errors)
        return pdfs.study_pdf(study, form.life)


class ComparisonReportRoute(_FileRoute):
    @extend_schema(operation_id="comparisons_report", responses=_PDF)
    def get(self, request: Request, id: int) -> HttpResponse:
        """The comparison's report as it stands now, marked as a draft."""
        return pdfs.comparison_pdf(get_object_or_404(with_studies(Comparison.objects.all()), pk=id))


class ChangeReportRoute(_FileRoute):
    @extend_schema(operation_id="changes_report", responses=_PDF)
    def get(self, request: Request, id: int) -> HttpResponse:
        """The report on a change of a system as it stands now, marked as a draft."""
        return pdfs.change_pdf(get_object_or_404(SystemChange, pk=id))


class OverlayRoute(_FileRoute):
    @extend_schema(
        operation_id="overlay",
        parameters=[OpenApiParameter("study", int, many=True, required=True)],
        responses=_PDF,
    )
    def get(self, request: Request) -> HttpResponse:
        """The lines of up to six studies on one graph."""
        form = OverlayForm(request.GET)
        if not form.is_valid():
            raise ValidationError(form.errors)
        return pdfs.overlay_pdf(form.cleaned_data["study"])


class ExportRoute(_FileRoute):
    @extend_schema(
        operation_id="studies_export",
        parameters=[OpenApiParameter("form", str, OpenApiParameter.PATH, enum=exports.FORMATS)],
        responses=_FILE,
    )
    def get(self, request: Request, id: int, form: str) -> HttpResponseBase:
        """The study's data, which imports to the same evaluation."""
        return exports.export(get_object_or_404(Study, pk=id).pk, form)


class OriginalRoute(_FileRoute):
    @extend_schema(operation_id="studies_original", responses=_FILE)
    def get(self, request: Request, id: int) -> HttpResponseBase:
        """The file that the study was imported from."""
        return exports.original(get_object_or_404(Study, pk=id).pk)

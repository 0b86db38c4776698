from typing import Any

from django.http import HttpResponse
from django.shortcuts import get_object_or_404
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import OpenApiParameter, extend_schema
from rest_framework.exceptions import ValidationError
from rest_framework.request import Request

from accounts.base.api import Route
from ageing.comparisons.models import Comparison
from ageing.comparisons.results import with_studies
from ageing.studies.models import Study
from reports.forms import LifeForm, OverlayForm
from reports.records import pdfs

_PDF = {(200, "application/pdf"): OpenApiTypes.BINARY}


class _PdfRoute(Route):
    def perform_content_negotiation(self, request: Request, force: bool = False) -> Any:
        # "Accept: application/pdf" must not be refused, and errors are JSON all the same.
        return super().perform_content_negotiation(request, force=True)


class StudyReportRoute(_PdfRoute):
    @extend_schema(
        operation_id="studies_report",
        parameters=[OpenApiParameter(name, float) for name in LifeForm.base_fields],
        responses=_PDF,
    )
    def get(self, request: Request, id: int) -> HttpResponse:
        """The study's report as it stands now, marked as a draft. A temperature adds its life."""
        form = LifeForm.asked(request.GET)
        if form.errors:
            raise ValidationError(form.errors)
        return pdfs.study_pdf(get_object_or_404(Study, pk=id), form.life)


class ComparisonReportRoute(_PdfRoute):
    @extend_schema(operation_id="comparisons_report", responses=_PDF)
    def get(self, request: Request, id: int) -> HttpResponse:
        """The comparison's report as it stands now, marked as a draft."""
        return pdfs.comparison_pdf(get_object_or_404(with_studies(Comparison.objects.all()), pk=id))


class OverlayRoute(_PdfRoute):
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

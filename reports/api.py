from django.http import HttpResponse, HttpResponseBase
from django.shortcuts import get_object_or_404
from drf_spectacular.utils import OpenApiParameter, extend_schema
from rest_framework.exceptions import ValidationError
from rest_framework.request import Request

from ageing.changes.models import SystemChange
from ageing.comparisons.models import Comparison
from ageing.comparisons.results import with_studies
from ageing.studies.models import Study
from ageing.studies.registry import all_methods
from core.api.views import FILE, PDF, FileAPIView
from reports.forms import OverlayForm, life_form
from reports.issuing import pdfs
from reports.records import exports
from reports.records.contents import overlay_contents


def _life_parameters() -> list[OpenApiParameter]:
    forms = filter(None, (method.life_form_class for method in all_methods()))
    names = dict.fromkeys(name for form in forms for name in form.base_fields)
    return [OpenApiParameter(name, float) for name in names]


class StudyReportAPIView(FileAPIView):
    query_parameters = [each.name for each in _life_parameters()]

    @extend_schema(
        operation_id="studies_report",
        parameters=_life_parameters(),
        responses=PDF,
    )
    def get(self, request: Request, id: int) -> HttpResponse:
        """Return the study's report as issued, or else a draft.

        With query parameters, it is a draft that includes the life they ask for.
        """
        study = get_object_or_404(Study, pk=id)
        form = life_form(study, request.GET)
        if form and form.errors:
            raise ValidationError(form.errors)
        return pdfs.current_pdf(study, form.life if form else None)


class ComparisonReportAPIView(FileAPIView):
    @extend_schema(operation_id="comparisons_report", responses=PDF)
    def get(self, request: Request, id: int) -> HttpResponse:
        """Return the comparison's report as issued, or else a draft."""
        return pdfs.current_pdf(get_object_or_404(with_studies(Comparison.objects.all()), pk=id))


class ChangeReportAPIView(FileAPIView):
    @extend_schema(operation_id="changes_report", responses=PDF)
    def get(self, request: Request, id: int) -> HttpResponse:
        """Return the report on a change of a system as issued, or else a draft."""
        return pdfs.current_pdf(get_object_or_404(SystemChange, pk=id))


class OverlayAPIView(FileAPIView):
    query_parameters = repeatable_parameters = ["study"]

    @extend_schema(
        operation_id="overlay",
        parameters=[OpenApiParameter("study", int, many=True, required=True)],
        responses=PDF,
    )
    def get(self, request: Request) -> HttpResponse:
        """Return a PDF with the Arrhenius lines of up to six studies on one graph."""
        form = OverlayForm(request.GET)
        if not form.is_valid():
            raise ValidationError(form.errors)
        return pdfs.draft_pdf(overlay_contents(form.cleaned_data["study"]))


class StudyExportAPIView(FileAPIView):
    @extend_schema(
        operation_id="studies_export",
        parameters=[OpenApiParameter("form", str, OpenApiParameter.PATH, enum=exports.FORMATS)],
        responses=FILE,
    )
    def get(self, request: Request, id: int, form: str) -> HttpResponseBase:
        """Export the study's data. Importing the file gives the same evaluation."""
        return exports.export(get_object_or_404(Study, pk=id).pk, form)


class HistoryExportAPIView(FileAPIView):
    @extend_schema(operation_id="studies_history_export", responses=FILE)
    def get(self, request: Request, id: int) -> HttpResponse:
        """Export the study's timeline as CSV."""
        return exports.history_csv(get_object_or_404(Study, pk=id))

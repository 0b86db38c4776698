"""Reports and exports as files."""

from django.http import HttpRequest, HttpResponse, HttpResponseBase
from django.shortcuts import get_object_or_404, redirect

from ageing.changes.models import SystemChange
from ageing.comparisons.models import Comparison
from ageing.comparisons.results import with_studies
from ageing.studies.models import Study
from core.views.base import BaseView
from reports.forms import OverlayForm, life_form
from reports.issuing.pdfs import current_pdf, draft_pdf
from reports.records import exports
from reports.records.contents import overlay_contents


class StudyPdfView(BaseView):
    def get(self, request: HttpRequest, pk: int) -> HttpResponse:
        study = get_object_or_404(Study, pk=pk)
        form = life_form(study, request.GET)
        return current_pdf(study, form.life if form else None)


class ComparisonPdfView(BaseView):
    def get(self, request: HttpRequest, pk: int) -> HttpResponse:
        return current_pdf(get_object_or_404(with_studies(Comparison.objects.all()), pk=pk))


class ChangePdfView(BaseView):
    def get(self, request: HttpRequest, pk: int) -> HttpResponse:
        return current_pdf(get_object_or_404(SystemChange, pk=pk))


class OverlayPdfView(BaseView):
    def get(self, request: HttpRequest) -> HttpResponse:
        form = OverlayForm(request.GET)
        if not form.is_valid():
            return redirect("overlay")
        return draft_pdf(overlay_contents(form.cleaned_data["study"]))


class StudyExportView(BaseView):
    def get(self, request: HttpRequest, pk: int, form: str) -> HttpResponseBase:
        return exports.export(get_object_or_404(Study, pk=pk).pk, form)


class HistoryExportView(BaseView):
    def get(self, request: HttpRequest, pk: int) -> HttpResponse:
        return exports.history_csv(get_object_or_404(Study, pk=pk))

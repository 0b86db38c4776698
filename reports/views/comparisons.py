from typing import Any

from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render

from ageing.comparisons.models import Comparison
from ageing.comparisons.results import with_studies
from ageing.studies.evaluations import latest_document
from ageing.studies.models import Study
from core.views.base import ListPage, Page, RecordPage
from presentation.sections.comparison import overlay_sections
from reports.forms import MAX_OVERLAID, OverlayForm
from reports.issuing.pdfs import current_pdf, draft_pdf
from reports.records.compared import compared, comparison_headline
from reports.records.contents import overlay_contents

_COMPARISONS = with_studies(Comparison.objects.all())


class ComparisonList(ListPage[Comparison]):
    queryset = _COMPARISONS
    template_name = "reports/comparison_list.html"
    section = "comparisons"
    search_fields = ["title", "candidate__title", "reference__title"]

    def get_context_data(self, **kwargs: Any) -> dict[str, Any]:
        context = super().get_context_data(**kwargs)
        rows = [(c, comparison_headline(c)) for c in context["object_list"]]
        return context | {"rows": rows}


class ComparisonPage(RecordPage[Comparison]):
    queryset = _COMPARISONS
    template_name = "reports/comparison.html"
    section = "comparisons"

    def get_context_data(self, **kwargs: Any) -> dict[str, Any]:
        studies = self.object.candidate, self.object.reference
        found = compared(self.object, [latest_document(each) for each in studies])
        graph, *forms, conditions = found.sections
        shown = {
            "headline": found.headline,
            "graph": graph,
            "forms": forms,
            "conditions": conditions,
            "checked": found.checked,
        }
        return super().get_context_data(**kwargs) | shown


class ComparisonReport(Page):
    def get(self, request: HttpRequest, pk: int) -> HttpResponse:
        return current_pdf(get_object_or_404(_COMPARISONS, pk=pk))


class Overlay(Page):
    section = "comparisons"

    def get(self, request: HttpRequest) -> HttpResponse:
        form = OverlayForm(request.GET or None)
        studies = form.cleaned_data["study"] if form.is_valid() else []
        named = [(study.title, latest_document(study)) for study in studies]
        others = (
            Study.objects.with_line().exclude(pk__in=[study.pk for study in studies]).only("title")
        )
        context = {
            "view": self,
            "form": form,
            "chosen": [
                (study, [other.pk for other in studies if other != study]) for study in studies
            ],
            "others": others if len(studies) < MAX_OVERLAID else [],
            "stale": any(study.stale for study in studies),
            "sections": overlay_sections(named) if studies else [],
        }
        return render(request, "reports/overlay.html", context)


class OverlayReport(Page):
    def get(self, request: HttpRequest) -> HttpResponse:
        form = OverlayForm(request.GET)
        if not form.is_valid():
            return redirect("overlay")
        return draft_pdf(overlay_contents(form.cleaned_data["study"]))

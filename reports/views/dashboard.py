from typing import Any

from django.http import Http404, HttpRequest, HttpResponse, JsonResponse
from django.shortcuts import get_object_or_404, render
from django.template.loader import render_to_string
from django.utils.decorators import method_decorator
from django.views.decorators.cache import never_cache

from ageing.studies.evaluations import latest_evaluation
from ageing.studies.models import Study
from core.views.base import BaseView
from presentation.charts.plotly import as_figure
from presentation.presenters import present
from reports.forms import life_form
from reports.overview import STUDIES, StudyOverview


class DashboardView(BaseView):
    section = "studies"
    tab = "dashboard"

    def get(self, request: HttpRequest, pk: int) -> HttpResponse:
        overview = StudyOverview(get_object_or_404(STUDIES, pk=pk))
        context = {"view": self, "overview": overview, "study": overview.study}
        return render(
            request, "reports/dashboard.html", context | {"graph_data": _graph_data(overview)}
        )


@method_decorator(never_cache, name="dispatch")
class DashboardUpdateView(BaseView):
    """The view that an open dashboard polls. While nothing changes, it costs one small query."""

    def get(self, request: HttpRequest, pk: int) -> HttpResponse:
        study = get_object_or_404(
            Study.objects.only("revision", "evaluation", "evaluated_revision", "failure"), pk=pk
        )
        if request.GET.get("seen") == _version(study):
            return HttpResponse(status=204)
        overview = StudyOverview(STUDIES.get(pk=pk))
        context = {"overview": overview, "study": overview.study}
        templates = {
            "heading": overview.study.method.heading_template,
            "result": "reports/_result.html",
            "sets": "reports/_sets.html",
        }
        parts = {
            name: render_to_string(template, context, request)
            for name, template in templates.items()
        }
        return JsonResponse(_graph_data(overview) | {"parts": parts})


class StatisticsView(BaseView):
    section = "studies"
    tab = "statistics"

    def get(self, request: HttpRequest, pk: int) -> HttpResponse:
        study = get_object_or_404(STUDIES, pk=pk)
        if not study.method.has_statistics:
            raise Http404
        presenter = present(latest_evaluation(study))
        form = life_form(study, request.GET)
        context = {
            "view": self,
            "study": study,
            "sections": list(presenter.statistics_page()),
            "form": form,
            "life": presenter.life(**form.life).section if form and form.life else None,
        }
        return render(request, "reports/statistics.html", context)


def _version(study: Study) -> str:
    evaluated = f"{study.evaluation_id}.{study.evaluated_revision}"
    return f"{study.revision}.{evaluated}.{bool(study.failure):d}"


def _graph_data(overview: StudyOverview) -> dict[str, Any]:
    figures = {name: each.chart and as_figure(each.chart) for name, each in overview.panels.items()}
    return {"version": _version(overview.study), "figures": figures}

from typing import Any

from django.db.models import Exists, OuterRef, Prefetch
from django.http import HttpRequest, HttpResponse, JsonResponse
from django.shortcuts import get_object_or_404, render
from django.template.loader import render_to_string
from django.utils import timezone
from django.utils.decorators import method_decorator
from django.views.decorators.cache import never_cache

from accounts.base.pages import ListPage, Page
from ageing.studies.models import SpecimenSet, Study
from reports.figures.endurance import endurance_figure
from reports.figures.failures import failures_figure
from reports.figures.ti_history import history_figure
from reports.overview import StudyOverview
from reports.study_report import report_response

_STUDIES = Study.objects.select_related("wire_batch", "evaluation").prefetch_related(
    Prefetch("sets", SpecimenSet.objects.select_related("oven", "holder"))
)


class Home(ListPage[Study]):
    queryset = _STUDIES.alias(
        running=Exists(SpecimenSet.objects.filter(study=OuterRef("pk"), stopped_at=None))
    ).order_by("-running", "-id")
    template_name = "reports/home.html"
    section = "studies"
    paginate_by = 20
    search_fields = [
        "title",
        "wire_batch__code",
        "wire_batch__maker",
        "wire_batch__customer",
        "wire_batch__enamel",
        "sets__holder__code",
    ]

    def get_context_data(self, **kwargs: Any) -> dict[str, Any]:
        context = super().get_context_data(**kwargs)
        return context | {"overviews": [StudyOverview(study) for study in context["object_list"]]}


class Dashboard(Page):
    section = "studies"

    def get(self, request: HttpRequest, pk: int) -> HttpResponse:
        overview = StudyOverview(get_object_or_404(_STUDIES, pk=pk))
        context = {"view": self, "overview": overview, "drawn": _drawn(overview)}
        return render(request, "reports/dashboard.html", context)


@method_decorator(never_cache, name="dispatch")
class DashboardUpdate(Page):
    """Polled by an open dashboard. While nothing changes, it costs one small query."""

    def get(self, request: HttpRequest, pk: int) -> HttpResponse:
        study = get_object_or_404(Study.objects.only("revision", "evaluation"), pk=pk)
        if request.GET.get("seen") == _version(study):
            return HttpResponse(status=204)
        overview = StudyOverview(_STUDIES.get(pk=pk))
        parts = {
            name: render_to_string(f"reports/_{name}.html", {"overview": overview}, request)
            for name in ("heading", "result", "sets")
        }
        return JsonResponse(_drawn(overview) | {"parts": parts})


class Report(Page):
    def get(self, request: HttpRequest, pk: int) -> HttpResponse:
        return report_response(get_object_or_404(Study, pk=pk))


def _version(study: Study) -> str:
    return f"{study.revision}.{study.evaluation_id}"


def _drawn(overview: StudyOverview) -> dict[str, Any]:
    study, document = overview.study, overview.document
    past = study.evaluations.order_by("revision", "id").values_list("computed_at", "status", "ti")
    local = [(timezone.localtime(at), status, ti) for at, status, ti in past]
    return {
        "version": _version(study),
        "figures": {
            "endurance": endurance_figure(document),
            "failures": failures_figure(document),
            "history": history_figure(local, study.wire_batch.thermal_class),
        },
    }

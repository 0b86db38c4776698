from django.http import HttpRequest, HttpResponse
from django.shortcuts import render

from ageing.studies.evaluations import latest_evaluation
from ageing.studies.models import Study
from core.views.base import BaseView
from endurance import Evaluation
from presentation.presenters.comparisons import overlay_sections
from reports.forms import MAX_OVERLAID, OverlayForm


class OverlayView(BaseView):
    section = "comparisons"

    def get(self, request: HttpRequest) -> HttpResponse:
        form = OverlayForm(request.GET or None)
        studies = form.cleaned_data["study"] if form.is_valid() else []
        named = [(study.title, latest_evaluation(study, Evaluation)) for study in studies]
        chosen_ids = [study.pk for study in studies]
        others = (
            Study.objects.with_line()
            .filter(archived_at=None)
            .exclude(pk__in=chosen_ids)
            .only("title")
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

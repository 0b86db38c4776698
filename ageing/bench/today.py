from collections import Counter

from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.decorators import method_decorator
from django.views.decorators.cache import never_cache

from ageing.bench.jobs import Stage, calibrations_due, jobs, sets_under_voltage, week_ahead
from ageing.bench.oven_groups import by_oven, fold, present_interruptions
from ageing.studies.damage import undecided
from ageing.studies.models import SpecimenSet
from core import clock
from core.views.base import BaseView

_MOST_KEPT = 40


def ids_in(request: HttpRequest, name: str) -> list[int]:
    return [int(each) for each in request.GET.getlist(name) if each.isdecimal() and len(each) < 16]


@method_decorator(never_cache, name="dispatch")
class TodayView(BaseView):
    section = "today"

    def get(self, request: HttpRequest) -> HttpResponse:
        all_jobs, interruptions = jobs(), present_interruptions()
        kept = list(dict.fromkeys(ids_in(request, "keep")))[-_MOST_KEPT:]
        busy, idle = fold(by_oven(all_jobs, interruptions), kept)
        counts = Counter(job.stage for job in all_jobs)
        context = {
            "view": self,
            "now": clock.now(),
            "counts": [(stage, counts[stage]) for stage in Stage],
            "ovens": busy,
            "idle_ovens": idle,
            # A tap comes back to this address, with its own set added.
            "back": request.path + "?" + "".join(f"keep={pk}&" for pk in kept) + "keep=",
            "interruptions": interruptions,
            "damage_reports": undecided().filter(specimen__specimen_set__study__archived_at=None),
            "week": week_ahead(all_jobs).items(),
            "under_voltage": sets_under_voltage(),
            "calibrations": calibrations_due(),
        }
        return render(request, "bench/today.html", context)


@method_decorator(never_cache, name="dispatch")
class NextActionView(BaseView):
    section = "today"

    def get(self, request: HttpRequest, pk: int) -> HttpResponse:
        specimen_set = get_object_or_404(SpecimenSet.objects.select_related("study", "oven"), pk=pk)
        if specimen_set.study.method.why_no_oven_times:
            return redirect(specimen_set)
        context = {
            "view": self,
            "set": specimen_set,
            "jobs": jobs([specimen_set]) if specimen_set.running else [],
        }
        return render(request, "bench/next_action.html", context)

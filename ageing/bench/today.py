from collections import Counter, defaultdict

from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.decorators import method_decorator
from django.views.decorators.cache import never_cache

from ageing.bench.jobs import Stage, calibrations_due, jobs, sets_under_voltage, week_ahead
from ageing.studies.models import SpecimenSet
from core import clock
from core.views.base import BaseView


@method_decorator(never_cache, name="dispatch")
class TodayView(BaseView):
    section = "today"

    def get(self, request: HttpRequest) -> HttpResponse:
        all_jobs = jobs()
        by_oven = defaultdict(list)
        for job in all_jobs:
            by_oven[job.set.oven].append(job)
        counts = Counter(job.stage for job in all_jobs)
        context = {
            "view": self,
            "now": clock.now(),
            "counts": [(stage, counts[stage]) for stage in Stage],
            "ovens": list(by_oven.items()),
            "week": week_ahead(all_jobs).items(),
            "under_voltage": sets_under_voltage(),
            "calibrations": calibrations_due(),
        }
        return render(request, "bench/today.html", context)


@method_decorator(never_cache, name="dispatch")
class NextActionView(BaseView):
    section = "today"

    def get(self, request: HttpRequest, pk: int) -> HttpResponse:
        specimen_set = get_object_or_404(
            SpecimenSet.objects.select_related("study", "oven", "holder"), pk=pk
        )
        if specimen_set.study.method.why_no_oven_times:
            return redirect(specimen_set)
        context = {
            "view": self,
            "set": specimen_set,
            "jobs": jobs([specimen_set]) if specimen_set.running else [],
        }
        return render(request, "bench/next_action.html", context)

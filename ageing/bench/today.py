import re
from collections import Counter
from itertools import chain
from operator import attrgetter

from django.db.models import QuerySet
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.decorators import method_decorator
from django.views.decorators.cache import never_cache

from ageing.bench.jobs import (
    Stage,
    calibrations_due,
    jobs,
    name_holders,
    outlined_sets,
    running_sets,
    sets_under_voltage,
)
from ageing.bench.oven_groups import by_oven, fold, present_interruptions, week_ahead
from ageing.bench.rendering import BenchHtml
from ageing.studies.damage import undecided
from ageing.studies.models import DamageReport, SpecimenSet
from core import clock
from core.queries import precompiled
from core.views.base import BaseView

_MOST_KEPT = 40
_MOST_ROWS = 1000


def ids_in(request: HttpRequest, name: str) -> list[int]:
    return [int(each) for each in request.GET.getlist(name) if each.isdecimal() and len(each) < 16]


def _kept(request: HttpRequest) -> list[int]:
    """Return the sets that have just been tapped. Each tap adds its own to the address."""
    return list(dict.fromkeys(ids_in(request, "keep")))[-_MOST_KEPT:]


@method_decorator(never_cache, name="dispatch")
class TodayView(BaseView):
    section = "today"

    def get(self, request: HttpRequest) -> HttpResponse:
        sets, interruptions, kept = outlined_sets(), present_interruptions(), _kept(request)
        all_jobs, damage_reports = jobs(sets), _damage_reports(sets)
        groups, is_whole = by_oven(all_jobs, interruptions), "all" in request.GET
        busy, idle = (groups, []) if is_whole else fold(groups, kept)
        week = week_ahead(all_jobs, folding=not is_whole)
        in_view = [group.shown_jobs for group in busy if group.is_open]
        in_view += [day.jobs for day in week if not day.is_folded]
        damaged = [each.specimen.specimen_set for each in damage_reports]
        name_holders([*damaged, *(job.set for job in chain(*in_view))])
        counts, html = Counter(job.stage for job in all_jobs), BenchHtml(request, kept=kept)
        context = {
            "view": self,
            "now": clock.now(),
            "counts": [(stage, counts[stage]) for stage in Stage],
            "ovens": busy,
            "oven_cards": html.render("ovens", "cards", busy),
            "idle_ovens": idle,
            "idle_cards": idle and html.render("ovens", "cards", idle),
            "interruptions": interruptions,
            "damage_reports": damage_reports,
            "week": html.render("jobs", "week", week),
            "under_voltage": _under_voltage(),
            "calibrations": calibrations_due(),
        }
        return render(request, "bench/today.html", context)


def _damage_reports(sets: list[SpecimenSet]) -> list[DamageReport]:
    """List those that wait for a decision. Their sets are mostly among these."""
    reports, known = _undecided(), {each.pk: each for each in sets}
    for specimen in (each.specimen for each in reports):
        specimen.specimen_set = known.get(specimen.specimen_set_id) or specimen.specimen_set
    return reports


@precompiled
def _undecided() -> QuerySet[DamageReport]:
    reports = undecided().filter(specimen__specimen_set__study__archived_at=None)
    return (
        reports.prefetch_related(None)
        .select_related(None)
        .select_related("specimen", "reported_by")
    )


@precompiled
def _under_voltage() -> QuerySet[SpecimenSet]:
    shown = ("voltage", "frequency_hz", "study__title", "study__voltage_unit")
    return sets_under_voltage().only(*shown)


@method_decorator(never_cache, name="dispatch")
class TodayRowsView(BaseView):
    """The rows of a fold on Today, which the page fetches when it is opened."""

    def get(self, request: HttpRequest) -> HttpResponse:
        ids = re.findall(r"[0-9]{1,15}", request.GET.get("sets", ""))[:_MOST_ROWS]
        found, html = (
            jobs(running_sets().filter(pk__in=ids)),
            BenchHtml(request, kept=_kept(request)),
        )
        match request.GET.get("part"):
            case "unloadings":
                due = sorted((x for x in found if x.due_at), key=attrgetter("due_at"))
                parts = [html.render("jobs", "unloadings", due)]
            case "oven":
                groups = by_oven(found, present_interruptions())
                parts = [html.render("ovens", "body", group) for group in groups]
            case _:
                parts = [html.render("jobs", "rows", sorted(found, key=attrgetter("place")))]
        return HttpResponse("".join(parts))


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

"""The pages that load, unload or empty a whole oven, and lead through its round of tests."""

from collections.abc import Sequence
from functools import cached_property
from typing import Any

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect
from django.urls import reverse
from django.utils.html import format_html

from ageing.bench import services
from ageing.bench.jobs import BenchJob, Stage, jobs, jobs_in
from ageing.bench.today import ids_in
from ageing.bench.whole_oven_forms import LoadForm, MoveForm, WholeOvenForm
from ageing.ovens.loading import loading_warnings
from ageing.ovens.models import Oven
from ageing.studies.models import SpecimenSet, Stay
from ageing.studies.views.stays import loading_url, local_next, time_in_query
from core import clock
from core.roles import Role
from core.views.base import BaseView, RecordFormView
from endurance.wording import count, series

_MOST_NAMED = 8


def named_sets(sets: Sequence[SpecimenSet]) -> str:
    if len(sets) > _MOST_NAMED or not all(each.holder_id for each in sets):
        return count(len(sets), "set") if len(sets) > 1 else sets[0].bench_name
    return series(dict.fromkeys(holder for each in sets for holder in each.holders))


def _with_undo(message: str, stays: Sequence[Stay], tap: str) -> str:
    url = reverse("taps-undo", query={"tap": tap, "stay": [each.pk for each in stays]})
    return format_html('{} <a href="{}">Undo</a>', message, url)


class _WholeOvenView(RecordFormView[Oven]):
    queryset = Oven.objects.all()
    template_name = "bench/whole_oven.html"
    role = Role.TECHNICIAN
    section = "today"

    def offers(self, job: BenchJob) -> bool:
        return True

    def ticks(self, job: BenchJob) -> bool:
        return True

    @cached_property
    def offered(self) -> list[BenchJob]:
        return [job for job in jobs_in(self.record) if self.offers(job)]

    def offered_ids(self) -> list[int]:
        return [job.set.pk for job in self.offered]

    def get_initial(self) -> dict[str, Any]:
        ticked = [job.set.pk for job in self.offered if self.ticks(job)]
        return {"sets": ids_in(self.request, "set") or ticked}

    def get_form_kwargs(self) -> dict[str, Any]:
        return super().get_form_kwargs() | {"oven": self.record, "offered": self.offered_ids()}

    def cancel_url(self) -> str:
        return local_next(self.request) or reverse("today")


class OvenLoadView(_WholeOvenView):
    form_class = LoadForm
    title = "Put sets into oven {}"
    nothing_offered = "Every set of this oven is in it."

    def offers(self, job: BenchJob) -> bool:
        return not (job.oven_time.open_stay or job.used_up)

    def ticks(self, job: BenchJob) -> bool:
        return job.stage is Stage.TO_LOAD

    def get_initial(self) -> dict[str, Any]:
        return super().get_initial() | {"at": time_in_query(self.request, "at")}

    @cached_property
    def warnings(self) -> list[str]:
        return list(loading_warnings(self.record))

    def post(self, request: HttpRequest, *args: Any, **kwargs: Any) -> HttpResponse:
        # A tap on Today has shown no warning, and has made no mistake either.
        if self.warnings and not request.POST.keys() & {"shown", "at"}:
            ticked = request.POST.getlist("sets")
            return redirect(loading_url(self.record.pk, ticked, local_next(request)))
        return super().post(request, *args, **kwargs)

    def get_context_data(self, **kwargs: Any) -> dict[str, Any]:
        self.button = "Put them in all the same" if self.warnings else "Put them in"
        return super().get_context_data(**kwargs)

    def perform(self, **data: Any) -> HttpResponse:
        stays = services.load_oven(actor=self.actor, oven=self.record, **data)
        named = named_sets([each.specimen_set for each in stays])
        message = f"In oven {self.record}, from {clock.text(stays[0].loaded_at)}: {named}."
        return self.redirect_with_message(_with_undo(message, stays, "in"), self.cancel_url())


class OvenUnloadView(_WholeOvenView):
    form_class = WholeOvenForm
    title = "Take sets out of oven {}"
    intro = "Those that are due are ticked. Their entries then follow in turn."
    nothing_offered = "No set is in this oven."
    button = "Take them out"

    def offers(self, job: BenchJob) -> bool:
        return job.oven_time.in_oven

    def ticks(self, job: BenchJob) -> bool:
        return job.comes_out_at(clock.now())

    def perform(self, **data: Any) -> HttpResponse:
        stays = services.unload_oven(actor=self.actor, oven=self.record, **data)
        named = named_sets([each.specimen_set for each in stays])
        since = clock.text(stays[0].unloaded_at or clock.now())
        return self.redirect_with_message(
            _with_undo(f"Out of oven {self.record}, from {since}: {named}.", stays, "out"),
            reverse("oven-round", args=[self.record.pk]),
        )


class OvenMoveView(_WholeOvenView):
    form_class = MoveForm
    title = "Move the sets of oven {}"
    intro = (
        "Their hours go on in the other oven, from the time that you give. If this one stopped "
        "heating before that, record an interruption too."
    )
    nothing_offered = "No set is running in this oven."
    button = "Move them"

    def offered_ids(self) -> list[int]:
        # Sets under voltage have no jobs, but move like any other.
        return list(self.record.sets.filter(stopped_at=None).values_list("pk", flat=True))

    def get_initial(self) -> dict[str, Any]:
        return {"sets": ids_in(self.request, "set") or self.offered_ids()}

    def perform(self, **data: Any) -> HttpResponse:
        moved = services.empty_oven(actor=self.actor, oven=self.record, **data)
        since = clock.text(data["at"] or clock.now())
        message = f"Moved to oven {data['to']} on {since}: {named_sets(moved)}."
        return self.redirect_with_message(message, self.cancel_url())


class OvenRoundView(BaseView):
    """A redirect to the entry page of the oven's next set that is ready for its test."""

    role = Role.TECHNICIAN

    def get(self, request: HttpRequest, pk: int) -> HttpResponse:
        oven = get_object_or_404(Oven, pk=pk)
        ready = [job for job in jobs_in(oven) if job.is_ready_for_test]
        done = jobs(oven.sets.filter(pk__in=ids_in(request, "after"), voltage=None))
        if coming := [job for job in ready if all(job.place > each.place for each in done)]:
            return redirect(reverse("set-entry", args=[coming[0].set.pk], query={"round": 1}))
        if ready:
            left = named_sets([job.set for job in ready])
            messages.warning(request, f"Still waiting for a test: {left}.")
        return redirect("today")

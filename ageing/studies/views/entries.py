"""A set's page and its entry page: the parts that are the same under every method."""

from datetime import timedelta
from functools import cached_property
from typing import Any

from django.db.models import QuerySet
from django.http import HttpRequest, HttpResponse, HttpResponseBase
from django.shortcuts import get_object_or_404
from django.utils.decorators import method_decorator
from django.utils.http import urlencode
from django.utils.text import capfirst
from django.views.decorators.cache import never_cache

from ageing.studies.damage import undecided
from ageing.studies.entries import AlreadyRecordedError, Entry
from ageing.studies.methods import Method
from ageing.studies.models import MOUNTINGS, DamageReport, SpecimenSet, Stay
from ageing.studies.oven_time import OvenTime
from ageing.studies.placement import Placement, place
from ageing.studies.timeline import set_timeline
from ageing.studies.views.rounds import RoundStepView
from ageing.studies.views.stays import loaded_text, time_in_query
from core import clock
from core.history import Change
from core.roles import Role
from core.views.base import RecordDetailView
from endurance.exposure import hours_in

DOUBLE_CLICK_WINDOW = timedelta(minutes=2)

_SETS = SpecimenSet.objects.select_related("study", "oven", "specification").prefetch_related(
    MOUNTINGS
)


def set_page(request: HttpRequest, pk: int) -> HttpResponseBase:
    return _method(pk).set_page.as_view()(request, pk=pk)


def entry_page(request: HttpRequest, pk: int) -> HttpResponseBase:
    return _method(pk).entry_page.as_view()(request, pk=pk)


def _method(set_id: int) -> Method:
    return get_object_or_404(_SETS, pk=set_id).study.method


def struck_out_text(entry: Entry) -> str:
    """Say that an entry is struck out, and where that leaves its set."""
    specimen_set = SpecimenSet.objects.get(pk=entry.specimen_set_id)
    text = f"{capfirst(entry.bench_name)} is struck out."
    if (oven_time := OvenTime.of(specimen_set)).in_oven:
        return f"{text} The set {loaded_text(oven_time)}"
    return text


class SetDetailView(RecordDetailView[SpecimenSet]):
    queryset = _SETS
    context_object_name = "set"
    section = "studies"

    @cached_property
    def noun(self) -> str:
        return self.object.study.method.entry_noun

    @cached_property
    def timeline(self) -> list[Change]:
        return list(set_timeline(self.object))

    @cached_property
    def oven_time(self) -> OvenTime:
        return OvenTime.of(self.object)

    def stays(self) -> list[tuple[Stay, float]]:
        """List the set's stays, newest first, each with its hours."""
        return [
            (each, hours_in(self.oven_time.heated(each))) for each in self.oven_time.stays[::-1]
        ]

    def damage_reports(self) -> list[DamageReport]:
        return list(undecided().filter(specimen__specimen_set=self.object))

    def changes(self) -> list[Change]:
        """List the set's changes without the creation of entries, which the page shows anyway."""
        return [
            c for c in self.timeline if not (issubclass(c.model, Entry) and c.action == "created")
        ]


# A page restored by the Back button would offer a number that is already used.
@method_decorator(never_cache, name="dispatch")
class EntryCreateView(RoundStepView):
    queryset = _SETS
    role = Role.TECHNICIAN
    section = "studies"
    entry_model: type[Entry]

    def enter(self, **data: Any) -> tuple[Entry, bool]:
        """Call the service, and return the entry and whether it is new."""
        raise NotImplementedError

    def outcome(self, entry: Any) -> str:
        raise NotImplementedError

    @cached_property
    def noun(self) -> str:
        return self.record.study.method.entry_noun

    def get_initial(self) -> dict[str, Any]:
        # The sets on one holder are tested together.
        return {"tested_at": time_in_query(self.request, "tested_at")}

    def can_go_back_in(self) -> bool:
        return super().can_go_back_in() and bool(self.number)

    @cached_property
    def placement(self) -> Placement:
        """The stays that the entry would close, as far as that is known before it is typed."""
        blank = self.entry_model()
        blank.specimen_set = self.record
        return place(blank, self.oven_time, None)

    @property
    def offered_h(self) -> float:
        """The present cycle's hours by its times if it has ended, and otherwise as planned."""
        last = self.placement.last_stay
        has_ended = last and (last.has_recorded_unloading or self.oven_time.awaits_test)
        return (
            has_ended and self.oven_time.hours_of(self.placement.stays)
        ) or self.record.planned_h

    def damage_reports(self) -> QuerySet[DamageReport]:
        return undecided().filter(specimen__specimen_set=self.record)

    def first_number(self) -> int:
        return self.record.next_cycle

    @cached_property
    def number(self) -> int:
        """The number of the page's entry, which after a conflict is no longer the next one."""
        known = {str(number): number for number in range(self.record.next_cycle + 1)}
        return known.get(self.request.POST.get("number", "").strip(), self.first_number())

    def perform(self, **data: Any) -> HttpResponse:
        try:
            entry, created = self.enter(**data, entered_at_bench=True)
        except AlreadyRecordedError as conflict:
            return self.render_already_recorded(conflict.entry, same=False)
        double_click = (
            entry.recorded_by == self.actor
            and clock.now() - entry.recorded_at < DOUBLE_CLICK_WINDOW
        )
        if not created and not double_click:
            # The page may be an old one left open. "Saved" would hide that today's is missing.
            return self.render_already_recorded(entry, same=True)
        saved = f"{capfirst(entry.bench_name)} is saved: {self.outcome(entry)}."
        return self.go_on(saved, entry.tested_at)

    def render_already_recorded(self, entry: Entry, *, same: bool) -> HttpResponse:
        self.record.refresh_from_db()
        form = self.get_form()
        typed = urlencode({name: self.request.POST.get(name, "") for name in form.fields})
        context = self.get_context_data(
            form=form,
            first=entry,
            recorded_outcome=self.outcome(entry),
            same=same,
            correction_url=f"{entry.get_correction_url()}?{typed}",
        )
        return self.render_to_response(context, status=200 if same else 409)

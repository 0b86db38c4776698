"""What follows an entry at the bench: the set may go back in, and a round goes on to the next."""

from collections.abc import Sequence
from datetime import datetime, timedelta
from functools import cached_property
from typing import Any, cast

from django.contrib import messages
from django.core.exceptions import ValidationError
from django.http import HttpResponse
from django.shortcuts import resolve_url
from django.urls import reverse
from django.utils.html import format_html
from django.utils.text import capfirst

from ageing.studies.models import SpecimenSet
from ageing.studies.models.sets import travelling_with
from ageing.studies.oven_time import OvenTime
from ageing.studies.placement import unloading_recorded_at
from ageing.studies.services.taps import load_sets
from ageing.studies.views.stays import (
    loaded_text,
    loading_question_url,
    loading_url,
    with_correction_link,
)
from core.views.base import RecordFormView

JUST_NOW = timedelta(hours=1)


class RoundStepView(RecordFormView[SpecimenSet]):
    """A page that records a set's test. With `?round`, it is one of its oven's in turn."""

    @cached_property
    def oven_time(self) -> OvenTime:
        return OvenTime.of(self.record)

    def next_in_round(self) -> str | None:
        if "round" not in self.request.GET or self.record.oven_id is None:
            return None
        return reverse("oven-round", args=[self.record.oven_id], query={"after": self.record.pk})

    def cancel_url(self) -> str:
        return reverse("today") if self.oven_time.stays else super().cancel_url()

    def can_go_back_in(self) -> bool:
        method = self.record.study.method
        return self.record.running and not (method.why_no_oven_times or method.destroys_specimens)

    def go_on(self, saved: str, tested_at: datetime | None = None) -> HttpResponse:
        """Put the set back in if that was asked for, and lead to the next step."""
        specimen_set = SpecimenSet.objects.get(pk=self.record.pk)
        goes_back = "put_back" in self.request.POST and self.can_go_back_in()
        # A set that is run by its times has its next step on Today.
        by_times = goes_back or self.oven_time.stays
        to: Any = self.next_in_round() or ("today" if by_times else specimen_set.study)
        if not goes_back:
            oven_time = OvenTime.of(specimen_set)
            if oven_time.in_oven:
                state = with_correction_link(f"It {loaded_text(oven_time)}", oven_time.stays[-1])
                saved = format_html("{} {}", saved, state)
            return self.redirect_with_message(saved, to)
        companions = travelling_with([self.record])
        for each in OvenTime.of_all(companions):
            if each.awaits_test and each.has_its_hours:
                waits = f"It goes back in with “{each.specimen_set.study}”, which is tested next."
                query: dict[str, Any] = {"round": 1} if self.next_in_round() else {}
                query |= {"tested_at": tested_at.isoformat()} if tested_at else {}
                to = reverse("set-entry", args=[each.specimen_set.pk], query=query)
                return self.redirect_with_message(f"{saved} {waits}", to)
        going = [each for each in (specimen_set, *companions) if each.running]
        if not specimen_set.running:
            saved += " No specimen is left, so the set has stopped."
        if when := _when_question_url(going, resolve_url(to)):
            return self.redirect_with_message(f"{saved} Now say when it went back in.", when)
        if going and (question := loading_question_url(going[0], resolve_url(to))):
            return self.redirect_with_message(saved, question)
        return self.redirect_with_message(" ".join([saved, *self._load(going)]), to)

    def _load(self, sets: list[SpecimenSet]) -> list[str]:
        try:
            load_sets(actor=self.actor, sets=sets)
        except ValidationError as error:
            messages.error(self.request, " ".join(["It is not down as in.", *error.messages]))
            return []
        return [
            f"{'It' if each == self.record else capfirst(each.bench_name)} {loaded_text(times)}"
            for each, times in zip(sets, OvenTime.of_all(sets), strict=True)
        ]


def _when_question_url(sets: Sequence[SpecimenSet], next_url: str) -> str | None:
    """Return the page that asks when a holder went back in, if someone is catching up."""
    if not (sets and sets[0].oven_id):
        return None
    out = [each for each in OvenTime.of_all(sets) if not each.open_stay]
    tested_at = max(filter(None, map(_earlier_test, out)), default=None)
    if not (tested_at or any(map(_was_unloaded_in_hindsight, out))):
        return None
    return loading_url(sets[0].oven_id, [sets[0].pk], next_url, tested_at)


def _earlier_test(oven_time: OvenTime) -> datetime | None:
    """Return the time of a test since the set last went in, if it was typed well afterwards."""
    specimen_set = oven_time.specimen_set
    latest = {"specimen_set": specimen_set, "number": specimen_set.cycles_recorded}
    for entry in specimen_set.study.method.entries(**latest, tested_at__isnull=False):
        is_since = not oven_time.stays or entry.tested_at > oven_time.stays[-1].loaded_at
        if is_since and entry.recorded_at - entry.tested_at > JUST_NOW:
            return cast(datetime, entry.tested_at)
    return None


def _was_unloaded_in_hindsight(oven_time: OvenTime) -> bool:
    if not (oven_time.last_time and oven_time.stays[-1].aged_with_id is None):
        return False
    recorded_at = unloading_recorded_at(oven_time.stays[-1])
    return recorded_at is not None and recorded_at - oven_time.last_time > JUST_NOW

"""What follows an entry at the bench: the set may go back in, and a round goes on to the next."""

from datetime import datetime, timedelta
from functools import cached_property
from typing import Any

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
from ageing.studies.services.taps import load_sets
from ageing.studies.views.stays import loaded_text, loading_question_url, with_correction_link
from core import clock
from core.views.base import RecordFormView

JUST_TESTED = timedelta(hours=1)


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
                state = with_correction_link(f"It {loaded_text(specimen_set)}", oven_time.stays[-1])
                saved = format_html("{} {}", saved, state)
            return self.redirect_with_message(saved, to)
        companions = travelling_with([self.record])
        for each in OvenTime.of_all(companions):
            if each.awaits_test and each.has_its_hours:
                waits = f"It goes back in with “{each.specimen_set.study}”, which is tested next."
                query: dict[str, Any] = {"round": 1} if self.next_in_round() else {}
                to = reverse("set-entry", args=[each.specimen_set.pk], query=query)
                return self.redirect_with_message(f"{saved} {waits}", to)
        going = [each for each in (specimen_set, *companions) if each.running]
        if not specimen_set.running:
            saved += " No specimen is left, so the set has stopped."
        if going and going[0].oven_id and tested_at and clock.now() - tested_at > JUST_TESTED:
            query = {"set": going[0].pk, "next": resolve_url(to), "at": tested_at.isoformat()}
            when = reverse("oven-load", args=[going[0].oven_id], query=query)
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
            f"{'It' if each == self.record else capfirst(each.bench_name)} {loaded_text(each)}"
            for each in sets
        ]

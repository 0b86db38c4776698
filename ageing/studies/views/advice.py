"""The page that applies the cycle length which the forecast advises."""

from functools import cached_property
from typing import Any

from django import forms
from django.contrib import messages
from django.db import transaction
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect

from ageing.studies.advice import advised_cycle_h, cycle_warning
from ageing.studies.models import SpecimenSet
from ageing.studies.oven_time import OvenTime
from ageing.studies.services.sets import update_set
from core import clock, concurrency
from core.views.base import RecordFormView
from endurance import Finding
from endurance.wording import hours

REASON = "Advised by the forecast"


class AdvisedCycleForm(forms.Form):
    cycle_h = forms.FloatField(widget=forms.HiddenInput)


class AdvisedCycleView(RecordFormView[SpecimenSet]):
    queryset = SpecimenSet.objects.select_related("study")
    template_name = "studies/advised_cycle.html"
    form_class = AdvisedCycleForm
    section = "studies"
    title = "Change the cycle of {0.bench_name}"

    @cached_property
    def warning(self) -> Finding | None:
        return cycle_warning(self.record)

    @property
    def advised_h(self) -> float | None:
        return advised_cycle_h(self.warning) if self.warning else None

    @transaction.atomic
    def post(self, request: HttpRequest, *args: Any, **kwargs: Any) -> HttpResponse:
        concurrency.lock_for_update(self.record)
        del self.record
        return super().post(request, *args, **kwargs)

    def cancel_url(self) -> str:
        return self.record.study.get_absolute_url()

    def get_initial(self) -> dict[str, Any]:
        return {"cycle_h": self.advised_h}

    def get_context_data(self, **kwargs: Any) -> dict[str, Any]:
        context = super().get_context_data(**kwargs)
        oven_time = OvenTime.of(self.record)
        if self.advised_h and oven_time.in_oven:
            due_at = oven_time.reached_at(self.advised_h, oven_time.current_stays)
            context |= {
                "hours_so_far": oven_time.hours(self.record.next_cycle),
                "due_at": due_at,
                "due_now": due_at and due_at <= clock.now(),
            }
        return context

    def perform(self, **data: Any) -> HttpResponse:
        cycle_h, study = data["cycle_h"], self.record.study
        if cycle_h == self.record.cycle_h:
            return self.redirect_unchanged(f"Its cycles are {hours(cycle_h)} long", study)
        if cycle_h != self.advised_h:
            messages.warning(self.request, "The advice has changed meanwhile, so nothing is saved.")
            return redirect(self.request.path)
        saved = update_set(
            actor=self.actor, specimen_set=self.record, cycle_h=cycle_h, reason=REASON
        )
        return self.redirect_with_message(
            f"From cycle {saved.next_cycle} on, {saved.bench_name} has cycles of {hours(cycle_h)}.",
            study,
        )

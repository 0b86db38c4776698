"""The page that takes a paper log of past cycles at once."""

from functools import cached_property
from typing import Any

from django import forms
from django.core.exceptions import NON_FIELD_ERRORS
from django.db import transaction
from django.http import Http404, HttpResponse
from django.urls import reverse

from ageing.proof.models import Cycle
from ageing.proof.paper_log_form import PaperLogForm
from ageing.proof.results import CycleResults
from ageing.proof.services.cycles import CycleLogError, record_cycles
from ageing.studies.contradictions import Contradiction, contradictions
from ageing.studies.entries import closed_reason
from ageing.studies.models import SpecimenSet
from core.roles import Role
from core.views.base import RecordFormView
from endurance.wording import count

_COLUMN_OF = {"tested_at": "day", "hours": "hours", "failed": "failed", "note": "note"}


class PaperLogView(RecordFormView[SpecimenSet]):
    queryset = SpecimenSet.objects.select_related("study")
    template_name = "proof/paper_log.html"
    form_class = PaperLogForm
    role = Role.TECHNICIAN
    section = "studies"
    title = "Past cycles of {0.bench_name}"
    intro = (
        "One row for each cycle of a paper log. Empty hours are the planned ones, and the time of "
        "day can be left out. Either all rows are saved, or none."
    )

    def get_form_kwargs(self) -> dict[str, Any]:
        if Cycle not in self.record.study.method.observation_models:
            raise Http404
        return super().get_form_kwargs() | {"specimen_set": self.record, "try_out": self.try_out}

    @transaction.atomic
    def try_out(self, cycles: list[dict[str, Any]]) -> list[Contradiction]:
        """Record the cycles and take them back, as only the timeline tells whether they fit."""
        try:
            record_cycles(actor=self.actor, specimen_set=self.record, cycles=cycles)
        except CycleLogError:
            return []
        found = [x for x in contradictions(self.record.study) if x.specimen_set == self.record]
        transaction.set_rollback(True)
        return found

    def why_closed(self) -> str | None:
        survivors = CycleResults.of(self.record).survivors
        return closed_reason(self.record, specimens_left=bool(survivors))

    @cached_property
    def next_set(self) -> SpecimenSet | None:
        sets = list(self.record.study.sets.all())
        return next((each for each in sets[sets.index(self.record) + 1 :] if each.running), None)

    def form_valid(self, form: forms.BaseForm) -> HttpResponse:
        try:
            recorded = record_cycles(
                actor=self.actor, specimen_set=self.record, **form.cleaned_data
            )
        except CycleLogError as error:
            for name, problems in error.cause.update_error_dict({}).items():
                column = _COLUMN_OF.get(name, "day")
                form.add_error(f"{column}_{error.number}", problems)
            return self.form_invalid(form)
        if not (new := sum(created for _, created in recorded)):
            form.add_error(NON_FIELD_ERRORS, "These cycles are recorded already.")
            return self.form_invalid(form)
        goes_on = "next_set" in self.request.POST and self.next_set
        return self.redirect_with_message(
            f"Saved for {self.record.bench_name}: {count(new, 'cycle')}.",
            reverse("paper-log", args=[goes_on.pk]) if goes_on else self.record,
        )

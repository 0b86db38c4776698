"""The pages that record an oven's interruptions, and remove its readings."""

from typing import Any

from django.core.exceptions import ValidationError
from django.http import HttpResponse
from django.urls import reverse

from ageing.ovens.forms import InterruptionForm, NewInterruptionForm, RemovalForm
from ageing.ovens.models import Interruption, LogImport, Oven
from ageing.ovens.services import equipment, logs
from core import audit, clock
from core.forms.base import ReasonForm
from core.roles import Role
from core.views.base import RecordFormView
from core.views.editing import RecordUpdateView


class InterruptionCreateView(RecordFormView[Oven]):
    queryset = Oven.objects.all()
    form_class = NewInterruptionForm
    role = Role.TECHNICIAN
    section = "ovens"
    title = "Record an interruption of {}"
    intro = (
        "It can be over, still last, or be planned. Its time is taken off every cycle in the oven. "
        "A recorded cycle is corrected if its hours came from its times; typed hours stay."
    )

    def perform(self, **data: Any) -> HttpResponse:
        saved, corrected = equipment.record_interruption(actor=self.actor, oven=self.record, **data)
        # The oven's bench page offers to move its sets.
        to = reverse("scan-oven", args=[self.record.pk]) if saved.covers(clock.now()) else saved
        return self.redirect_with_message(" ".join(["The interruption is saved.", *corrected]), to)


class InterruptionUpdateView(RecordUpdateView[Interruption]):
    queryset = Interruption.objects.all()
    form_class = InterruptionForm
    role = Role.TECHNICIAN
    section = "ovens"
    title = "Correct an {}"

    def prefilled(self) -> dict[str, Any]:
        is_ending = "ended" in self.request.GET and self.record.ongoing
        return {"ended_at": clock.this_minute()} if is_ending else {}

    def perform(self, **data: Any) -> HttpResponse:
        entered = {name: data[name] for name in InterruptionForm.Meta.fields}
        if not audit.changed_values(self.record, entered):
            raise ValidationError("These are the values already recorded.")
        _, corrected = equipment.correct_interruption(
            actor=self.actor, interruption=self.record, **data
        )
        return self.redirect_with_message(
            " ".join(["The interruption is corrected.", *corrected]), self.record
        )


class LogRemoveView(RecordFormView[LogImport]):
    queryset = LogImport.objects.all()
    form_class = ReasonForm
    section = "ovens"
    title = "Remove the readings of {}"
    intro = "For a file of another oven, or in the wrong time zone. The history keeps a note."
    button = "Remove readings"

    def perform(self, **data: Any) -> HttpResponse:
        logs.remove_log(actor=self.actor, log=self.record, **data)
        return self.redirect_with_message(
            f"The readings of {self.record} are removed.", self.record
        )


class ReadingsRemoveView(RecordFormView[Oven]):
    queryset = Oven.objects.all()
    form_class = RemovalForm
    section = "ovens"
    title = "Remove readings of {}"
    intro = "For a sensor's glitch, and not for a true excursion. The history keeps a note."
    button = "Remove readings"

    def perform(self, **data: Any) -> HttpResponse:
        removed = logs.remove_readings(actor=self.actor, oven=self.record, **data)
        return self.redirect_with_message(f"Readings removed: {removed}.", self.record)

from typing import Any

from django import forms
from django.http import HttpResponse
from django.utils.text import capfirst

from ageing.studies.models import DamageReport, Specimen, SpecimenSet
from ageing.studies.services import specimens
from ageing.studies.views.stays import local_next
from core.forms.base import ReasonForm
from core.roles import Role
from core.views.base import RecordFormView


class _SpecimenActionView(RecordFormView[Specimen]):
    queryset = Specimen.objects.select_related("specimen_set")
    form_class = ReasonForm
    section = "studies"

    @property
    def name(self) -> str:
        return capfirst(self.record.bench_name)


class SpecimenWithdrawView(_SpecimenActionView):
    title = "Withdraw {0.bench_name}"
    intro = (
        "For a specimen that was dropped or damaged. It no longer counts towards the set's "
        "time to failure. If that can move the result, the study shows it as a deviation."
    )
    button = "Withdraw specimen"

    def perform(self, **data: Any) -> HttpResponse:
        if self.record.withdrawal_reason == data["reason"]:
            return self.redirect_unchanged(f"{self.name} is withdrawn", self.record)
        specimens.withdraw_specimen(actor=self.actor, specimen=self.record, **data)
        return self.redirect_with_message(f"{self.name} is withdrawn.", self.record)


class SpecimenReinstateView(_SpecimenActionView):
    title = "Reinstate {0.bench_name}"
    intro = "Undoes a withdrawal, provided that the specimen has missed no cycle."
    button = "Reinstate specimen"

    def perform(self, **data: Any) -> HttpResponse:
        if not self.record.withdrawn:
            return self.redirect_unchanged(f"{self.name} counts", self.record)
        specimens.reinstate_specimen(actor=self.actor, specimen=self.record, **data)
        return self.redirect_with_message(f"{self.name} counts again.", self.record)


class DamageForm(forms.Form):
    specimen = forms.ModelChoiceField(Specimen.objects.none(), empty_label="Choose one")
    description = forms.CharField(label="What happened", max_length=300)

    def __init__(self, *, specimen_set: SpecimenSet, **kwargs: Any) -> None:
        super().__init__(**kwargs)
        field: Any = self.fields["specimen"]
        field.queryset = specimen_set.specimens.filter(withdrawn_after_cycle=None)
        places = {
            position: f" · {mounting.holder}, place {place}"
            for mounting in specimen_set.mountings.select_related("holder")
            for position, place in zip(mounting.positions, mounting.places, strict=True)
        }
        field.label_from_instance = lambda x: f"Position {x.position}{places.get(x.position, '')}"


class DamageReportView(RecordFormView[SpecimenSet]):
    queryset = SpecimenSet.objects.select_related("study")
    form_class = DamageForm
    role = Role.TECHNICIAN
    section = "today"
    title = "Report a dropped specimen of {0.bench_name}"
    intro = (
        "For one that was dropped or damaged. An engineer decides whether it stays in the test. "
        "Until then, do not mark it as failed unless it fails its test."
    )
    button = "Report it"

    def get_form_kwargs(self) -> dict[str, Any]:
        return super().get_form_kwargs() | {"specimen_set": self.record}

    def perform(self, **data: Any) -> HttpResponse:
        report = specimens.report_damage(actor=self.actor, **data)
        name = capfirst(report.specimen.bench_name)
        message = f"{name} is reported, and waits on Today for an engineer."
        return self.redirect_with_message(message, local_next(self.request) or "today")


class DecisionForm(ReasonForm):
    decision = forms.ChoiceField(
        choices=DamageReport.Decision.choices, widget=forms.RadioSelect({"class": "choices"})
    )
    field_order = ["decision", "reason"]


class DamageDecisionView(RecordFormView[DamageReport]):
    queryset = DamageReport.objects.select_related("specimen__specimen_set__study", "reported_by")
    form_class = DecisionForm
    template_name = "studies/damage_decision.html"
    section = "today"
    title = "Decide on {0.specimen.bench_name}"

    def get_initial(self) -> dict[str, Any]:
        return {"reason": self.record.description}

    def perform(self, **data: Any) -> HttpResponse:
        report = specimens.decide_damage(actor=self.actor, report=self.record, **data)
        name = capfirst(report.specimen.bench_name)
        return self.redirect_with_message(f"{name} is {report.decision}.", "today")

from typing import Any

from django import forms
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, render
from django.utils.text import capfirst

from ageing.studies.models import SpecimenSet, Study
from ageing.studies.oven_time import OvenTime
from ageing.studies.services import sets
from ageing.studies.set_forms import (
    NewSetForm,
    OptionalReasonForm,
    ResumeForm,
    SetForm,
    TemperatureForm,
)
from ageing.studies.views.stays import loaded_text
from core.forms.base import ReasonForm
from core.views.base import BaseView, RecordFormView
from core.views.editing import RecordUpdateView
from endurance.wording import hours


class SetCreateView(RecordFormView[Study]):
    queryset = Study.objects.prefetch_related("sets__oven", "sets__mountings__holder")
    form_class = NewSetForm
    section = "studies"
    title = "Add a set"

    def get_template_names(self) -> list[str]:
        return [self.record.method.set_form_template]

    def get_form_kwargs(self) -> dict[str, Any]:
        return super().get_form_kwargs() | {"study": self.record}

    def get_initial(self) -> dict[str, Any]:
        return self.request.GET.dict() | {"holders": self.request.GET.getlist("holders")}

    def get_context_data(self, **kwargs: Any) -> dict[str, Any]:
        return super().get_context_data(**kwargs) | self.record.method.set_form_context(self.record)

    def perform(self, **data: Any) -> HttpResponse:
        added = sets.create_set(actor=self.actor, study=self.record, **data)
        cycles = f", with cycles of {hours(added.cycle_h)}" if added.cycle_h else ""
        return self.redirect_with_message(
            f"The {added} set is added{cycles}.",
            self.request.path if "another" in self.request.POST else self.record,
        )


class CycleProposalHintView(BaseView):
    """The line under the cycle length, which follows the temperature as it is typed."""

    def get(self, request: HttpRequest, pk: int) -> HttpResponse:
        study = get_object_or_404(Study.objects.with_line(), pk=pk)
        form = TemperatureForm(request.GET)
        proposal = None
        if form.is_valid():
            proposal = study.cycle_proposal(form.cleaned_data["temperature_c"])
        return render(request, "studies/_proposal.html", {"proposal": proposal, "study": study})


class _SetActionView(RecordFormView[SpecimenSet]):
    queryset = SpecimenSet.objects.select_related("study")
    section = "studies"

    @property
    def name(self) -> str:
        return capfirst(self.record.bench_name)


class SetUpdateView(_SetActionView, RecordUpdateView[SpecimenSet]):
    form_class = SetForm
    title = "Edit the {} set"

    def get_form_kwargs(self) -> dict[str, Any]:
        return super().get_form_kwargs() | {"study": self.record.study}

    def perform(self, **data: Any) -> HttpResponse:
        saved = sets.update_set(actor=self.actor, specimen_set=self.record, **data)
        return self.redirect_with_message(f"The {saved} set is saved.", saved)


class SetStopView(_SetActionView):
    form_class = OptionalReasonForm
    title = "Stop {0.bench_name}"
    intro = "This frees its holder and oven. Its results still count, and it can be resumed."
    button = "Stop set"

    def perform(self, **data: Any) -> HttpResponse:
        if not self.record.running:
            return self.redirect_unchanged(f"{self.name} is stopped", self.record.study)
        sets.stop_set(actor=self.actor, specimen_set=self.record, **data)
        return self.redirect_with_message(f"{self.name} is stopped.", self.record.study)


class SetResumeView(_SetActionView):
    title = "Resume {0.bench_name}"
    intro = "It takes up its holder and oven again. If they are in use, edit the set first."
    button = "Resume set"

    def get_form_class(self) -> type[forms.Form]:
        return ResumeForm if OvenTime.of(self.record).was_stopped_in_oven else OptionalReasonForm

    def perform(self, *, by_mistake: bool = False, **data: Any) -> HttpResponse:
        if self.record.running:
            return self.redirect_unchanged(f"{self.name} is running", self.record)
        service = sets.undo_stop if by_mistake else sets.resume_set
        resumed = service(actor=self.actor, specimen_set=self.record, **data)
        message = f"{self.name} is running again."
        if (oven_time := OvenTime.of(resumed)).in_oven:
            message += f" It {loaded_text(oven_time)}"
        return self.redirect_with_message(message, resumed)


class SetExcludeView(_SetActionView):
    form_class = ReasonForm
    title = "Exclude {0.bench_name}"
    intro = (
        "The set stops and leaves the calculation; its records stay. The report lists it, with "
        "the reason. Only the hottest set of a non-linear study can go without a deviation."
    )
    button = "Exclude set"

    def perform(self, **data: Any) -> HttpResponse:
        if self.record.exclusion_reason == data["reason"]:
            return self.redirect_unchanged(f"{self.name} is excluded", self.record.study)
        sets.exclude_set(actor=self.actor, specimen_set=self.record, **data)
        return self.redirect_with_message(f"{self.name} is excluded.", self.record.study)


class SetIncludeView(_SetActionView):
    form_class = ReasonForm
    title = "Include {0.bench_name} again"
    intro = "Its results count again. It stays stopped until you resume it."
    button = "Include set"

    def perform(self, **data: Any) -> HttpResponse:
        if not self.record.exclusion_reason:
            return self.redirect_unchanged(f"{self.name} counts", self.record)
        sets.include_set(actor=self.actor, specimen_set=self.record, **data)
        return self.redirect_with_message(f"{self.name} counts again.", self.record)


class SetRemoveView(_SetActionView):
    title = "Remove the {} set"
    intro = "For a set that was added by mistake and has no results. The history keeps a note."
    button = "Remove set"

    def get_form_class(self) -> type[forms.Form]:
        return ReasonForm if self.record.study.is_under_way else OptionalReasonForm

    def perform(self, **data: Any) -> HttpResponse:
        sets.remove_set(actor=self.actor, specimen_set=self.record, **data)
        return self.redirect_with_message(f"The {self.record} set is removed.", self.record.study)

from collections.abc import Callable, Iterator
from datetime import timedelta
from typing import Any

from django.contrib import messages
from django.core.exceptions import ValidationError
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect
from django.urls import reverse
from django.utils.html import format_html
from django.utils.http import url_has_allowed_host_and_scheme

from ageing.studies.models import SpecimenSet, Stay
from ageing.studies.oven_time import OvenTime
from ageing.studies.services import stays
from core import clock
from core.forms.base import ReasonField, RecordForm
from core.forms.warnings import ConfirmWarningsForm, FieldWarning
from core.roles import Role
from core.views.base import BaseView
from core.views.editing import RecordUpdateView
from endurance.wording import hours


class _OneTapView(BaseView):
    """A button that acts at once, and goes back to the page that it was on."""

    role = Role.TECHNICIAN
    service: Callable[..., Stay]

    def outcome(self, oven_time: OvenTime) -> str:
        raise NotImplementedError

    def post(self, request: HttpRequest, pk: int) -> HttpResponse:
        specimen_set = get_object_or_404(SpecimenSet, pk=pk)
        cycle = request.POST.get("cycle", "")
        try:
            stay = self.service(
                actor=self.actor,
                specimen_set=specimen_set,
                cycle=int(cycle[:4]) if cycle.isdecimal() else None,
            )
        except ValidationError as error:
            messages.error(request, " ".join(["Nothing was saved.", *error.messages]))
        else:
            name = f"{specimen_set.holder or 'The set'} at {specimen_set}"
            url = reverse("stay-edit", args=[stay.pk])
            outcome = self.outcome(OvenTime.of(specimen_set))
            messages.success(
                request, format_html('{} {} <a href="{}">Correct or undo</a>', name, outcome, url)
            )
        next_url = request.POST.get("next", "")
        is_local = next_url.startswith("/") and url_has_allowed_host_and_scheme(next_url, None)
        return redirect(next_url if is_local else specimen_set)

    def get(self, request: HttpRequest, pk: int) -> HttpResponse:
        """Ask for the tap again, as a sign-in in between has turned its POST into a GET."""
        specimen_set = get_object_or_404(SpecimenSet, pk=pk)
        messages.warning(request, "That tap was not saved. Please repeat it.")
        return redirect("set-next", specimen_set.pk)


class SetLoadView(_OneTapView):
    service = staticmethod(stays.load)

    def outcome(self, oven_time: OvenTime) -> str:
        due_at = oven_time.due_at
        return f"is in the oven, until {clock.text(due_at)}." if due_at else "is in the oven."


class SetUnloadView(_OneTapView):
    service = staticmethod(stays.unload)

    def outcome(self, oven_time: OvenTime) -> str:
        specimen_set = oven_time.specimen_set
        return (
            f"is out, after {hours(oven_time.hours(specimen_set.next_cycle) or 0)} of the planned "
            f"{hours(specimen_set.planned_h)}."
        )


class StayForm(ConfirmWarningsForm, RecordForm[Stay]):
    reason = ReasonField()

    class Meta(RecordForm.Meta):
        model = Stay
        fields = ["loaded_at", "unloaded_at", "cancelled"]
        help_texts = {"unloaded_at": "Empty while the set is still in the oven."}
        labels = {"cancelled": "It did not go in"}

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.fields["reason"].required = self.instance.is_recorded

    def get_warnings(self, data: dict[str, Any]) -> Iterator[FieldWarning]:
        for name in ("loaded_at", "unloaded_at"):
            old = self.initial[name]
            if old and data[name] and abs(data[name] - old) > timedelta(days=7):
                yield name, f"That is over a week from {clock.text(old)}."


class StayUpdateView(RecordUpdateView[Stay]):
    queryset = Stay.objects.select_related("specimen_set")
    form_class = StayForm
    role = Role.TECHNICIAN
    section = "today"
    title = "Correct {}"
    intro = "If the cycle is recorded with the hours of these times, it is corrected with them."

    def perform(self, **data: Any) -> HttpResponse:
        stay, corrected = stays.correct_stay(actor=self.actor, stay=self.record, **data)
        outcome = "That loading is undone." if stay.cancelled else "The times are corrected."
        return self.redirect_with_message(
            " ".join([outcome, *corrected]), stay if stay.is_recorded else "today"
        )

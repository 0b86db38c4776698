from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from datetime import UTC, datetime, timedelta
from typing import Any

from django.contrib import messages
from django.core.exceptions import ValidationError
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect
from django.urls import reverse
from django.utils import timezone
from django.utils.html import format_html
from django.utils.http import url_has_allowed_host_and_scheme
from django.utils.text import capfirst

from ageing.ovens.loading import loading_warnings
from ageing.studies.models import SpecimenSet, Stay
from ageing.studies.oven_time import OvenTime
from ageing.studies.services import taps
from core import audit, clock
from core.forms.base import ReasonField, RecordForm
from core.forms.warnings import ConfirmWarningsForm, FieldWarning
from core.roles import Role
from core.views.base import BaseView
from core.views.editing import RecordUpdateView
from endurance.wording import count, hours


def local_next(request: HttpRequest) -> str:
    """Return the page that a form asks to go on to, if that is one of this site."""
    url = request.POST.get("next") or request.GET.get("next", "")
    return url if url.startswith("/") and url_has_allowed_host_and_scheme(url, None) else ""


def time_in_query(request: HttpRequest, name: str) -> datetime | None:
    """Return a time that the page before has proposed."""
    with suppress(ValueError, OverflowError):
        return timezone.localtime(datetime.fromisoformat(request.GET.get(name, "")).astimezone(UTC))
    return None


def loading_url(
    oven_id: int | None, set_ids: Sequence[int | str], next_url: str, at: datetime | None = None
) -> str:
    """Return the page that loads an oven, with these sets ticked and this time proposed."""
    query = {"set": set_ids, "next": next_url} | ({"at": at.isoformat()} if at else {})
    return reverse("oven-load", args=[oven_id], query=query)


def loading_question_url(specimen_set: SpecimenSet, next_url: str) -> str | None:
    """Return the page that asks first, if something speaks against loading the set's oven."""
    if not any(loading_warnings(specimen_set.oven)):
        return None
    return loading_url(specimen_set.oven_id, [specimen_set.pk], next_url)


def loaded_text(oven_time: OvenTime) -> str:
    due_at = oven_time.due_at
    if due_at and due_at < clock.now():
        return f"is in the oven, and overdue since {clock.text(due_at)}."
    return f"is in the oven, until {clock.text(due_at)}." if due_at else "is in the oven."


def with_correction_link(text: str, stay: Stay) -> str:
    url = reverse("stay-edit", args=[stay.pk])
    return format_html('{} <a href="{}">Correct or undo</a>', text, url)


class _OneTapView(BaseView):
    """A button that acts at once, and goes back to the page that it was on."""

    role = Role.TECHNICIAN
    service: Callable[..., taps.Tap]

    def outcome(self, specimen_set: SpecimenSet) -> str:
        raise NotImplementedError

    def present_state(self, stay: Stay) -> str:
        raise NotImplementedError

    def question_url(self, specimen_set: SpecimenSet) -> str | None:
        return None

    def post(self, request: HttpRequest, pk: int) -> HttpResponse:
        specimen_set = get_object_or_404(SpecimenSet, pk=pk)
        if url := self.question_url(specimen_set):
            return redirect(url)
        cycle = request.POST.get("cycle", "")
        try:
            tap = self.service(
                actor=self.actor,
                specimen_set=specimen_set,
                cycle=int(cycle[:4]) if cycle.isdecimal() else None,
            )
        except ValidationError as error:
            messages.error(request, " ".join(["Nothing was saved.", *error.messages]))
        else:
            self.report(tap)
        return redirect(local_next(request) or specimen_set)

    def report(self, tap: taps.Tap) -> None:
        specimen_set = tap.stay.specimen_set
        text = self.outcome(specimen_set) if tap.changed else self.present_state(tap.stay)
        if others := len(tap.changed[1:]):
            text += f" The same goes for {count(others, 'other set')} on its holder."
        message = with_correction_link(f"{capfirst(specimen_set.bench_name)} {text}", tap.stay)
        level = messages.SUCCESS if tap.changed else messages.WARNING
        messages.add_message(self.request, level, message)

    def get(self, request: HttpRequest, pk: int) -> HttpResponse:
        """Ask for the tap again, as a sign-in in between has turned its POST into a GET."""
        specimen_set = get_object_or_404(SpecimenSet, pk=pk)
        messages.warning(request, "That tap was not saved. Please repeat it.")
        return redirect("set-next", specimen_set.pk)


class SetLoadView(_OneTapView):
    service = staticmethod(taps.load_set)

    def question_url(self, specimen_set: SpecimenSet) -> str | None:
        is_cycled = specimen_set.running and not specimen_set.study.method.why_no_oven_times
        if not is_cycled or OvenTime.of(specimen_set).open_stay:
            return None
        return loading_question_url(specimen_set, local_next(self.request))

    def outcome(self, specimen_set: SpecimenSet) -> str:
        return loaded_text(OvenTime.of(specimen_set))

    def present_state(self, stay: Stay) -> str:
        return f"has been in since {clock.text(stay.loaded_at)}, so nothing changed."


class SetUnloadView(_OneTapView):
    service = staticmethod(taps.unload_set)

    def outcome(self, specimen_set: SpecimenSet) -> str:
        so_far = hours(OvenTime.of(specimen_set).hours(specimen_set.next_cycle) or 0)
        return f"is out, after {so_far} of the planned {hours(specimen_set.planned_h)}."

    def present_state(self, stay: Stay) -> str:
        since = clock.text(stay.unloaded_at or stay.loaded_at)
        return f"has been out since {since}, so nothing changed."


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
    title = "Correct the times of cycle {0.cycle} of {0.specimen_set.bench_name}"
    intro = "If the cycle is recorded with the hours of these times, it is corrected with them."

    def cancel_url(self) -> str:
        return local_next(self.request) or super().cancel_url()

    def perform(self, **data: Any) -> HttpResponse:
        if not audit.changed_values(self.record, {x: data[x] for x in StayForm.Meta.fields}):
            raise ValidationError("These are the times already recorded.")
        stay, corrected = taps.correct_tap(actor=self.actor, stay=self.record, **data)
        name = stay.specimen_set.bench_name
        outcome = f"The times of {name} are corrected."
        if stay.cancelled:
            outcome = f"That loading of {name} is undone."
        to = local_next(self.request) or (stay if stay.is_recorded else "today")
        return self.redirect_with_message(" ".join([outcome, *corrected]), to)

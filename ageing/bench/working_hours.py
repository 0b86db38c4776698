"""The page on which a laboratory states its working hours and holidays."""

import re
from datetime import date, timedelta
from functools import cached_property
from itertools import groupby
from typing import Any

from django import forms
from django.core.exceptions import ValidationError
from django.http import HttpResponse
from django.urls import reverse

from ageing.bench.models import MOST_CLOSED_DAYS, WEEKDAYS, WorkingHours
from ageing.bench.pauses import recorded_pause_h
from ageing.bench.services import update_working_hours
from core import clock
from core.forms.base import RecordForm
from core.views.editing import RecordUpdateView

_TIME_INPUT = forms.TimeInput({"type": "time", "class": "short"}, format="%H:%M")


class ClosedDaysField(forms.Field):
    widget = forms.Textarea({"rows": 4})

    def to_python(self, value: Any) -> list[date]:
        days: list[date] = []
        for line in filter(None, map(str.strip, re.split(r"[\n,;]", value or ""))):
            first, _, last = line.partition(" to ")
            try:
                start, end = (
                    date.fromisoformat(first.strip()),
                    date.fromisoformat(last.strip() or first),
                )
            except ValueError:
                raise ValidationError(f"“{line[:40]}” is no date like 2026-12-24.") from None
            if not 0 <= (end - start).days < MOST_CLOSED_DAYS - len(days):
                raise ValidationError(f"“{line}” runs backwards, or makes too many days.")
            days += [start + timedelta(days=n) for n in range((end - start).days + 1)]
        return days

    def prepare_value(self, value: Any) -> Any:
        if not isinstance(value, list):
            return value
        runs = groupby(enumerate(value), lambda x: date.fromisoformat(x[1]).toordinal() - x[0])
        lists = ([day for _, day in run] for _, run in runs)
        return "\n".join(" to ".join(dict.fromkeys((run[0], run[-1]))) for run in lists)


class WorkingHoursForm(RecordForm[WorkingHours]):
    weekdays = forms.TypedMultipleChoiceField(
        label="Working days",
        choices=WEEKDAYS,
        coerce=int,
        widget=forms.CheckboxSelectMultiple({"class": "choices across"}),
    )
    closed_days = ClosedDaysField(
        label="Other closed days",
        required=False,
        help_text="One to a line, such as 2026-05-15, or 2026-12-24 to 2027-01-01.",
    )

    class Meta(RecordForm.Meta):
        model = WorkingHours
        fields = ["weekdays", "opens_at", "closes_at", "holiday_region", "pause_h"]
        widgets = {"opens_at": _TIME_INPUT, "closes_at": _TIME_INPUT}

    def __init__(self, **kwargs: Any) -> None:
        super().__init__(**kwargs)
        self.initial["closed_days"] = self.instance.closed_days
        for name in ("opens_at", "closes_at"):
            self.initial[name] = f"{self.initial[name]:%H:%M}"


class WorkingHoursView(RecordUpdateView[WorkingHours]):
    template_name = "bench/working_hours.html"
    form_class = WorkingHoursForm
    section = "working_hours"
    title = "Working hours"
    intro = (
        "Today marks each unloading that falls outside them, and names the nearest working time. "
        "The forecast’s dates follow them too."
    )

    @cached_property
    def record(self) -> WorkingHours:
        return WorkingHours.get()

    def cancel_url(self) -> str:
        return reverse("today")

    def recorded_pause_h(self) -> float | None:
        return recorded_pause_h()

    def coming_holidays(self) -> list[tuple[date, str]]:
        holidays = self.record.public_holidays()
        days = (clock.today() + timedelta(days=n) for n in range(365))
        return [(day, name) for day in days if (name := holidays.get(day))]

    def perform(self, **data: Any) -> HttpResponse:
        update_working_hours(actor=self.actor, **data)
        return self.redirect_with_message("The working hours are saved.", "working-hours")

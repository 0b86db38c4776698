"""Asking once about a value that looks like a slip. Saving the same again confirms it."""

from collections.abc import Iterable, Iterator
from copy import copy
from datetime import datetime, timedelta
from typing import Any

from django import forms

from core import clock
from endurance.wording import count, hours, number

FieldWarning = tuple[str, str]
"""A field's name, and what is odd about its value."""

UNUSUAL_HOURS_RATIO = 3
LONG_AGO = timedelta(days=7)


class ConfirmWarningsForm(forms.Form):
    confirmed = forms.CharField(required=False, widget=forms.HiddenInput)

    def get_warnings(self, data: dict[str, Any]) -> Iterable[FieldWarning]:
        return ()

    def is_valid(self) -> bool:
        if not super().is_valid():
            return False
        confirmed = self.cleaned_data.pop("confirmed", "")
        warnings = list(self.get_warnings(self.cleaned_data))
        if warnings and confirmed != (fingerprint := repr(warnings)):
            # A copy keeps every value of a field that has several, such as ticked sets.
            data: Any = copy(self.data)
            data["confirmed"] = fingerprint
            self.data = data
            for name, warning in warnings:
                self.add_error(name, f"{warning} Correct it, or save again if it is right.")
        return not self.errors


def differs_by_ratio(value: float, usual: float, ratio: float) -> bool:
    return bool(usual) and not 1 / ratio <= value / usual <= ratio


def unusual_hours_warnings(
    name: str, entered_h: float, planned_h: float, last_h: float | None
) -> Iterator[FieldWarning]:
    usual_h = [each for each in (planned_h, last_h) if each]
    if all(differs_by_ratio(entered_h, each, UNUSUAL_HOURS_RATIO) for each in usual_h):
        entered = number(entered_h, 4)
        yield name, f"A cycle of {entered} h is far from the planned {hours(planned_h)}."


def long_period_warnings(
    name: str, length: timedelta, usual_max: timedelta
) -> Iterator[FieldWarning]:
    if length > usual_max:
        yield name, f"That makes {count(round(length / timedelta(days=1), 1), 'day')}."


def long_ago_warnings(name: str, moment: datetime | None) -> Iterator[FieldWarning]:
    if moment and clock.now() - moment > LONG_AGO:
        yield name, f"{clock.text(moment)} is over a week ago."

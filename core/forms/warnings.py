"""Asking once about a value that looks like a slip. Saving the same again confirms it."""

from collections.abc import Iterable, Iterator
from datetime import timedelta
from typing import Any

from django import forms

from endurance.wording import count, hours, number

Doubt = tuple[str, str]
"""A field's name, and what is odd about its value."""

SURPRISING_HOURS = 3


class DoubtingForm(forms.Form):
    confirmed = forms.CharField(required=False, widget=forms.HiddenInput)

    def doubts(self, data: dict[str, Any]) -> Iterable[Doubt]:
        return ()

    def is_valid(self) -> bool:
        if not super().is_valid():
            return False
        confirmed, doubts = (
            self.cleaned_data.pop("confirmed", ""),
            list(self.doubts(self.cleaned_data)),
        )
        if doubts and confirmed != (asked := repr(doubts)):
            self.data = {**dict(self.data.items()), "confirmed": asked}
            for name, oddity in doubts:
                self.add_error(name, f"{oddity} Correct it, or save again if it is right.")
        return not self.errors


def is_far(value: float, usual: float, ratio: float) -> bool:
    return bool(usual) and not 1 / ratio <= value / usual <= ratio


def doubt_hours(
    name: str, entered_h: float, planned_h: float, last_h: float | None
) -> Iterator[Doubt]:
    if all(is_far(entered_h, usual, SURPRISING_HOURS) for usual in (planned_h, last_h) if usual):
        yield (
            name,
            f"A cycle of {number(entered_h, 4)} h is far from the planned {hours(planned_h)}.",
        )


def doubt_length(name: str, length: timedelta, usual_most: timedelta) -> Iterator[Doubt]:
    if length > usual_most:
        yield name, f"That makes {count(round(length / timedelta(days=1), 1), 'day')}."

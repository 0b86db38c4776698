"""The form whose table takes a paper log of past cycles at once."""

from collections.abc import Callable, Iterable, Iterator
from datetime import UTC, datetime, time, timedelta
from itertools import pairwise
from typing import Any

from django import forms
from django.core.exceptions import ValidationError
from django.utils import timezone

from ageing.ovens.models import ProofTester
from ageing.studies.contradictions import Contradiction
from ageing.studies.models import SpecimenSet
from ageing.studies.positions import FailedPositionsField
from core.forms.base import NumberField
from core.forms.warnings import ConfirmWarningsForm, FieldWarning, unusual_hours_warnings
from core.validators import Within
from endurance.wording import count, hours, number

ROWS = 12
_WEEKEND = timedelta(days=3)
_COLUMNS = ("day", "time", "hours", "failed", "note")

TryOut = Callable[[list[dict[str, Any]]], Iterable[Contradiction]]


class PaperLogForm(ConfirmWarningsForm):
    first = forms.IntegerField(min_value=1, max_value=30_000, widget=forms.HiddenInput)
    tester = forms.ModelChoiceField(
        ProofTester.objects.filter(retired=False),
        label="Proof tester",
        required=False,
        empty_label="Not stated",
    )

    def __init__(self, *, specimen_set: SpecimenSet, try_out: TryOut, **kwargs: Any) -> None:
        super().__init__(**kwargs)
        self.specimen_set = specimen_set
        self.try_out = try_out
        # The rows keep the numbers that they had when the page was opened.
        typed = str(self.data.get("first", ""))
        first = int(typed[:5]) if typed.isdecimal() else specimen_set.next_cycle
        self.initial["first"] = first
        self.numbers = range(first, first + ROWS)
        for n in self.numbers:
            self.fields |= {f"{name}_{n}": field for name, field in self._row_fields(n).items()}

    def _row_fields(self, n: int) -> dict[str, forms.Field]:
        fields: dict[str, forms.Field] = {
            "day": forms.DateField(
                label=f"Day of test {n}", widget=forms.DateInput({"type": "date"})
            ),
            "time": forms.TimeField(
                label=f"Time of test {n}", widget=forms.TimeInput({"type": "time"})
            ),
            "hours": NumberField(label=f"Hours of cycle {n}", validators=[Within("CYCLE_HOURS")]),
            "failed": FailedPositionsField(label=f"Failed in cycle {n}"),
            "note": forms.CharField(label=f"Note on cycle {n}", max_length=1000),
        }
        fields["hours"].widget.attrs["placeholder"] = number(self.specimen_set.planned_h)
        fields["failed"].widget.attrs["placeholder"] = ""
        for field in fields.values():
            field.required = False
        return fields

    def rows(self) -> list[tuple[int, list[forms.BoundField]]]:
        return [(n, [self[f"{name}_{n}"] for name in _COLUMNS]) for n in self.numbers]

    def clean(self) -> dict[str, Any]:
        data = self.cleaned_data
        if self.errors:
            return data
        filled = [n for n in self.numbers if any(data[f"{name}_{n}"] for name in _COLUMNS)]
        if not filled:
            raise ValidationError("Fill in a row for each cycle, with at least its day or hours.")
        for n in self.numbers[: filled[-1] - self.numbers[0]]:
            if n not in filled:
                self.add_error(
                    f"day_{n}", "Give this cycle’s day or hours, as a later one follows."
                )
        cycles = [self._cycle(n) | {"tester": data["tester"]} for n in filled]
        return {"cycles": cycles, "confirmed": data["confirmed"]}

    def _cycle(self, n: int) -> dict[str, Any]:
        day, at, entered_h, failed, note = (self.cleaned_data[f"{x}_{n}"] for x in _COLUMNS)
        values = {"number": n, "failed": failed, "note": note}
        values["hours"] = entered_h or self.specimen_set.planned_h
        if day and 1 < day.year < 9999:
            local = timezone.make_aware(datetime.combine(day, time(12) if at is None else at))
            values |= {"tested_at": local.astimezone(UTC), "test_time_unknown": at is None}
        elif day or at is not None:
            self.add_error(f"day_{n}", "Give the day of this test.")
        return values

    def get_warnings(self, data: dict[str, Any]) -> Iterator[FieldWarning]:
        last_h = None
        for each in data["cycles"]:
            name, planned_h = f"hours_{each['number']}", self.specimen_set.planned_h
            yield from unusual_hours_warnings(name, each["hours"], planned_h, last_h)
            last_h = each["hours"]
        yield from self._gap_warnings(data["cycles"])
        for found in self.try_out(data["cycles"]):
            if found.number in self.numbers:
                possible = hours(round(found.possible_h))
                verb = "allow at most" if found.possible_h < found.entered_h else "give"
                yield f"hours_{found.number}", f"The dates and times {verb} {possible}."

    def _gap_warnings(self, cycles: list[dict[str, Any]]) -> Iterator[FieldWarning]:
        """Ask about planned hours that are taken for granted between tests far further apart."""
        for before, each in pairwise(cycles):
            name = f"hours_{each['number']}"
            if "tested_at" in before and "tested_at" in each and not self.data.get(name):
                gap = each["tested_at"] - before["tested_at"]
                if gap > timedelta(hours=1.5 * each["hours"]) + _WEEKEND:
                    days = count(round(gap / timedelta(days=1)), "day")
                    yield name, f"The planned {hours(each['hours'])} is little for {days}."

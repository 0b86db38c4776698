from collections.abc import Iterator
from datetime import date, timedelta
from typing import Any

from django import forms

from ageing.ovens.models import Calibration, Interruption, Oven, ProofTester
from core import clock
from core.forms.base import ReasonField, RecordForm
from core.forms.datetimes import LocalDateTimeField
from core.forms.warnings import ConfirmWarningsForm, FieldWarning, long_period_warnings

_DATE_INPUT = forms.DateInput({"type": "date"}, format="%Y-%m-%d")


class OvenForm(RecordForm[Oven]):
    class Meta(RecordForm.Meta):
        model = Oven
        fields = ["code", "min_temperature_c", "max_temperature_c", "notes"]


class NewOvenForm(OvenForm):
    class Meta(OvenForm.Meta):
        help_texts = {"code": "One code, or a range such as OV1 to OV6."}


class TesterForm(RecordForm[ProofTester]):
    class Meta(RecordForm.Meta):
        model = ProofTester
        fields = ["code", "notes"]


class NewCalibrationForm(ConfirmWarningsForm, RecordForm[Calibration]):
    class Meta(RecordForm.Meta):
        model = Calibration
        fields = ["calibrated_on", "due_on", "certificate"]

    def get_warnings(self, data: dict[str, Any]) -> Iterator[FieldWarning]:
        return long_period_warnings(
            "due_on", data["due_on"] - data["calibrated_on"], timedelta(days=1100)
        )


class CalibrationForm(NewCalibrationForm):
    reason = ReasonField()


class NewInterruptionForm(ConfirmWarningsForm, RecordForm[Interruption]):
    class Meta(RecordForm.Meta):
        model = Interruption
        fields = ["started_at", "ended_at", "cause"]

    def get_warnings(self, data: dict[str, Any]) -> Iterator[FieldWarning]:
        length = (data["ended_at"] or clock.this_minute()) - data["started_at"]
        # One that has stood on Today as lasting is known to be long.
        if not (self.instance.pk and self.initial["ended_at"] is None):
            yield from long_period_warnings("ended_at", length, timedelta(days=1))
        if "started_at" in self.changed_data and data["started_at"] > clock.now():
            yield "started_at", "That is in the future, so it is kept as a plan."


class InterruptionForm(NewInterruptionForm):
    reason = ReasonField(required=False, help_text="Needed, unless you only add when it ended.")

    class Meta(NewInterruptionForm.Meta):
        fields = [*NewInterruptionForm.Meta.fields, "cancelled"]


class RemovalForm(forms.Form):
    since = LocalDateTimeField(label="From")
    until = LocalDateTimeField(help_text="Up to, and not including.")
    reason = ReasonField()


class PeriodForm(forms.Form):
    first = forms.DateField(label="From", widget=_DATE_INPUT)
    last = forms.DateField(label="To", widget=_DATE_INPUT)

    def clean(self) -> dict[str, Any]:
        data = self.cleaned_data
        earliest = date(1970, 1, 2)
        latest = date(3000, 1, 1)
        if len(data) == 2 and not earliest <= data["first"] <= data["last"] < latest:
            raise forms.ValidationError("Give two dates, the earlier one first.")
        return data

from django import forms

from accounts.base.forms import ReasonField, RecordForm
from ageing.ovens.models import Calibration, Interruption, Oven, ProofTester


class OvenForm(RecordForm[Oven]):
    class Meta(RecordForm.Meta):
        model = Oven
        fields = ["code", "min_temperature_c", "max_temperature_c", "notes", "retired"]


class TesterForm(RecordForm[ProofTester]):
    class Meta(RecordForm.Meta):
        model = ProofTester
        fields = ["code", "notes", "retired"]


class NewCalibrationForm(RecordForm[Calibration]):
    class Meta(RecordForm.Meta):
        model = Calibration
        fields = ["calibrated_on", "due_on", "certificate"]


class CalibrationForm(NewCalibrationForm):
    reason = ReasonField()


class NewInterruptionForm(RecordForm[Interruption]):
    class Meta(RecordForm.Meta):
        model = Interruption
        fields = ["started_at", "ended_at", "cause"]


class InterruptionForm(NewInterruptionForm):
    reason = ReasonField()

    class Meta(NewInterruptionForm.Meta):
        fields = [*NewInterruptionForm.Meta.fields, "cancelled"]


class LogForm(forms.Form):
    file = forms.FileField(help_text="With a column of times and one of temperatures, up to 50 MB.")
    time_zone = forms.CharField(
        max_length=60,
        required=False,
        help_text="If the logger's differs: such as UTC, or Etc/GMT-1 for UTC+1 all year.",
    )

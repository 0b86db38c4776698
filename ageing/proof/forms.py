from collections.abc import Sequence
from typing import Any

from django import forms

from accounts.base.forms import ReasonField, RecordForm
from ageing.proof.models import Cycle
from ageing.proof.positions import parse_positions
from ageing.proof.services.cycles import ENTRY_FIELDS
from endurance.wording import hours, number

SURPRISING_RATIO = 3


class PositionsField(forms.Field):
    widget = forms.TextInput({"autocomplete": "off", "placeholder": "None", "maxlength": 2000})

    def to_python(self, value: Any) -> list[int]:
        return parse_positions(value or "")

    def prepare_value(self, value: Any) -> Any:
        return " ".join(map(str, value)) if isinstance(value, list) else value


class _EntryForm(RecordForm[Cycle]):
    failed = PositionsField(
        label="Failed positions",
        required=False,
        help_text="Tap them in the holder, or type them like 3 7 12-14.",
    )


class CycleForm(_EntryForm):
    confirmed_hours = forms.CharField(required=False, widget=forms.HiddenInput)

    class Meta(RecordForm.Meta):
        model = Cycle
        fields = ["number", *ENTRY_FIELDS]

    def __init__(self, *, usual_hours: Sequence[float], **kwargs: Any) -> None:
        super().__init__(**kwargs)
        self.usual_hours = usual_hours

    def question_surprising_hours(self) -> None:
        """Ask once about hours that look like a slipped digit. Saving again confirms them."""
        entered = self.cleaned_data["hours"]
        ratios = (max(entered / usual, usual / entered) for usual in self.usual_hours)
        if min(ratios) > SURPRISING_RATIO and self.data.get("confirmed_hours") != repr(entered):
            self.data = {**dict(self.data.items()), "confirmed_hours": repr(entered)}
            self.add_error(
                "hours",
                f"{number(entered, 4)} h is far from the planned {hours(self.usual_hours[0])}. "
                "Correct it, or save again if it is right.",
            )


class CorrectionForm(_EntryForm):
    reason = ReasonField(label="Reason for the correction", help_text="")

    class Meta(RecordForm.Meta):
        model = Cycle
        fields = ENTRY_FIELDS

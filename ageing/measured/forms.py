import re
import statistics
from collections.abc import Iterator, Mapping, Sequence
from typing import Any

from django import forms

from ageing.measured.models import Measurement, outcome
from ageing.studies.clocking import Clocking
from core.forms.base import NumberField, ReasonField, RecordForm
from core.forms.warnings import Doubt, DoubtingForm, doubt_hours, is_far
from core.validators import Within
from endurance.wording import figure, hours, series

SURPRISING_VALUE = 5
_VALUE_INPUT = {"inputmode": "decimal", "autocomplete": "off", "enterkeyhint": "next"}


def _odd_ones(values: Sequence[float]) -> list[float]:
    usual = statistics.median(values) if len(values) >= 3 else 0
    return [value for value in values if is_far(value, usual, SURPRISING_VALUE)]


class _ValueField(NumberField):
    def to_python(self, value: Any) -> float | None:
        # "189 187" is far likelier two values than one with a gap for its thousands.
        if len(str(value or "").split()) > 1:
            raise forms.ValidationError("Enter one value, without spaces.")
        return super().to_python(value)


class _GridForm(RecordForm[Measurement]):
    """Has a field for each position. Its cleaned data holds them as `readings`."""

    def __init__(
        self, *, positions: Sequence[int], earlier: Mapping[int, float], **kwargs: Any
    ) -> None:
        super().__init__(**kwargs)
        self.positions, self.earlier = positions, earlier
        for position in positions:
            self.fields[f"value_{position}"] = _ValueField(
                label=f"Specimen {position}",
                required=False,
                validators=[Within("READING")],
                widget=forms.TextInput(_VALUE_INPUT),
                help_text=f"was {figure(earlier[position])}" if position in earlier else "",
            )

    def cells(self) -> list[forms.BoundField]:
        return [self[f"value_{position}"] for position in self.positions]

    def clean(self) -> dict[str, Any]:
        data = self.cleaned_data
        typed = {position: data.pop(f"value_{position}", None) for position in self.positions}
        data["readings"] = {at: value for at, value in typed.items() if value is not None}
        return data


class MeasurementForm(DoubtingForm, _GridForm):
    class Meta(RecordForm.Meta):
        model = Measurement
        fields = ["number", "time_h", "note"]

    def __init__(self, *, clocking: Clocking, so_far_h: float, **kwargs: Any) -> None:
        super().__init__(**kwargs)
        self.clocking, self.so_far_h = clocking, so_far_h

    def doubts(self, data: dict[str, Any]) -> Iterator[Doubt]:
        # Ageing times may grow geometrically, so the time so far is a usual length too.
        if (cycle_h := data["time_h"] - self.so_far_h) > 0:
            aged = self.clocking.specimen_set
            if data["number"] == aged.next_cycle and (oddity := self.clocking.doubt(cycle_h)):
                yield "time_h", f"This cycle would have {hours(cycle_h)}. {oddity}"
            yield from doubt_hours("time_h", cycle_h, aged.planned_h, self.so_far_h)
        odd = _odd_ones(list(data["readings"].values()))
        for position, value in data["readings"].items():
            if is_far(value, self.earlier.get(position, 0), SURPRISING_VALUE):
                yield f"value_{position}", "This is far from the last value."
            elif value in odd:
                yield f"value_{position}", "This is far from the others."


class CorrectionForm(_GridForm):
    reason = ReasonField(label="Reason for the correction", help_text="")

    class Meta(RecordForm.Meta):
        model = Measurement
        fields = ["time_h", "note"]


class ValuesField(forms.Field):
    widget = forms.Textarea({"rows": 6, "inputmode": "text"})

    def to_python(self, value: Any) -> list[float | None]:
        # A comma before a space parts two values; inside a value it is the decimal mark.
        parts = re.split(r",?(?:[\s;]+|$)", value or "")
        return [NumberField().to_python(part) for part in parts if part]

    def prepare_value(self, value: Any) -> Any:
        if not isinstance(value, list):
            return value
        return " ".join(NumberField().prepare_value(float(each)) for each in value)


class UnagedForm(DoubtingForm):
    values = ValuesField(
        label="Unaged values",
        required=False,
        help_text="With spaces or line breaks between them. A column can be pasted.",
    )
    reason = ReasonField(required=False, help_text="Needed to change values already recorded.")

    def doubts(self, data: dict[str, Any]) -> Iterator[Doubt]:
        if odd := _odd_ones(data["values"]):
            yield "values", f"Far from the others: {series(map(figure, odd[:10]))}."


class TimesForm(forms.Form):
    numbers = forms.TypedMultipleChoiceField(
        label="Ageing times",
        coerce=int,
        required=False,
        widget=forms.CheckboxSelectMultiple({"class": "choices"}),
        help_text="Tick none to go back to the usual three.",
    )
    reason = ReasonField()

    def __init__(self, *, measurements: Sequence[Measurement], **kwargs: Any) -> None:
        super().__init__(**kwargs)
        field: Any = self.fields["numbers"]
        field.choices = [(each.number, outcome(each)) for each in measurements]
        field.initial = [each.number for each in measurements if each.chosen]

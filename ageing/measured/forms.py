import re
from collections.abc import Mapping, Sequence
from typing import Any

from django import forms

from accounts.base.forms import NumberField, ReasonField, RecordForm
from accounts.base.validators import Within
from ageing.measured.models import Measurement, outcome
from endurance.wording import figure

_VALUE_INPUT = {"inputmode": "decimal", "autocomplete": "off", "enterkeyhint": "next"}


class _GridForm(RecordForm[Measurement]):
    """Has a field for each position. Its cleaned data holds them as `readings`."""

    def __init__(
        self, *, positions: Sequence[int], earlier: Mapping[int, float], **kwargs: Any
    ) -> None:
        super().__init__(**kwargs)
        self.positions = positions
        for position in positions:
            self.fields[f"value_{position}"] = NumberField(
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


class MeasurementForm(_GridForm):
    class Meta(RecordForm.Meta):
        model = Measurement
        fields = ["number", "time_h", "note"]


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


class UnagedForm(forms.Form):
    values = ValuesField(
        label="Unaged values",
        required=False,
        help_text="With spaces or line breaks between them. A column can be pasted.",
    )
    reason = ReasonField(required=False, help_text="Needed to change values already recorded.")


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

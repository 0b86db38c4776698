from typing import Any

from django import forms
from django.core.exceptions import ValidationError

from ageing.studies.life_forms import LifeQuestionForm
from ageing.studies.set_forms import NewSetForm
from ageing.voltage.models import VoltageEvent
from core.forms.base import NumberField, ReasonField, RecordForm, SmallNumberField
from core.validators import Within, data_errors_as_validation_errors
from endurance import DataError, Step, limits, plan_levels
from endurance.numbers import parse_number
from endurance.voltage.plan import MAX_STEPS, USUAL_LEVELS, USUAL_RATIO, USUAL_STEPS


def _count_field(label: str, initial: int, **kwargs: Any) -> forms.IntegerField:
    widget = forms.TextInput({"inputmode": "numeric", "class": "short"})
    return forms.IntegerField(label=label, initial=initial, widget=widget, **kwargs)


class LevelsForm(NewSetForm):
    service_voltage = NumberField(validators=[Within("VOLTAGE")])
    lowest_multiple = SmallNumberField(
        label="Lowest level, as a multiple of it",
        validators=[Within("SERVICE_MULTIPLE")],
        help_text="From experience, or a first test.",
    )
    ratio = SmallNumberField(
        label="Ratio between levels", initial=USUAL_RATIO, validators=[Within("VOLTAGE_RATIO")]
    )
    levels = _count_field("Number of levels", USUAL_LEVELS, validators=[Within("LEVELS")])

    def __init__(self, **kwargs: Any) -> None:
        super().__init__(**kwargs)
        self.fields["service_voltage"].label = f"Service voltage, {kwargs['study'].voltage_unit}"
        for name in ("voltage", "holder", "holders"):
            del self.fields[name]

    def clean(self) -> dict[str, Any]:
        data = self.cleaned_data
        if not self.errors:
            names = ("service_voltage", "lowest_multiple", "ratio", "levels")
            with data_errors_as_validation_errors():
                data["voltages"] = plan_levels(**{name: data.pop(name) for name in names})
        return data


class StepProposalForm(forms.Form):
    first_step_h = NumberField(label="First step, h", validators=[Within("LIFE_HOURS")])
    step_h = NumberField(
        label="Each later step, h",
        required=False,
        validators=[Within("LIFE_HOURS")],
        help_text="Empty for a tenth of the first.",
    )
    steps = _count_field("Later steps", USUAL_STEPS, min_value=1, max_value=MAX_STEPS)


class StepsForm(forms.Form):
    steps = forms.CharField(
        widget=forms.Textarea({"rows": 10}),
        help_text="A line a step: voltage, a space, and hours. The last is held to the end.",
    )
    reason = ReasonField(
        required=False, help_text="Needed if a recorded time then means more or less."
    )

    def clean_steps(self) -> list[Step]:
        steps = []
        for number, line in enumerate(self.cleaned_data["steps"].splitlines(), start=1):
            try:
                if len(cells := line.replace(";", " ").split()) == 2:
                    voltage, hours = (float(parse_number(each)) for each in cells)
                    limits.LIFE_HOURS.check(hours)
                    steps.append(Step(voltage=voltage, hours=hours))
                elif cells:
                    raise DataError("Give a voltage and its hours.")
            except DataError as error:
                self.add_error("steps", f"Line {number}: {error}")
        return steps


class EventForm(RecordForm[VoltageEvent]):
    class Meta(RecordForm.Meta):
        model = VoltageEvent
        fields = ["what", "at", "voltage", "step", "note"]

    def __init__(self, *, unit: str, stepped: bool, **kwargs: Any) -> None:
        super().__init__(**kwargs)
        self.fields["voltage"].label = f"Measured voltage, {unit}"
        if not stepped:
            del self.fields["step"]


class VoltageLifeForm(LifeQuestionForm):
    title = "Life or voltage on the life line"
    field_order = ["voltage", "life_h"]
    voltage = NumberField(
        label="Life at this voltage", required=False, validators=[Within("VOLTAGE")]
    )
    life_h = NumberField(
        label="Or voltage for this life, h", required=False, validators=[Within("LIFE_HOURS")]
    )

    def clean(self) -> None:
        data = self.cleaned_data
        if not self.errors and bool(data["voltage"]) == bool(data["life_h"]):
            raise ValidationError("Give either a voltage or a life.")

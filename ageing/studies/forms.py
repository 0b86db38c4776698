from typing import Any

from django import forms

from accounts.base.forms import NumberField, ReasonField, RecordForm
from accounts.base.validators import Within
from ageing.ovens.models import Oven
from ageing.studies.models import SpecimenSet, Study
from endurance.wording import number
from specimens.models import Holder, WireBatch
from specimens.occupancy import with_running_sets

USUAL_ABOVE_TI_K = (-10, 130)


class BatchChoice(forms.ModelChoiceField[WireBatch]):
    def label_from_instance(self, obj: WireBatch) -> str:
        return f"{obj.code} · {obj.enamel}, {obj.nominal_diameter_mm:g} mm"


class OvenChoice(forms.ModelChoiceField[Oven]):
    def label_from_instance(self, obj: Any) -> str:
        state = f"at {obj.running_sets[0]}" if obj.running_sets else "empty"
        return " · ".join(
            filter(None, [obj.code, obj.range_text, "retired" if obj.retired else state])
        )


class HolderChoice(forms.ModelChoiceField[Holder]):
    def label_from_instance(self, obj: Any) -> str:
        state = "in use" if obj.running_sets else "free"
        return f"{obj.code} · takes {obj.capacity} · {'retired' if obj.retired else state}"


class NewStudyForm(RecordForm[Study]):
    wire_batch = BatchChoice(WireBatch.objects.all(), empty_label="Choose a batch")

    class Meta(RecordForm.Meta):
        model = Study
        fields = ["title", "wire_batch", "expected_ti", "estimator", "regression", "notes"]


class StudyForm(NewStudyForm):
    reason = ReasonField(
        required=False, help_text="Needed to change the calculation once cycles are recorded."
    )


class _SetForm(RecordForm[SpecimenSet]):
    oven = OvenChoice(
        with_running_sets(Oven.objects.order_by("retired", "code")),
        required=False,
        empty_label="None",
    )
    holder = HolderChoice(
        with_running_sets(Holder.objects.order_by("retired", "code")),
        required=False,
        empty_label="None",
    )


class NewSetForm(_SetForm):
    cycle_h = NumberField(
        label="Cycle length, h",
        required=False,
        validators=[Within("CYCLE_HOURS")],
        help_text="Leave empty to take the proposal.",
    )

    field_order = ["temperature_c", "cycle_h"]

    class Meta(RecordForm.Meta):
        model = SpecimenSet
        fields = ["temperature_c", "size", "oven", "holder"]

    def __init__(self, *, expected_ti: float, **kwargs: Any) -> None:
        super().__init__(**kwargs)
        self.expected_ti = expected_ti

    def clean(self) -> dict[str, Any]:
        data = self.cleaned_data
        above_k = data.get("temperature_c", self.expected_ti) - self.expected_ti
        if not data.get("cycle_h") and not USUAL_ABOVE_TI_K[0] <= above_k <= USUAL_ABOVE_TI_K[1]:
            self.add_error(
                "temperature_c",
                f"That is far from the expected TI of {number(self.expected_ti)}. "
                "If it is right, enter a cycle length too.",
            )
        return data


class SetForm(_SetForm):
    reason = ReasonField(
        required=False, help_text="Needed to correct the temperature once cycles are recorded."
    )

    class Meta(RecordForm.Meta):
        model = SpecimenSet
        fields = ["temperature_c", "cycle_h", "oven", "holder"]
        help_texts = {
            "temperature_c": "Applies to every cycle of the set, past ones too.",
            "cycle_h": "For the coming cycles. Recorded ones keep their hours.",
        }


class OptionalReasonForm(forms.Form):
    reason = ReasonField(required=False)


class TemperatureForm(forms.Form):
    temperature_c = NumberField(validators=[Within("AGEING_TEMPERATURE")])

from typing import Any

from django import forms

from ageing.ovens.models import Oven
from ageing.studies.methods import Method
from ageing.studies.models import SpecimenSet, Study
from ageing.studies.models.studies import ESTIMATOR_CHOICES
from ageing.studies.registry import unused_set_fields, unused_study_fields
from core.forms.base import NumberField, ReasonField, RecordForm, SmallNumberField
from core.validators import Within
from endurance.standards import INDEX_H
from endurance.wording import celsius, number
from specimens.models import Holder, Material, WireBatch
from specimens.occupancy import with_running_sets

USUAL_ABOVE_TI_K = (-10, 130)
_CONDITIONS = ["role", "voltage", "frequency_hz", "temperature_c", "cycle_h"]


class ItemChoiceField(forms.ModelChoiceField[Any]):
    def label_from_instance(self, obj: WireBatch | Material) -> str:
        return f"{obj.code} · {obj.description}"


class StudyChoiceField(forms.ModelChoiceField[Study]):
    def label_from_instance(self, obj: Study) -> str:
        return f"{obj.title} · study {obj.pk}"


class OvenChoiceField(forms.ModelChoiceField[Oven]):
    def label_from_instance(self, obj: Any) -> str:
        state = f"at {celsius(obj.running_sets[0].temperature_c)}" if obj.running_sets else "empty"
        return " · ".join(
            filter(None, [obj.code, obj.range_text, "retired" if obj.retired else state])
        )


class HolderChoiceField(forms.ModelChoiceField[Holder]):
    def label_from_instance(self, obj: Any) -> str:
        state = "in use" if obj.running_sets else "free"
        return f"{obj.code} · takes {obj.capacity} · {'retired' if obj.retired else state}"


class NewStudyForm(RecordForm[Study]):
    """A study form with only the fields that the study's method uses."""

    class Meta(RecordForm.Meta):
        model = Study
        fields = [
            "title",
            "wire_batch",
            "material",
            "property_name",
            "unit",
            "test_method",
            "criterion",
            "end_point",
            "thickness_mm",
            "environment",
            "expected_ti",
            "voltage_unit",
            "service_voltage",
            "service_frequency_hz",
            "intended_life_h",
            "exponent",
            "group_size",
            "curve",
            "estimator",
            "regression",
            "law",
            "threshold_voltage",
            "extrapolation_percent",
            "index_h",
            "notes",
        ]
        field_classes = {
            "wire_batch": ItemChoiceField,
            "material": ItemChoiceField,
            "thickness_mm": SmallNumberField,
        }

    def __init__(self, *, method: Method, **kwargs: Any) -> None:
        super().__init__(**kwargs)
        for name in unused_study_fields(method):
            del self.fields[name]
        for name in method.required:
            self.fields[name].required = True
            if isinstance(choice := self.fields[name], forms.ModelChoiceField):
                choice.empty_label = "Choose one"
        for name, text in method.help_texts.items():
            self.fields[name].help_text = text
        if "index_h" in self.fields:
            self.fields["index_h"].required = False
        if isinstance(estimator := self.fields.get("estimator"), forms.ChoiceField):
            estimator.choices = [c for c in ESTIMATOR_CHOICES if c[0] in method.estimators]

    def clean_index_h(self) -> float:
        index_h: float | None = self.cleaned_data["index_h"]
        return INDEX_H if index_h is None else index_h


class StudyForm(NewStudyForm):
    reason = ReasonField(
        required=False, help_text="Needed to change the calculation once results are recorded."
    )


class EquipmentForm(RecordForm[SpecimenSet]):
    oven = OvenChoiceField(
        with_running_sets(Oven.objects.order_by("retired", "code")),
        required=False,
        empty_label="None",
    )
    holder = HolderChoiceField(
        with_running_sets(Holder.objects.order_by("retired", "code")),
        required=False,
        empty_label="None",
    )


class _MethodSetForm(EquipmentForm):
    """A set form with only the conditions that the study's method uses."""

    def __init__(self, *, study: Study, **kwargs: Any) -> None:
        super().__init__(**kwargs)
        method = study.method
        self.fields["voltage"].label = f"Voltage, {study.voltage_unit}"
        self.fields["voltage"].required = self.fields["role"].required = True
        for name in unused_set_fields(method):
            del self.fields[name]
        for name, text in method.set_help_texts.items():
            self.fields[name].help_text = text


class NewSetForm(_MethodSetForm):
    class Meta(RecordForm.Meta):
        model = SpecimenSet
        fields = [*_CONDITIONS, "size", "oven", "holder"]
        help_texts = {"cycle_h": "Leave empty to take the proposal."}

    def __init__(self, *, study: Study, **kwargs: Any) -> None:
        super().__init__(study=study, **kwargs)
        self.expected_ti = study.expected_ti
        self.initial["size"] = study.method.usual_size(study)
        self.fields["size"].help_text = study.method.size_help

    def clean(self) -> dict[str, Any]:
        data = self.cleaned_data
        if self.expected_ti is None or data.get("cycle_h"):
            return data
        above_k = data.get("temperature_c", self.expected_ti) - self.expected_ti
        if not USUAL_ABOVE_TI_K[0] <= above_k <= USUAL_ABOVE_TI_K[1]:
            self.add_error(
                "temperature_c",
                f"That is far from the expected TI of {number(self.expected_ti)}. "
                "If it is right, enter a cycle length too.",
            )
        return data


class SetForm(_MethodSetForm):
    reason = ReasonField(
        required=False, help_text="Needed to correct the conditions once results are recorded."
    )

    class Meta(RecordForm.Meta):
        model = SpecimenSet
        fields = [*_CONDITIONS, "oven", "holder"]
        help_texts = {
            "temperature_c": "Applies to every result of the set, past ones too.",
            "cycle_h": "For the coming cycles. Recorded ones keep their hours.",
        }


class OptionalReasonForm(forms.Form):
    reason = ReasonField(required=False)


class TemperatureForm(forms.Form):
    temperature_c = NumberField(validators=[Within("AGEING_TEMPERATURE")])

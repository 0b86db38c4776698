from collections.abc import Iterator
from typing import Any

from django import forms
from django.db.models import Case, When

from ageing.ovens.loading import loading_warnings
from ageing.ovens.models import Oven
from ageing.studies.models import SpecimenSet, Study
from ageing.studies.oven_time import OvenTime
from ageing.studies.registry import unused_set_fields
from core.forms.base import NumberField, ReasonField, RecordForm
from core.forms.choices import InUseChoiceField
from core.forms.warnings import ConfirmWarningsForm, FieldWarning
from core.validators import Within
from endurance.wording import celsius, number
from specimens.models import Holder
from specimens.occupancy import with_mountings, with_running_sets

USUAL_ABOVE_TI_K = (-10, 130)
_CONDITIONS = ["role", "voltage", "frequency_hz", "temperature_c", "cycle_h"]


class OvenChoiceField(InUseChoiceField):
    def label_from_instance(self, obj: Any) -> str:
        state = f"at {celsius(obj.running_sets[0].temperature_c)}" if obj.running_sets else "empty"
        return " · ".join(
            filter(None, [obj.code, obj.range_text, "retired" if obj.retired else state])
        )


class HolderChoiceField(InUseChoiceField):
    def label_from_instance(self, obj: Any) -> str:
        free = obj.capacity - sum(each.count for each in obj.in_use)
        state = (f"{free} free" if free else "in use") if obj.in_use else "free"
        return f"{obj.code} · takes {obj.capacity} · {'retired' if obj.retired else state}"


class HoldersChoiceField(HolderChoiceField, forms.ModelMultipleChoiceField[Holder]):
    widget = forms.CheckboxSelectMultiple({"class": "choices scrolling"})


class EquipmentForm(RecordForm[SpecimenSet]):
    oven = OvenChoiceField(
        with_running_sets(Oven.objects.order_by("retired", "code_order")),
        required=False,
        empty_label="None",
    )
    holder = HolderChoiceField(
        with_mountings(Holder.objects.order_by("retired", "code_order")),
        required=False,
        empty_label="None",
    )
    holders = HoldersChoiceField(
        holder.queryset,
        label="Further holders",
        required=False,
        help_text="If one is too small. They are filled in this order, after the first.",
    )

    def __init__(self, **kwargs: Any) -> None:
        super().__init__(**kwargs)
        self.present = self.instance.holders
        self.initial["holders"] = [each.pk for each in self.present[1:]] or self.initial.get(
            "holders"
        )
        # Those that are ticked come first, where the scrolling list shows them.
        field: Any = self.fields["holders"]
        ticked = [each for each in self.initial["holders"] or () if isinstance(each, int)]
        is_unticked = Case(When(pk__in=ticked, then=0), default=1)
        field.queryset = field.queryset.order_by(is_unticked, "retired", "code_order")

    def clean(self) -> dict[str, Any]:
        data = super().clean()
        if "holders" in data:
            first = [data["holder"]] if data.get("holder") else []
            further = [each for each in data.pop("holders") if each not in first]
            # Holders that were given in another order, through the API, keep it.
            if set(further) == set(self.present[1:]):
                further = self.present[1:]
            if further or len(self.present) > 1:
                data["holders"] = [*first, *further]
        return data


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
        self.fields["size"].help_text = study.method.size_help(study)

    def clean(self) -> dict[str, Any]:
        data = super().clean()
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


class SetForm(ConfirmWarningsForm, _MethodSetForm):
    reason = ReasonField(
        required=False, help_text="Needed to correct the conditions once results are recorded."
    )

    field_order = [*_CONDITIONS, "oven", "holder", "holders", "reason"]

    class Meta(RecordForm.Meta):
        model = SpecimenSet
        fields = [*_CONDITIONS, "oven", "holder"]
        help_texts = {
            "temperature_c": "Applies to every result of the set, past ones too.",
            "cycle_h": "For the coming cycles. Recorded ones keep their hours.",
        }

    def get_warnings(self, data: dict[str, Any]) -> Iterator[FieldWarning]:
        # A set that is out is asked about when it goes in.
        if "oven" in self.changed_data and OvenTime.of(self.instance).open_stay:
            yield from (("oven", each) for each in loading_warnings(data["oven"]))


class OptionalReasonForm(forms.Form):
    reason = ReasonField(required=False)


class ResumeForm(OptionalReasonForm):
    by_mistake = forms.BooleanField(
        label="It was stopped by mistake, and never left its oven",
        required=False,
        help_text="Its hours then run on, as if it had not been stopped.",
    )
    field_order = ["by_mistake", "reason"]


class TemperatureForm(forms.Form):
    temperature_c = NumberField(validators=[Within("AGEING_TEMPERATURE")])

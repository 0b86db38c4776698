from collections.abc import Iterator
from typing import Any

from django import forms
from django.core.exceptions import NON_FIELD_ERRORS

from ageing.planning.expectations import expectation_for
from ageing.planning.models import Screening
from ageing.profiles.fields import StandardField
from ageing.studies.forms import ItemChoiceField
from ageing.studies.models import SpecimenSet
from ageing.studies.positions import PositionsField
from ageing.studies.set_forms import EquipmentForm
from core.forms.base import NumberField, ReasonField, RecordForm
from core.forms.warnings import (
    UNUSUAL_HOURS_RATIO,
    ConfirmWarningsForm,
    FieldWarning,
    differs_by_ratio,
)
from core.validators import Within
from endurance.profiles.profile import WIRE
from endurance.wire.plan import USUAL_HIC_K
from endurance.wording import celsius, hours
from specimens.models import WireBatch

_FAR_FROM_PLAN_K = 20


class PlanRequestForm(forms.Form):
    wire_batch = ItemChoiceField(WireBatch.objects.all(), empty_label="Choose one")
    expected_ti = NumberField(
        label="Expected TI",
        required=False,
        validators=[Within("TEMPERATURE_INDEX")],
        help_text="Empty for that of the batch’s family.",
    )
    hic = NumberField(
        label="Expected HIC, K",
        required=False,
        validators=[Within("PLANNED_HIC")],
        help_text=f"Empty for the family’s, or else {USUAL_HIC_K}.",
    )

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.fields["standard"] = StandardField(standard=WIRE)

    def clean(self) -> dict[str, Any]:
        data = self.cleaned_data
        if "expected_ti" in data and "hic" in data:
            data["expectation"] = expectation_for(
                data.get("wire_batch"), expected_ti=data["expected_ti"], hic=data["hic"]
            )
        return data


class PlannedSetForm(EquipmentForm):
    class Meta(RecordForm.Meta):
        model = SpecimenSet
        fields = ["temperature_c", "cycle_h", "size", "oven", "holder"]

    def __init__(self, **kwargs: Any) -> None:
        super().__init__(**kwargs)
        self.fields["cycle_h"].required = True


class ConfirmPlanForm(ConfirmWarningsForm):
    """A form for the study's title, which holds a further form for each planned set."""

    title = forms.CharField(max_length=200)

    def __init__(self, *, rows: list[dict[str, Any]], **kwargs: Any) -> None:
        super().__init__(**kwargs)
        self.sets = [
            PlannedSetForm(data=kwargs.get("data"), initial=row, prefix=f"set{n}")
            for n, row in enumerate(rows)
        ]

    def clean(self) -> dict[str, Any]:
        if any([not form.is_valid() for form in self.sets]):  # noqa: C419 - each shows its errors
            raise forms.ValidationError("A set below needs correcting.")
        return self.cleaned_data | {"sets": [form.cleaned_data for form in self.sets]}

    def get_warnings(self, data: dict[str, Any]) -> Iterator[FieldWarning]:
        for form, typed in zip(self.sets, data["sets"], strict=True):
            planned = form.initial
            moved = abs(typed["temperature_c"] - planned["temperature_c"]) > _FAR_FROM_PLAN_K
            if moved or differs_by_ratio(typed["cycle_h"], planned["cycle_h"], UNUSUAL_HOURS_RATIO):
                yield (
                    NON_FIELD_ERRORS,
                    f"{celsius(typed['temperature_c'])} in cycles of {hours(typed['cycle_h'])} "
                    f"is far from the proposed {celsius(planned['temperature_c'])} and "
                    f"{hours(planned['cycle_h'])}.",
                )


class ScreeningForm(RecordForm[Screening]):
    first_pair = forms.IntegerField(
        label="First pair's number",
        widget=forms.TextInput({"inputmode": "numeric", "class": "short"}),
    )
    rejected = PositionsField(
        label="Rejected pairs", required=False, help_text="Their numbers, like 3 7 12-14."
    )

    class Meta(RecordForm.Meta):
        model = Screening
        fields = ["first_pair", "pairs", "rejected", "tester", "note"]


class ScreeningCorrectionForm(ScreeningForm):
    first_pair = None  # type: ignore[assignment]
    reason = ReasonField()

    class Meta(ScreeningForm.Meta):
        fields = ScreeningForm.Meta.fields[1:]

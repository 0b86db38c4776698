from typing import Any

from django import forms
from django.core.exceptions import ValidationError
from django.http import QueryDict

from ageing.studies.models import Study
from core.forms.base import NumberField
from core.validators import Within
from endurance import Kind
from presentation import colours

MAX_OVERLAID = len(colours.COOL_TO_HOT)


class LifeQuestionForm(forms.Form):
    """What to read from a study's line."""

    percentile = NumberField(
        label="Share failed, %",
        help_text="Empty for 50, the median.",
        required=False,
        validators=[Within("PERCENTILE")],
    )

    @property
    def life(self) -> dict[str, float] | None:
        if not self.is_valid():
            return None
        return {name: value for name, value in self.cleaned_data.items() if value is not None}


class LifeForm(LifeQuestionForm):
    title = "Life at a temperature"
    field_order = ["temperature_c"]
    temperature_c = NumberField(label="Temperature, °C", validators=[Within("SERVICE_TEMPERATURE")])


class VoltageLifeForm(LifeQuestionForm):
    title = "Read from the line"
    field_order = ["voltage", "life_h"]
    voltage = NumberField(
        label="Life at this voltage", required=False, validators=[Within("VOLTAGE")]
    )
    life_h = NumberField(
        label="Or voltage for this life, h", required=False, validators=[Within("LIFE_HOURS")]
    )

    def clean(self) -> None:
        if not self.errors and bool(self.cleaned_data["voltage"]) == bool(
            self.cleaned_data["life_h"]
        ):
            raise ValidationError("Give either a voltage or a life.")


def life_form(study: Study, query: QueryDict) -> LifeQuestionForm:
    """Bound only if something is asked."""
    kind = VoltageLifeForm if study.under_voltage else LifeForm
    asked = query.keys() & kind.base_fields.keys() and study.kind != Kind.SINGLE_POINT
    return kind(query if asked else None)


class StudiesField(forms.Field):
    """Ids, in the order given."""

    widget = forms.MultipleHiddenInput
    default_error_messages = {"required": "Choose at least one study."}

    def to_python(self, value: Any) -> list[Study]:
        ids = list(dict.fromkeys(filter(None, value or [])))
        if len(ids) > MAX_OVERLAID:
            raise ValidationError(f"At most {MAX_OVERLAID} studies fit on one graph.")
        numbers = [each for each in ids if each.isascii() and each.isdigit() and len(each) < 18]
        found = {
            str(s.pk): s
            for s in Study.objects.with_line().select_related("evaluation").filter(pk__in=numbers)
        }
        if unknown := [each for each in ids if each not in found]:
            raise ValidationError(f"There is no thermal endurance study “{unknown[0][:20]}”.")
        return [found[each] for each in ids]


class OverlayForm(forms.Form):
    study = StudiesField()

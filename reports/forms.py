from typing import Any, Self

from django import forms
from django.core.exceptions import ValidationError
from django.http import QueryDict

from accounts.base.forms import NumberField
from accounts.base.validators import Within
from ageing.studies.models import Study
from reports import colours

MAX_OVERLAID = len(colours.COOL_TO_HOT)


class LifeForm(forms.Form):
    temperature_c = NumberField(label="Temperature, °C", validators=[Within("SERVICE_TEMPERATURE")])
    percentile = NumberField(
        label="Share failed, %",
        help_text="Empty for 50, the median.",
        required=False,
        validators=[Within("PERCENTILE")],
    )

    @classmethod
    def asked(cls, query: QueryDict) -> Self:
        return cls(query if query.keys() & cls.base_fields.keys() else None)

    @property
    def life(self) -> dict[str, float] | None:
        if not self.is_valid():
            return None
        return {name: value for name, value in self.cleaned_data.items() if value is not None}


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
            str(s.pk): s for s in Study.objects.select_related("evaluation").filter(pk__in=numbers)
        }
        if unknown := [each for each in ids if each not in found]:
            raise ValidationError(f"There is no study “{unknown[0][:20]}”.")
        return [found[each] for each in ids]


class OverlayForm(forms.Form):
    study = StudiesField()

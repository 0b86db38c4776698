from datetime import date
from typing import Any

from django import forms
from django.core.validators import MaxValueValidator, MinValueValidator

from accounts.models import User
from reports.audit_log.sources import sources_for


def _day_field(label: str) -> forms.DateField:
    limits = [MinValueValidator(date(1900, 1, 1)), MaxValueValidator(date(9000, 1, 1))]
    widget = forms.DateInput({"type": "date"})
    return forms.DateField(label=label, required=False, validators=limits, widget=widget)


class AuditLogForm(forms.Form):
    by = forms.ModelChoiceField(
        User.objects.all(),
        label="Person",
        required=False,
        empty_label="Anyone",
        to_field_name="username",
    )
    kind = forms.ChoiceField(label="Kind of record", required=False)
    first_day = _day_field("From")
    last_day = _day_field("To")

    def __init__(self, *args: Any, reader: User, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        kinds = sorted(((x.key, x.label) for x in sources_for(reader)), key=lambda each: each[1])
        field: Any = self.fields["kind"]
        field.choices = [("", "Any"), *kinds]

    def clean(self) -> dict[str, Any]:
        data = self.cleaned_data
        if data.get("first_day") and data.get("last_day") and data["last_day"] < data["first_day"]:
            self.add_error("last_day", "That is before the first day.")
        return data

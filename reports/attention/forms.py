from typing import Any

from django import forms

from ageing.studies.models import Study
from reports.attention.models import RaisedFinding


class FindingsField(forms.ModelMultipleChoiceField[RaisedFinding]):
    widget = forms.CheckboxSelectMultiple
    default_error_messages = {
        "required": "Tick at least one finding.",
        "invalid_choice": "A finding that was ticked is no longer on the result.",
    }


class AcknowledgeForm(forms.Form):
    findings = FindingsField(RaisedFinding.objects.none())
    note = forms.CharField(
        max_length=500, help_text="What was decided. The study’s page shows it; reports do not."
    )

    def __init__(self, *, study: Study, **kwargs: Any) -> None:
        super().__init__(**kwargs)
        field: Any = self.fields["findings"]
        field.queryset = RaisedFinding.objects.standing().filter(study=study)

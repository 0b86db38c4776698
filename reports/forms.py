from typing import Any

from django import forms
from django.core.exceptions import ValidationError
from django.http import QueryDict

from ageing.studies.life_forms import LifeQuestionForm
from ageing.studies.models import Study
from presentation import colours

MAX_OVERLAID = len(colours.COOL_TO_HOT)


def life_form(study: Study, query: QueryDict) -> LifeQuestionForm | None:
    """Return the study's form for a life, if it has one. It is bound only if something is asked."""
    if (form_class := study.method.life_form_class) is None:
        return None
    return form_class(query if query.keys() & form_class.base_fields.keys() else None)


class StudiesField(forms.Field):
    """A field that turns a list of ids into studies, in the order given."""

    widget = forms.MultipleHiddenInput
    default_error_messages = {"required": "Choose at least one study."}

    def to_python(self, value: Any) -> list[Study]:
        ids = list(dict.fromkeys(filter(None, value or [])))
        if len(ids) > MAX_OVERLAID:
            raise ValidationError(f"At most {MAX_OVERLAID} studies fit on one graph.")
        numbers = [each for each in ids if each.isascii() and each.isdigit() and len(each) < 18]
        studies = Study.objects.with_line().select_related("evaluation").filter(pk__in=numbers)
        by_id = {str(study.pk): study for study in studies}
        if unknown := [each for each in ids if each not in by_id]:
            raise ValidationError(f"There is no thermal endurance study “{unknown[0][:20]}”.")
        return [by_id[each] for each in ids]


class OverlayForm(forms.Form):
    study = StudiesField()

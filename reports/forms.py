from typing import Any

from django import forms
from django.core.exceptions import ValidationError
from django.http import QueryDict

from ageing.studies.life_forms import LifeQuestionForm
from ageing.studies.models import Study
from presentation import colours

MAX_OVERLAID = len(colours.COOL_TO_HOT)


def life_form(study: Study, query: QueryDict) -> LifeQuestionForm | None:
    """Give the study's form for a life, if it has one. It is bound only if something is asked."""
    if (form_class := study.method.life_form_class) is None:
        return None
    return form_class(query if query.keys() & form_class.base_fields.keys() else None)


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

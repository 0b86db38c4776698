from collections.abc import Iterator, Sequence
from typing import Any

from django import forms
from django.utils.text import capfirst

from ageing.ovens.loading import loading_warnings
from ageing.ovens.models import Oven
from ageing.studies.models import MOUNTINGS, SpecimenSet
from ageing.studies.set_forms import OvenChoiceField
from core.forms.datetimes import LocalDateTimeField
from core.forms.warnings import ConfirmWarningsForm, FieldWarning, long_ago_warnings
from specimens.occupancy import with_running_sets


class SetsField(forms.ModelMultipleChoiceField[SpecimenSet]):
    widget = forms.CheckboxSelectMultiple({"class": "choices"})
    default_error_messages = {
        "required": "Tick at least one set.",
        "invalid_choice": "A set has left this oven since the page was opened. Check the others.",
    }

    def label_from_instance(self, obj: SpecimenSet) -> str:
        return f"{capfirst(obj.bench_name)} · {obj.study}"


class WholeOvenForm(ConfirmWarningsForm):
    sets = SetsField(SpecimenSet.objects.none())
    at = LocalDateTimeField(label="When", required=False, help_text="If it was earlier than now.")

    def __init__(self, *, oven: Oven, offered: Sequence[int], **kwargs: Any) -> None:
        super().__init__(**kwargs)
        self.oven = oven
        field: Any = self.fields["sets"]
        sets = oven.sets.filter(stopped_at=None).select_related("study").prefetch_related(MOUNTINGS)
        # What a colleague has done meanwhile is left to the service, which says so.
        field.queryset = (sets if self.is_bound else sets.filter(pk__in=offered)).order_by(
            "holder__code_order", "id"
        )

    def get_warnings(self, data: dict[str, Any]) -> Iterator[FieldWarning]:
        return long_ago_warnings("at", data["at"])


class LoadForm(WholeOvenForm):
    def get_warnings(self, data: dict[str, Any]) -> Iterator[FieldWarning]:
        yield from super().get_warnings(data)
        for warning in loading_warnings(self.oven, data["at"]):
            # The page may have shown it from the start.
            if warning not in self.data.get("shown", ""):
                yield "at", warning


class MoveForm(WholeOvenForm):
    to = OvenChoiceField(Oven.objects.none(), label="To oven", empty_label="Choose one")
    field_order = ["sets", "to", "at"]

    def __init__(self, **kwargs: Any) -> None:
        super().__init__(**kwargs)
        field: Any = self.fields["to"]
        others = Oven.objects.filter(retired=False).exclude(pk=self.oven.pk)
        field.queryset = with_running_sets(others)

    def get_warnings(self, data: dict[str, Any]) -> Iterator[FieldWarning]:
        yield from super().get_warnings(data)
        yield from (("to", each) for each in loading_warnings(data["to"], data["at"]))

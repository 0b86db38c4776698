"""The page that takes back the loading or unloading of a whole oven."""

from typing import Any

from django import forms
from django.http import HttpResponse
from django.utils.text import capfirst

from ageing.bench.today import ids_in
from ageing.bench.whole_oven import named_sets
from ageing.studies.models import Stay
from ageing.studies.services.taps import undo_taps
from core.roles import Role
from core.views.base import ServiceFormView


class StaysField(forms.ModelMultipleChoiceField[Stay]):
    widget = forms.CheckboxSelectMultiple({"class": "choices"})
    default_error_messages = {"required": "Tick at least one set."}

    def label_from_instance(self, obj: Stay) -> str:
        return f"{capfirst(obj.specimen_set.bench_name)} · {obj.specimen_set.study}"


class UndoForm(forms.Form):
    stays = StaysField(Stay.objects.none(), label="Sets")

    def __init__(self, *, ids: list[int], **kwargs: Any) -> None:
        super().__init__(**kwargs)
        self.initial["stays"] = ids
        field: Any = self.fields["stays"]
        stays = Stay.objects.filter(pk__in=ids).select_related("specimen_set__study")
        field.queryset = stays.prefetch_related("specimen_set__mountings__holder")


class TapsUndoView(ServiceFormView):
    form_class = UndoForm
    role = Role.TECHNICIAN
    section = "today"
    intro = "The records will read as if the tap had not been made. Sets on one holder go together."
    button = "Undo"
    cancel_to = "today"

    @property
    def unloadings(self) -> bool:
        return self.request.GET.get("tap") == "out"

    def heading(self) -> str:
        return "These sets did not come out" if self.unloadings else "These sets did not go in"

    def get_form_kwargs(self) -> dict[str, Any]:
        return super().get_form_kwargs() | {"ids": ids_in(self.request, "stay")}

    def perform(self, **data: Any) -> HttpResponse:
        undo_taps(actor=self.actor, stays=list(data["stays"]), unloadings=self.unloadings)
        tap = "unloading" if self.unloadings else "loading"
        named = named_sets([each.specimen_set for each in data["stays"]])
        return self.redirect_with_message(f"That {tap} is undone: {named}.", "today")

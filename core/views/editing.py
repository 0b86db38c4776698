"""Pages that change a record, and never overwrite a change made since they were opened."""

import copy
import json
from typing import Any, TypeVar

from django import forms
from django.db import models, transaction
from django.http import HttpRequest, HttpResponse

from core import concurrency
from core.views.base import RecordFormView

_Record = TypeVar("_Record", bound=models.Model)


class OptimisticLockFormView(RecordFormView[_Record]):
    """A form view that answers 409 if the record has changed since the form was opened.

    The form carries the values that it was opened with, as `base`.
    """

    def prefilled(self) -> dict[str, Any]:
        """Return values to offer in place of the record's."""
        return {}

    def get_context_data(self, **kwargs: Any) -> dict[str, Any]:
        if self.request.method == "GET":
            kwargs["form"] = self._unbound_form(self.prefilled())
        base = self.request.POST.get("base") or json.dumps(self._current_values())
        kwargs.setdefault("base", base)
        return super().get_context_data(**kwargs)

    @transaction.atomic
    def post(self, request: HttpRequest, *args: Any, **kwargs: Any) -> HttpResponse:
        concurrency.lock_for_update(self.record)
        del self.record
        base = _parse_base(request.POST.get("base", ""))
        current = self._current_values()
        form = self.get_form()
        submitted = {field.name: _input_values(field, field.data) for field in form}
        changed_meanwhile = [
            name
            for name in current
            if base.get(name, current[name]) != current[name] != submitted[name]
        ]
        if not changed_meanwhile:
            return super().post(request, *args, **kwargs)
        edited = {
            f.name: f.data for f in form if submitted[f.name] != base.get(f.name, current[f.name])
        }
        changes = [
            (form[name].label, _display_value(form[name], current[name]), name in edited)
            for name in changed_meanwhile
        ]
        context = self.get_context_data(
            form=self._unbound_form(edited), base=json.dumps(current), changed_meanwhile=changes
        )
        return self.render_to_response(context, status=409)

    def _unbound_form(self, values: dict[str, Any]) -> forms.BaseForm:
        kwargs = self.get_form_kwargs()
        form: forms.BaseForm = self.get_form_class()(**kwargs | {"data": None, "files": None})
        form.initial.update(values)
        return form

    def _current_values(self) -> dict[str, list[str]]:
        return {field.name: _input_values(field, field.value()) for field in self._unbound_form({})}


class RecordUpdateView(OptimisticLockFormView[_Record]):
    def get_form_kwargs(self) -> dict[str, Any]:
        # A model form writes into its instance even when the data is refused.
        return super().get_form_kwargs() | {"instance": copy.copy(self.record)}


def _parse_base(base: str) -> dict[str, Any]:
    try:
        return dict(json.loads(base))
    except (ValueError, TypeError):
        return {}


def _input_values(field: forms.BoundField, value: Any) -> list[str]:
    """Return a value as its inputs hold it, whether it comes from the record or the browser."""
    widget = field.field.widget
    if isinstance(widget, forms.MultiWidget) and not isinstance(value, list):
        value = widget.decompress(value)
    parts = value if isinstance(value, list) else [value]
    return [
        " ".join(str(part).split())
        for part in parts
        if part is not None and part != "" and part is not False
    ]


def _display_value(field: forms.BoundField, input_values: list[str]) -> str:
    labels = {str(key): label for key, label in getattr(field.field, "choices", [("True", "yes")])}
    return ", ".join(str(labels.get(part, part)) for part in input_values) or "empty"

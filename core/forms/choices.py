"""Choices among records, of which some are no longer in use."""

from collections.abc import Iterator
from typing import Any

from django import forms
from django.db import models


class InUseChoiceIterator(forms.models.ModelChoiceIterator):  # type: ignore[type-arg]
    def __iter__(self) -> Iterator[Any]:
        field: Any = self.field
        for value, label in super().__iter__():
            record = getattr(value, "instance", None)
            if record is None or field.is_in_use(record) or str(value) in field.chosen:
                yield value, label


class InUseChoiceField(forms.ModelChoiceField[Any]):
    """A choice that offers no retired or archived record, unless the form already holds it.

    It still accepts one, so that the service can say why that is refused.
    """

    iterator = InUseChoiceIterator
    chosen: frozenset[str] = frozenset()

    @staticmethod
    def is_in_use(record: models.Model) -> bool:
        return not (getattr(record, "retired", False) or getattr(record, "archived", False))

    def get_bound_field(self, form: forms.BaseForm, field_name: str) -> forms.BoundField:
        bound = super().get_bound_field(form, field_name)
        held = [bound.initial, bound.data if form.is_bound else None]
        values = (x for each in held for x in (each if isinstance(each, list) else [each]))
        self.chosen = frozenset(str(getattr(each, "pk", each)) for each in values)
        # The widget may still hold the choices of the field that this one was copied from.
        self.widget.choices = self.choices
        return bound

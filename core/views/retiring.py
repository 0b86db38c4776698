"""Pages for records with a `retired` field."""

from typing import Any, TypeVar

from django.db import models
from django.http import HttpResponse
from django.urls import URLPattern, path
from django.utils.text import capfirst

from core.forms.base import ReasonForm
from core.views.base import RecordFormView, SearchListView

_Record = TypeVar("_Record", bound=models.Model)


class RetirableListView(SearchListView[_Record]):
    """A list of the records in use, or with `?retired` of the others. A search finds both."""

    def get_queryset(self) -> models.QuerySet[_Record]:
        records = super().get_queryset()
        if self.request.GET.get("q", "").strip():
            return records
        return records.filter(retired="retired" in self.request.GET)

    def retired_count(self) -> int:
        return super().get_queryset().filter(retired=True).count()


class RetireView(RecordFormView[_Record]):
    """A form view that retires a record, or restores it. A subclass calls the service."""

    form_class = ReasonForm
    noun = ""
    retiring = True

    @classmethod
    def routes(cls, prefix: str, name: str) -> list[URLPattern]:
        restore = cls.as_view(retiring=False)
        return [
            path(f"{prefix}/<int:pk>/retire/", cls.as_view(), name=f"{name}-retire"),
            path(f"{prefix}/<int:pk>/restore/", restore, name=f"{name}-restore"),
        ]

    def update(self, **values: Any) -> None:
        raise NotImplementedError

    @property
    def button(self) -> str:  # type: ignore[override]
        return "Retire" if self.retiring else "Restore"

    @property
    def intro(self) -> str:  # type: ignore[override]
        if self.retiring:
            return "It leaves the lists and is no longer offered. Its records and results stay."
        return "It returns to the lists, and is offered again."

    def heading(self) -> str:
        return f"{self.button} {self.noun} {self.record}"

    def perform(self, **data: Any) -> HttpResponse:
        state = f"{capfirst(self.noun)} {self.record} is {'retired' if self.retiring else 'in use'}"
        if self.record.serializable_value("retired") == self.retiring:
            return self.redirect_unchanged(state, self.record)
        self.update(retired=self.retiring, **data)
        return self.redirect_with_message(f"{state}.", self.record)

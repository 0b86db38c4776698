from collections.abc import Collection
from typing import Any

import django_filters
from django import forms
from django.db import models
from django_filters import rest_framework
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import extend_schema_field
from rest_framework.request import Request

_LARGEST_ID = 2**63 - 1
# Django's own select sends 2 and 3, and version 0.1.0 read those in some filters.
_TRUE = {"true", "t", "yes", "y", "on", "1", "2"}
_FALSE = {"false", "f", "no", "n", "off", "0", "3"}


@extend_schema_field(OpenApiTypes.INT)
class IdFilter(django_filters.Filter):  # type: ignore[misc]
    """A filter for ids. `NumberFilter` takes fractions, and numbers too large for the database."""

    field_class = forms.IntegerField

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, min_value=0, max_value=_LARGEST_ID, **kwargs)


class _TruthField(forms.Field):
    def to_python(self, value: Any) -> bool | None:
        if not (word := str(value or "").strip().lower()):
            return None
        if word not in _TRUE | _FALSE:
            raise forms.ValidationError("Give true or false.")
        return word in _TRUE


class BooleanFilter(django_filters.BooleanFilter):  # type: ignore[misc]
    """A filter that reads the usual spellings of true and false, and knows when it cannot."""

    field_class = _TruthField


class FilterSet(django_filters.FilterSet):  # type: ignore[misc]
    FILTER_DEFAULTS = django_filters.FilterSet.FILTER_DEFAULTS | {
        models.BooleanField: {"filter_class": BooleanFilter}
    }
    base_filters: dict[str, Any]
    lenient_filters: Collection[str] = ()
    """The filters that were added to a released list. That ignored any value of theirs, so an
    unreadable one is still ignored, and not refused. Every `BooleanFilter` is lenient too."""

    def __init__(self, data: Any = None, *args: Any, **kwargs: Any) -> None:
        if data is not None:
            # Each filter is copied for each request, which takes longer than most queries.
            self.base_filters = {
                name: each for name, each in type(self).base_filters.items() if name in data
            }
        super().__init__(data, *args, **kwargs)

    @classmethod
    def unreadable_value(cls, name: str, value: str) -> str | None:
        """Say why a lenient filter cannot read the value, or return None."""
        each = cls.base_filters.get(name)
        if each and (name in cls.lenient_filters or isinstance(each, BooleanFilter)):
            try:
                each.field.clean(value)
            except forms.ValidationError as error:
                return " ".join(error.messages)
        return None


class FilterBackend(rest_framework.DjangoFilterBackend):  # type: ignore[misc]
    filterset_base = FilterSet

    def get_filterset_kwargs(self, request: Request, queryset: Any, view: Any) -> dict[str, Any]:
        filterset = self.get_filterset_class(view, queryset)
        data = {
            name: value
            for name, value in request.query_params.dict().items()
            if not filterset.unreadable_value(name, value)
        }
        return {"data": data, "queryset": queryset, "request": request}

from functools import partial

import django_filters
from django import forms
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import extend_schema_field


@extend_schema_field(OpenApiTypes.INT)
class IdFilter(django_filters.Filter):  # type: ignore[misc]
    """django-filter's own takes fractions, and numbers too large for the database."""

    field_class = partial(forms.IntegerField, min_value=0, max_value=2**63 - 1)

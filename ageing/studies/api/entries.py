from collections.abc import Callable
from functools import cached_property
from typing import TypeVar, cast

import django_filters
from django.db.models import QuerySet
from django.shortcuts import get_object_or_404
from rest_framework import mixins
from rest_framework.response import Response

from ageing.studies.entries import AlreadyRecordedError, Entry
from ageing.studies.models import SpecimenSet
from core.api.filters import BooleanFilter, FilterSet, IdFilter
from core.api.views import BaseViewSet
from core.roles import Role

_Entry = TypeVar("_Entry", bound=Entry)


class SetEntryViewSet(mixins.ListModelMixin, BaseViewSet[_Entry]):
    """The base viewset for the entries of the set that the URL names."""

    write_role = Role.TECHNICIAN
    filterset_fields = ["number"]
    search_fields = ["note"]

    @cached_property
    def specimen_set(self) -> SpecimenSet:
        return get_object_or_404(SpecimenSet, pk=self.kwargs["set_id"])

    def get_queryset(self) -> QuerySet[_Entry]:
        entries = super().get_queryset()
        if getattr(self, "swagger_fake_view", False):
            return entries
        return entries.filter(specimen_set=self.specimen_set, struck_out=False)

    def record(self, service: Callable[..., tuple[_Entry, bool]]) -> Response:
        values = self.validate_body(self.get_serializer_class())
        try:
            entry, created = service(actor=self.actor, specimen_set=self.specimen_set, **values)
        except AlreadyRecordedError as conflict:
            recorded = self.record_response(cast(_Entry, conflict.entry)).data
            return Response({"detail": str(conflict), "recorded": recorded}, status=409)
        return self.record_response(entry, 201 if created else 200)


class EntryFilter(FilterSet):
    set = IdFilter("specimen_set")
    study = IdFilter("specimen_set__study")
    number = IdFilter()
    oven = IdFilter()
    struck_out = BooleanFilter()
    recorded_since = django_filters.IsoDateTimeFilter("recorded_at", lookup_expr="gte")

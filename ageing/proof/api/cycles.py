from functools import cached_property
from typing import Any

import django_filters
from django.db.models import Prefetch, QuerySet
from django.shortcuts import get_object_or_404
from drf_spectacular.utils import extend_schema
from rest_framework import mixins, serializers
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response

from accounts.base.api import ReadRoutes, Routes
from accounts.base.serializers import ReasonSerializer, RecordSerializer
from accounts.models import Role
from ageing.proof.models import Cycle, ProofResult
from ageing.proof.services import cycles
from ageing.studies.models import SpecimenSet
from endurance import limits

_RESULTS = ProofResult.objects.filter(superseded=False).select_related("specimen")
_CYCLES = Cycle.objects.select_related("recorded_by").prefetch_related(
    Prefetch("results", _RESULTS.order_by("specimen__position"))
)


class CycleSerializer(RecordSerializer[Cycle]):
    set = serializers.IntegerField(source="specimen_set_id", read_only=True)
    failed = serializers.ListField(
        child=serializers.IntegerField(),
        max_length=int(limits.SPECIMENS.high),
        help_text="The positions that failed this proof test.",
    )
    passed = serializers.SerializerMethodField()
    recorded_by = serializers.CharField(source="recorded_by.username", read_only=True)

    class Meta:
        model = Cycle
        read_only_fields = ["oven", "recorded_at", "struck_out"]
        fields = [
            "id",
            "set",
            "number",
            *cycles.ENTRY_FIELDS,
            "passed",
            "recorded_by",
            *read_only_fields,
        ]

    def get_passed(self, cycle: Cycle) -> list[int]:
        return [result.specimen.position for result in cycle.results.all() if result.passed]


class CorrectionSerializer(CycleSerializer):
    reason = serializers.CharField(write_only=True, max_length=500)

    class Meta(CycleSerializer.Meta):
        read_only_fields = ["number", *CycleSerializer.Meta.read_only_fields]
        fields = [*CycleSerializer.Meta.fields, "reason"]


class ClashSerializer(serializers.Serializer[Any]):
    detail = serializers.CharField()
    recorded = CycleSerializer()


class CycleFilter(django_filters.FilterSet):  # type: ignore[misc]
    set = django_filters.NumberFilter("specimen_set")
    study = django_filters.NumberFilter("specimen_set__study")
    recorded_since = django_filters.IsoDateTimeFilter("recorded_at", lookup_expr="gte")

    class Meta:
        model = Cycle
        fields = ["number", "oven", "struck_out"]


class SetCycleRoutes(mixins.ListModelMixin, Routes[Cycle]):
    """The cycles of one set, without those struck out."""

    queryset = Cycle.objects.none()
    serializer_class = CycleSerializer
    write_role = Role.TECHNICIAN
    filterset_fields = ["number"]
    search_fields = ["note"]

    def get_queryset(self) -> QuerySet[Cycle]:
        if getattr(self, "swagger_fake_view", False):
            return self.queryset
        return _CYCLES.filter(specimen_set=self.specimen_set, struck_out=False)

    @cached_property
    def specimen_set(self) -> SpecimenSet:
        return get_object_or_404(SpecimenSet, pk=self.kwargs["set_id"])

    @extend_schema(responses={201: CycleSerializer, 200: CycleSerializer, 409: ClashSerializer})
    def create(self, request: Request, set_id: int) -> Response:
        """Record the next cycle. A repeat answers 200 if it is identical, and 409 if not."""
        try:
            cycle, created = cycles.record_cycle(
                actor=self.actor, specimen_set=self.specimen_set, **self.validated(CycleSerializer)
            )
        except cycles.AlreadyRecordedError as clash:
            body = {"detail": str(clash), "recorded": _CYCLES.get(pk=clash.cycle.pk)}
            return Response(ClashSerializer(body).data, status=409)
        return self.answer(cycle, 201 if created else 200)


class CycleRoutes(ReadRoutes[Cycle]):
    """The cycles of all sets, with those struck out."""

    queryset = _CYCLES
    serializer_class = CycleSerializer
    write_role = Role.TECHNICIAN
    filterset_class = CycleFilter
    search_fields = ["note"]

    @extend_schema(request=CorrectionSerializer)
    def partial_update(self, request: Request, pk: int) -> Response:
        """Correct the cycle. `reason` is required, and the old values stay in the history."""
        cycle = self.get_object()
        values = {"reason": ""} | self.validated(CorrectionSerializer, instance=cycle, partial=True)
        return self.answer(cycles.correct_cycle(actor=self.actor, cycle=cycle, **values))

    @extend_schema(request=ReasonSerializer)
    @action(detail=True, methods=["post"], url_path="strike-out")
    def strike_out(self, request: Request, pk: int) -> Response:
        """Take back a set's latest cycle, so that its number can be recorded again."""
        cycle, values = self.get_object(), self.validated(ReasonSerializer)
        return self.answer(cycles.strike_out_cycle(actor=self.actor, cycle=cycle, **values))

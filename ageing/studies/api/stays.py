from typing import Any

from drf_spectacular.utils import extend_schema_serializer
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response

from ageing.studies.models import Stay
from ageing.studies.services import taps
from core.api.filters import FilterSet, IdFilter
from core.api.serializers import LocalDateTimeField, RecordSerializer, StrictSerializer
from core.api.views import ReadOnlyRecordViewSet
from core.roles import Role


@extend_schema_serializer(component_name="Tap")
class LoadUnloadSerializer(StrictSerializer):
    at = LocalDateTimeField(required=False, help_text="By default, now.")
    cycle = serializers.IntegerField(
        required=False, help_text="Refused unless it is the present one."
    )


class StaySerializer(RecordSerializer[Stay]):
    set = serializers.IntegerField(source="specimen_set_id", read_only=True)
    reason = serializers.CharField(write_only=True, required=False, max_length=500)

    class Meta:
        model = Stay
        read_only_fields = ["cycle", "oven", "unloading_inferred"]
        fields = ["id", "set", *read_only_fields, "loaded_at", "unloaded_at", "cancelled", "reason"]
        validators: list[Any] = []


class StayFilter(FilterSet):
    set = IdFilter("specimen_set")
    study = IdFilter("specimen_set__study")

    class Meta:
        model = Stay
        fields = ["oven", "cycle", "cancelled"]


class StayViewSet(ReadOnlyRecordViewSet[Stay]):
    """Stays: the times at which each set went into an oven and came out."""

    queryset = Stay.objects.all()
    serializer_class = StaySerializer
    write_role = Role.TECHNICIAN
    filterset_class = StayFilter
    search_fields = ["oven__code"]

    def partial_update(self, request: Request, pk: int) -> Response:
        """Correct the times. A cycle recorded with their hours follows, and needs a `reason`."""
        stay = self.get_object()
        values = self.validate_body(StaySerializer, instance=stay, partial=True)
        return self.record_response(taps.correct_tap(actor=self.actor, stay=stay, **values)[0])

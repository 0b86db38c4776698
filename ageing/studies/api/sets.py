from collections.abc import Callable
from typing import Any

import django_filters
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response

from ageing.studies.api.stays import LoadUnloadSerializer, StaySerializer
from ageing.studies.models import MOUNTINGS, Mounting, SpecimenSet
from ageing.studies.services import sets, taps
from ageing.studies.timeline import set_timeline
from core.api.filters import BooleanFilter, FilterSet
from core.api.serializers import IdField, ReasonSerializer, RecordSerializer, StrictSerializer
from core.api.views import RecordViewSet
from core.history import Change
from core.roles import Role
from core.validators import Within
from endurance import limits
from specimens.api import SpecificationSerializer
from specimens.models import Holder


class OptionalReasonSerializer(StrictSerializer):
    reason = serializers.CharField(required=False, allow_blank=True, max_length=500)


class MountingSerializer(RecordSerializer[Mounting]):
    specimens = serializers.IntegerField(source="count")

    class Meta:
        model = Mounting
        fields = ["holder", "first_position", "first_place", "specimens"]


class SetSerializer(RecordSerializer[SpecimenSet]):
    specimens = serializers.IntegerField(
        source="size", validators=[Within("SPECIMENS")], help_text="A count; positions run from 1."
    )
    holders = serializers.ListField(
        child=IdField(queryset=Holder.objects.all(), pk_field=serializers.IntegerField()),
        required=False,
        max_length=int(limits.SPECIMENS.high),
        help_text="In place of `holder`, which is the first of them. They are filled in turn.",
    )
    mountings = MountingSerializer(many=True, read_only=True)
    specification = SpecificationSerializer(read_only=True, allow_null=True)
    running = serializers.BooleanField(read_only=True)
    reason = serializers.CharField(write_only=True, required=False, max_length=500)

    class Meta:
        model = SpecimenSet
        read_only_fields = ["cycles_recorded", "created_at", "stopped_at", "exclusion_reason"]
        fields = [
            "id",
            "study",
            "temperature_c",
            "specimens",
            "cycle_h",
            "voltage",
            "frequency_hz",
            "role",
            "oven",
            "holder",
            "holders",
            "mountings",
            "reason",
            "specification",
            "running",
            *read_only_fields,
        ]
        extra_kwargs = {
            "cycle_h": {
                "required": False,
                "help_text": "By default, the proposed length, or none under voltage.",
            },
        }


class SetFilter(FilterSet):
    running = BooleanFilter("stopped_at", lookup_expr="isnull")
    holder = django_filters.ModelChoiceFilter("mountings__holder", queryset=Holder.objects.all())

    class Meta:
        model = SpecimenSet
        fields = ["study", "oven", "holder", "temperature_c"]


class SetViewSet(RecordViewSet[SpecimenSet]):
    """Sets of specimens. Correcting the conditions of one with results needs a `reason`."""

    queryset = (
        SpecimenSet.objects.select_related("specification")
        .prefetch_related(MOUNTINGS)
        .order_by("id")
    )
    serializer_class = SetSerializer
    filterset_class = SetFilter
    search_fields = ["study__title", "mountings__holder__code", "oven__code"]

    def create_record(self, **values: Any) -> SpecimenSet:
        return sets.create_set(actor=self.actor, **values)

    def update_record(self, record: SpecimenSet, /, **values: Any) -> SpecimenSet:
        return sets.update_set(actor=self.actor, specimen_set=record, **values)

    def changes(self, record: SpecimenSet) -> list[Change]:
        return list(set_timeline(record))

    def destroy(self, request: Request, pk: int) -> Response:
        """Remove a set that has no results."""
        sets.remove_set(actor=self.actor, specimen_set=self.get_object())
        return Response(status=204)

    @extend_schema(request=OptionalReasonSerializer)
    @action(detail=True, methods=["post"])
    def stop(self, request: Request, pk: int) -> Response:
        """End the ageing and free the holder and oven. The results still count."""
        return self._run_set_service(sets.stop_set, OptionalReasonSerializer)

    @extend_schema(request=OptionalReasonSerializer)
    @action(detail=True, methods=["post"])
    def resume(self, request: Request, pk: int) -> Response:
        """Run a stopped set again, which was out of its oven meanwhile."""
        return self._run_set_service(sets.resume_set, OptionalReasonSerializer)

    @extend_schema(request=OptionalReasonSerializer)
    @action(detail=True, methods=["post"], url_path="undo-stop")
    def undo_stop(self, request: Request, pk: int) -> Response:
        """Run a set again that was stopped by mistake. If it was in its oven, its hours ran on."""
        return self._run_set_service(sets.undo_stop, OptionalReasonSerializer)

    @extend_schema(request=ReasonSerializer)
    @action(detail=True, methods=["post"])
    def exclude(self, request: Request, pk: int) -> Response:
        """Stop the set and leave it out of the result."""
        return self._run_set_service(sets.exclude_set, ReasonSerializer)

    @extend_schema(request=ReasonSerializer)
    @action(detail=True, methods=["post"])
    def include(self, request: Request, pk: int) -> Response:
        """Let an excluded set count again."""
        return self._run_set_service(sets.include_set, ReasonSerializer)

    @extend_schema(request=LoadUnloadSerializer, responses=StaySerializer)
    @action(detail=True, methods=["post"], write_role=Role.TECHNICIAN)
    def load(self, request: Request, pk: int) -> Response:
        """Record that the set went into its oven, with any that share its holder.

        A repeat changes nothing.
        """
        return self._run_stay_service(taps.load_set)

    @extend_schema(request=LoadUnloadSerializer, responses=StaySerializer)
    @action(detail=True, methods=["post"], write_role=Role.TECHNICIAN)
    def unload(self, request: Request, pk: int) -> Response:
        """Record that the set came out of its oven, with any that share its holder.

        A repeat changes nothing.
        """
        return self._run_stay_service(taps.unload_set)

    def _run_stay_service(self, service: Callable[..., taps.Tap]) -> Response:
        specimen_set = self.get_object()
        stay, _ = service(
            actor=self.actor, specimen_set=specimen_set, **self.validate_body(LoadUnloadSerializer)
        )
        return Response(StaySerializer(stay).data)

    def _run_set_service(
        self, service: Callable[..., SpecimenSet], body: type[StrictSerializer]
    ) -> Response:
        specimen_set = self.get_object()
        return self.record_response(
            service(actor=self.actor, specimen_set=specimen_set, **self.validate_body(body))
        )

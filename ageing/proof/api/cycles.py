from typing import Any

from django.db.models import Prefetch
from drf_spectacular.utils import extend_schema, extend_schema_serializer
from rest_framework import serializers
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response

from ageing.proof.models import Cycle, ProofResult
from ageing.proof.services import cycles
from ageing.studies.api.entries import EntryFilter, SetEntryViewSet
from core.api.serializers import ReasonSerializer, RecordSerializer, StrictSerializer
from core.api.views import ReadOnlyRecordViewSet
from core.roles import Role
from endurance import limits

_RESULTS = ProofResult.objects.filter(superseded=False).select_related("specimen")
_CYCLES = Cycle.objects.select_related("recorded_by").prefetch_related(
    Prefetch("results", _RESULTS, to_attr="standing_results")  # type: ignore[no-redef]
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
        read_only_fields = ["oven", "recorded_at", "test_time_unknown", "struck_out"]
        fields = [
            "id",
            "set",
            "number",
            *cycles.ENTRY_FIELDS,
            "passed",
            "recorded_by",
            *read_only_fields,
        ]
        extra_kwargs = {"hours": {"required": False, "help_text": "By default, from the times."}}

    def get_passed(self, cycle: Cycle) -> list[int]:
        return sorted(each.specimen.position for each in cycle.standing_results if each.passed)


class CorrectionSerializer(CycleSerializer):
    reason = serializers.CharField(write_only=True, max_length=500)

    class Meta(CycleSerializer.Meta):
        read_only_fields = ["number", *CycleSerializer.Meta.read_only_fields]
        fields = [*CycleSerializer.Meta.fields, "reason"]


class CycleLogSerializer(StrictSerializer):
    cycles = serializers.ListField(child=CycleSerializer(), min_length=1, max_length=100)


@extend_schema_serializer(component_name="Clash")
class CycleConflictSerializer(serializers.Serializer[Any]):
    detail = serializers.CharField()
    recorded = CycleSerializer()


class SetCycleViewSet(SetEntryViewSet[Cycle]):
    """The cycles of one set, without those struck out."""

    queryset = _CYCLES
    serializer_class = CycleSerializer

    @extend_schema(
        responses={201: CycleSerializer, 200: CycleSerializer, 409: CycleConflictSerializer}
    )
    def create(self, request: Request, set_id: int) -> Response:
        """Record the next cycle. A repeat answers 200 if it is identical, and 409 if not."""
        return self.record(cycles.record_cycle)

    @extend_schema(
        request=CycleLogSerializer,
        responses={201: CycleSerializer(many=True), 200: CycleSerializer(many=True)},
        filters=False,
    )
    @action(detail=False, methods=["post"], pagination_class=None)
    def log(self, request: Request, set_id: int) -> Response:
        """Record several past cycles: all of them, or none. An identical repeat answers 200."""
        specimen_set = self.specimen_set
        values = self.validate_body(CycleLogSerializer)
        recorded = cycles.record_cycles(actor=self.actor, specimen_set=specimen_set, **values)
        body = CycleSerializer([cycle for cycle, _ in recorded], many=True).data
        return Response(body, status=201 if any(new for _, new in recorded) else 200)

    def record_response(self, record: Cycle, status: int = 200) -> Response:
        # The service returns the cycle with its results, so it need not be read again.
        return self.etag_response(record, status)


class CycleViewSet(ReadOnlyRecordViewSet[Cycle]):
    """The cycles of all sets, with those struck out."""

    queryset = _CYCLES
    serializer_class = CycleSerializer
    write_role = Role.TECHNICIAN
    filterset_class = EntryFilter
    search_fields = ["note"]

    @extend_schema(request=CorrectionSerializer)
    def partial_update(self, request: Request, pk: int) -> Response:
        """Correct the cycle. `reason` is required, and the old values stay in the history."""
        cycle = self.get_object()
        values = self.validate_body(CorrectionSerializer, instance=cycle, partial=True)
        values = {"reason": ""} | values
        return self.record_response(cycles.correct_cycle(actor=self.actor, cycle=cycle, **values))

    @extend_schema(request=ReasonSerializer)
    @action(detail=True, methods=["post"], url_path="strike-out")
    def strike_out(self, request: Request, pk: int) -> Response:
        """Take back a set's latest cycle, so that its number can be recorded again."""
        cycle = self.get_object()
        values = self.validate_body(ReasonSerializer)
        return self.record_response(
            cycles.strike_out_cycle(actor=self.actor, cycle=cycle, **values)
        )

from typing import Any

from django.db.models import QuerySet
from drf_spectacular.utils import extend_schema, extend_schema_view
from rest_framework import serializers
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response

from ageing.ovens.forms import InterruptionForm, NewCalibrationForm, OvenForm, TesterForm
from ageing.ovens.models import Calibration, Interruption, Oven, ProofTester
from ageing.ovens.services import equipment
from core import clock
from core.api.retiring import RetirableViewSet
from core.api.serializers import LocalDateTimeField, RecordSerializer
from core.api.views import RecordViewSet
from core.roles import Role
from specimens.occupancy import with_running_sets


class _CalibratedSerializer(RecordSerializer[Any]):
    calibrated_on = serializers.DateField(
        source="calibration.calibrated_on", read_only=True, allow_null=True
    )
    calibration_due_on = serializers.DateField(
        source="calibration.due_on", read_only=True, allow_null=True
    )


class OvenSerializer(_CalibratedSerializer):
    set_point_c = serializers.SerializerMethodField()

    class Meta:
        model = Oven
        fields = [
            "id",
            *OvenForm.Meta.fields,
            "retired",
            "set_point_c",
            "calibrated_on",
            "calibration_due_on",
        ]

    def get_set_point_c(self, oven: Any) -> float | None:
        return oven.running_sets[0].temperature_c if oven.running_sets else None


class TesterSerializer(_CalibratedSerializer):
    class Meta:
        model = ProofTester
        fields = ["id", *TesterForm.Meta.fields, "retired", "calibrated_on", "calibration_due_on"]


class CalibrationSerializer(RecordSerializer[Calibration]):
    reason = serializers.CharField(write_only=True, required=False, max_length=500)

    class Meta:
        model = Calibration
        fields = ["id", "oven", "tester", *NewCalibrationForm.Meta.fields, "reason"]


class InterruptionSerializer(RecordSerializer[Interruption]):
    ended_at = LocalDateTimeField(
        required=False, allow_null=True, help_text="Leave it out while the oven is down."
    )
    ongoing = serializers.BooleanField(required=False, help_text="Whether its end is not known.")
    reason = serializers.CharField(write_only=True, required=False, max_length=500)

    class Meta:
        model = Interruption
        fields = ["id", "oven", *InterruptionForm.Meta.fields, "ongoing", "reason"]

    def validate(self, attrs: dict[str, Any]) -> dict[str, Any]:
        ongoing = attrs.pop("ongoing", None)
        if ongoing and attrs.get("ended_at"):
            raise serializers.ValidationError({"ongoing": "Leave out either this or `ended_at`."})
        if ongoing:
            attrs["ended_at"] = None
        elif ongoing is False and self.instance and self.instance.ongoing:
            attrs.setdefault("ended_at", clock.this_minute())
        return attrs

    def to_representation(self, instance: Interruption) -> dict[str, Any]:
        # Programs rely on a time here, so one that still lasts gives how far it has come.
        so_far = instance.ended_at or max(clock.this_minute(), instance.started_at)
        ended_at = self.fields["ended_at"].to_representation(so_far)
        return super().to_representation(instance) | {"ended_at": ended_at}


class ShownInterruptionSerializer(InterruptionSerializer):
    ended_at = LocalDateTimeField(help_text="While it is `ongoing`, the present time.")
    ongoing = serializers.BooleanField(help_text="Whether its end is not known.")


class OvenViewSet(RetirableViewSet[Oven]):
    """Ovens. The set point is the temperature of the running sets inside, or null."""

    serializer_class = OvenSerializer
    filterset_fields = ["code", "retired"]
    search_fields = ["code", "notes"]

    def get_queryset(self) -> QuerySet[Oven]:
        return with_running_sets(Oven.objects.prefetch_related("calibrations"))

    def create_record(self, **values: Any) -> Oven:
        return equipment.create_oven(actor=self.actor, **values)

    def update_record(self, record: Oven, /, **values: Any) -> Oven:
        return equipment.update_oven(actor=self.actor, oven=record, **values)

    @extend_schema(responses={201: OvenSerializer(many=True)}, filters=False)
    @action(detail=False, methods=["post"], url_path="range", pagination_class=None)
    def create_range(self, request: Request) -> Response:
        """Add ovens that are alike, or none. `code` is a range such as `OV1 to OV6`."""
        created = equipment.create_ovens(actor=self.actor, **self.validate_body(OvenSerializer))
        ovens = self.get_queryset().filter(pk__in=[each.pk for each in created])
        return Response(OvenSerializer(ovens, many=True).data, status=201)


class TesterViewSet(RetirableViewSet[ProofTester]):
    """Proof testers, which a cycle can name."""

    queryset = ProofTester.objects.prefetch_related("calibrations")
    serializer_class = TesterSerializer
    filterset_fields = ["code", "retired"]
    search_fields = ["code", "notes"]

    def create_record(self, **values: Any) -> ProofTester:
        return equipment.create_tester(actor=self.actor, **values)

    def update_record(self, record: ProofTester, /, **values: Any) -> ProofTester:
        return equipment.update_tester(actor=self.actor, tester=record, **values)


class CalibrationViewSet(RecordViewSet[Calibration]):
    """Calibrations, each of an `oven` or a `tester`. A correction needs a `reason`."""

    queryset = Calibration.objects.all()
    serializer_class = CalibrationSerializer
    filterset_fields = {"oven": ["exact"], "tester": ["exact"], "due_on": ["lte", "gte"]}
    search_fields = ["certificate"]

    def create_record(self, **values: Any) -> Calibration:
        values.pop("reason", None)
        return equipment.create_calibration(actor=self.actor, **values)

    def update_record(self, record: Calibration, /, **values: Any) -> Calibration:
        return equipment.update_calibration(actor=self.actor, calibration=record, **values)


@extend_schema_view(
    list=extend_schema(responses=ShownInterruptionSerializer(many=True)),
    retrieve=extend_schema(responses=ShownInterruptionSerializer),
    create=extend_schema(responses={201: ShownInterruptionSerializer}),
    partial_update=extend_schema(responses=ShownInterruptionSerializer),
)
class InterruptionViewSet(RecordViewSet[Interruption]):
    """Times without heat, past or planned. Cycles whose hours came from their times follow."""

    queryset = Interruption.objects.all()
    serializer_class = InterruptionSerializer
    write_role = Role.TECHNICIAN
    filterset_fields = ["oven", "cancelled"]
    search_fields = ["cause"]

    def create_record(self, **values: Any) -> Interruption:
        values.pop("reason", None)
        return equipment.record_interruption(actor=self.actor, **values)[0]

    def update_record(self, record: Interruption, /, **values: Any) -> Interruption:
        return equipment.correct_interruption(actor=self.actor, interruption=record, **values)[0]

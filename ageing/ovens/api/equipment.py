from typing import Any

from django.db.models import QuerySet
from rest_framework import serializers

from ageing.ovens.forms import InterruptionForm, NewCalibrationForm, OvenForm, TesterForm
from ageing.ovens.models import Calibration, Interruption, Oven, ProofTester
from ageing.ovens.services import equipment
from core.api.serializers import RecordSerializer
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
        fields = ["id", *OvenForm.Meta.fields, "set_point_c", "calibrated_on", "calibration_due_on"]

    def get_set_point_c(self, oven: Any) -> float | None:
        return oven.running_sets[0].temperature_c if oven.running_sets else None


class TesterSerializer(_CalibratedSerializer):
    class Meta:
        model = ProofTester
        fields = ["id", *TesterForm.Meta.fields, "calibrated_on", "calibration_due_on"]


class CalibrationSerializer(RecordSerializer[Calibration]):
    reason = serializers.CharField(write_only=True, required=False, max_length=500)

    class Meta:
        model = Calibration
        fields = ["id", "oven", "tester", *NewCalibrationForm.Meta.fields, "reason"]


class InterruptionSerializer(RecordSerializer[Interruption]):
    reason = serializers.CharField(write_only=True, required=False, max_length=500)

    class Meta:
        model = Interruption
        fields = ["id", "oven", *InterruptionForm.Meta.fields, "reason"]


class OvenViewSet(RecordViewSet[Oven]):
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


class TesterViewSet(RecordViewSet[ProofTester]):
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


class InterruptionViewSet(RecordViewSet[Interruption]):
    """Times without heat. Cycles whose hours came from their times are corrected to match."""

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

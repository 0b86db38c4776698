from typing import Any

from django.shortcuts import get_object_or_404
from drf_spectacular.utils import extend_schema, extend_schema_field, extend_schema_serializer
from rest_framework import serializers
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response

from ageing.measured import services
from ageing.measured.method import measurement_changes
from ageing.measured.models import Measurement, unaged_values, with_readings
from ageing.studies.api.entries import EntryFilter, SetEntryViewSet
from ageing.studies.models import SpecimenSet, Study
from core.api.serializers import NumberField, ReasonSerializer, RecordSerializer, StrictSerializer
from core.api.views import BaseAPIView, ReadOnlyRecordViewSet
from core.history import Change, newest_first
from core.roles import Role
from core.validators import Within
from endurance import destructive_specimens, limits

_MEASUREMENTS = with_readings(Measurement.objects.all())
_MAX_SPECIMENS = int(limits.SPECIMENS.high)


class ReadingSerializer(StrictSerializer):
    position = serializers.IntegerField()
    value = NumberField()


@extend_schema_field(ReadingSerializer(many=True))
class ReadingsField(serializers.Field[Any, Any, Any, Any]):
    """A field that is a list of positions and values in JSON, and a dict by position in Python."""

    def get_attribute(self, instance: Measurement) -> dict[int, float]:
        return instance.values

    def to_representation(self, value: dict[int, float]) -> list[dict[str, float]]:
        return [{"position": position, "value": each} for position, each in value.items()]

    def to_internal_value(self, data: Any) -> dict[int, float]:
        field = serializers.ListField(child=ReadingSerializer(), max_length=_MAX_SPECIMENS)
        rows = field.run_validation(data)
        readings = {row["position"]: row["value"] for row in rows}
        if len(readings) < len(rows):
            raise serializers.ValidationError("A position is listed twice.")
        return readings


class MeasurementSerializer(RecordSerializer[Measurement]):
    set = serializers.IntegerField(source="specimen_set_id", read_only=True)
    readings = ReadingsField()
    recorded_by = serializers.CharField(source="recorded_by.username", read_only=True)

    class Meta:
        model = Measurement
        read_only_fields = ["chosen", "oven", "recorded_at", "struck_out"]
        fields = [
            "id",
            "set",
            "number",
            "time_h",
            "readings",
            "tested_at",
            "note",
            "recorded_by",
            *read_only_fields,
        ]
        extra_kwargs = {"time_h": {"required": False, "help_text": "By default, from the times."}}


class MeasurementCorrectionSerializer(MeasurementSerializer):
    reason = serializers.CharField(write_only=True, max_length=500)

    class Meta(MeasurementSerializer.Meta):
        read_only_fields = ["number", *MeasurementSerializer.Meta.read_only_fields]
        fields = [*MeasurementSerializer.Meta.fields, "reason"]


@extend_schema_serializer(component_name="MeasurementClash")
class MeasurementConflictSerializer(serializers.Serializer[Any]):
    detail = serializers.CharField()
    recorded = MeasurementSerializer()


class SetMeasurementViewSet(SetEntryViewSet[Measurement]):
    """The measurements of one set, without those struck out."""

    queryset = _MEASUREMENTS
    serializer_class = MeasurementSerializer

    @extend_schema(
        responses={201: serializer_class, 200: serializer_class, 409: MeasurementConflictSerializer}
    )
    def create(self, request: Request, set_id: int) -> Response:
        """Record the next measurement. A repeat answers 200 if it is identical, and 409 if not."""
        return self.record(services.record_measurement)


class MeasurementViewSet(ReadOnlyRecordViewSet[Measurement]):
    """The measurements of all sets, with those struck out."""

    queryset = _MEASUREMENTS
    serializer_class = MeasurementSerializer
    write_role = Role.TECHNICIAN
    filterset_class = EntryFilter
    search_fields = ["note"]

    def changes(self, record: Measurement) -> list[Change]:
        return newest_first(measurement_changes(id=record.pk))

    @extend_schema(request=MeasurementCorrectionSerializer)
    def partial_update(self, request: Request, pk: int) -> Response:
        """Correct the measurement, with a `reason`. `readings` replaces all its values."""
        measurement = self.get_object()
        values = self.validate_body(
            MeasurementCorrectionSerializer, instance=measurement, partial=True
        )
        values = {"reason": ""} | values
        return self.record_response(
            services.correct_measurement(actor=self.actor, measurement=measurement, **values)
        )

    @extend_schema(request=ReasonSerializer)
    @action(detail=True, methods=["post"], url_path="strike-out")
    def strike_out(self, request: Request, pk: int) -> Response:
        """Take back a set's latest measurement, so that its number can be recorded again."""
        measurement = self.get_object()
        values = self.validate_body(ReasonSerializer)
        return self.record_response(
            services.strike_out_measurement(actor=self.actor, measurement=measurement, **values)
        )


class UnagedSerializer(StrictSerializer):
    values = serializers.ListField(child=NumberField(), max_length=_MAX_SPECIMENS)
    reason = serializers.CharField(write_only=True, required=False, max_length=500)


class UnagedValuesAPIView(BaseAPIView):
    write_role = Role.TECHNICIAN
    serializer_class = UnagedSerializer

    def get(self, request: Request, id: int) -> Response:
        """Return the values of the study's unaged specimens."""
        return Response({"values": unaged_values(get_object_or_404(Study, pk=id))})

    def post(self, request: Request, id: int) -> Response:
        """Replace the unaged values, which needs a `reason` if some are recorded."""
        study = get_object_or_404(Study, pk=id)
        services.record_unaged(
            actor=self.actor, study=study, **self.validate_body(UnagedSerializer)
        )
        return self.get(request, id)


class ChosenTimesSerializer(ReasonSerializer):
    numbers = serializers.ListField(child=serializers.IntegerField(), max_length=_MAX_SPECIMENS)


class ChosenTimesAPIView(BaseAPIView):
    serializer_class = ChosenTimesSerializer

    def post(self, request: Request, id: int) -> Response:
        """Fit the log-linear curve to these measurements, or with none to the usual three."""
        specimen_set = get_object_or_404(SpecimenSet, pk=id)
        values = self.validate_body(ChosenTimesSerializer)
        services.choose_times(actor=self.actor, specimen_set=specimen_set, **values)
        return Response(values)


class SpecimenCountSerializer(StrictSerializer):
    group_size = serializers.IntegerField(validators=[Within("GROUP_SIZE")])
    ageing_times = serializers.IntegerField(min_value=1, max_value=1000)
    temperatures = serializers.IntegerField(min_value=1, max_value=100)
    percent = serializers.BooleanField(help_text="Whether the end point is a percentage.")
    specimens = serializers.IntegerField(read_only=True)


class SpecimenCountAPIView(BaseAPIView):
    writes_records = False
    serializer_class = SpecimenCountSerializer

    def post(self, request: Request) -> Response:
        """Calculate N = a·b·c + d, the number of specimens that a destructive study needs."""
        values = self.validate_body(SpecimenCountSerializer)
        return Response(values | {"specimens": destructive_specimens(**values)})

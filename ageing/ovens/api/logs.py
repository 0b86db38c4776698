from dataclasses import asdict
from datetime import UTC, datetime
from typing import Any
from zoneinfo import ZoneInfo

from django.shortcuts import get_object_or_404
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import extend_schema
from rest_framework import parsers, serializers
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response

from ageing.ovens.first_look import first_look
from ageing.ovens.importing import BATCH
from ageing.ovens.models import LogImport, Oven, OvenReading
from ageing.ovens.services import logs
from core import clock
from core.api.reading import FileReadingSerializer, attempt_document
from core.api.serializers import (
    IdField,
    LocalDateTimeField,
    NumberField,
    ReasonSerializer,
    RecordSerializer,
    StrictSerializer,
)
from core.api.views import BaseViewSet, ReadOnlyRecordViewSet
from core.roles import Role
from core.validators import Within
from endurance.files.options import ReadOptions
from endurance.files.sheets import MAX_BYTES

_CHANNEL_KEYS = ("key", "name", "first_at", "last_at", "median_c")


class OvenReadingSerializer(StrictSerializer):
    at = LocalDateTimeField()
    temperature_c = NumberField(validators=[Within("OVEN_RANGE")])

    def validate(self, attrs: dict[str, Any]) -> dict[str, Any]:
        clock.check_past("at", attrs["at"])
        return attrs

    def to_representation(self, instance: OvenReading) -> dict[str, Any]:
        at = datetime.fromtimestamp(instance.at_s, UTC)
        return super().to_representation({"at": at, "temperature_c": instance.temperature_c})


class BatchSerializer(StrictSerializer):
    readings = serializers.ListField(
        child=OvenReadingSerializer(), max_length=BATCH, write_only=True
    )
    stored = serializers.IntegerField(read_only=True)
    repeated = serializers.IntegerField(read_only=True)
    conflicting = serializers.IntegerField(read_only=True, help_text="The first value stays.")


class PeriodSerializer(serializers.Serializer[Any]):
    since = LocalDateTimeField(required=False)
    until = LocalDateTimeField(required=False)


class RemovalSerializer(ReasonSerializer):
    since = LocalDateTimeField(write_only=True)
    until = LocalDateTimeField(write_only=True)
    reason = serializers.CharField(max_length=500, write_only=True)
    removed = serializers.IntegerField(read_only=True)


class OvenReadingViewSet(BaseViewSet[OvenReading]):
    queryset = OvenReading.objects.order_by("at_s")
    write_role = Role.TECHNICIAN
    filter_backends = ()
    query_parameters = PeriodSerializer().fields

    @extend_schema(parameters=[PeriodSerializer], responses=OvenReadingSerializer(many=True))
    def list(self, request: Request, oven_id: int) -> Response:
        """List the oven's readings, oldest first."""
        period = PeriodSerializer(data=request.query_params)
        period.is_valid(raise_exception=True)
        lookups = {"since": "at_s__gte", "until": "at_s__lt"}
        bounds = {lookups[name]: at.timestamp() for name, at in period.validated_data.items()}
        readings = self.get_queryset().filter(oven=get_object_or_404(Oven, pk=oven_id), **bounds)
        return self.paginated_response(readings, OvenReadingSerializer)

    @extend_schema(request=BatchSerializer, responses={200: BatchSerializer})
    def create(self, request: Request, oven_id: int) -> Response:
        """Add up to 5000 readings. Sending one again is harmless."""
        oven = get_object_or_404(Oven, pk=oven_id)
        given = self.validate_body(BatchSerializer)["readings"]
        readings = [(round(each["at"].timestamp()), each["temperature_c"]) for each in given]
        return Response(asdict(logs.add_readings(oven=oven, readings=readings)))

    @extend_schema(request=RemovalSerializer, responses=RemovalSerializer)
    @action(detail=False, methods=["post"], write_role=Role.ENGINEER)
    def remove(self, request: Request, oven_id: int) -> Response:
        """Take out the readings of a period, such as a sensor's glitch."""
        oven = get_object_or_404(Oven, pk=oven_id)
        values = self.validate_body(RemovalSerializer)
        return Response({"removed": logs.remove_readings(actor=self.actor, oven=oven, **values)})


class LogSerializer(RecordSerializer[LogImport]):
    percent = serializers.IntegerField(read_only=True)

    class Meta:
        model = LogImport
        exclude = ["touched_at", "uploaded_by", "reading", "header_key", "attempts"]


class LogFileSerializer(FileReadingSerializer):
    channel = serializers.CharField(required=False, help_text="Its name, or its column's letter.")
    time_zone = serializers.CharField(required=False, max_length=60)


class UploadSerializer(LogFileSerializer):
    oven = IdField(queryset=Oven.objects.all())


class OvenLogViewSet(ReadOnlyRecordViewSet[LogImport]):
    """Uploaded logs, with the progress of each."""

    queryset = LogImport.objects.all()
    serializer_class = LogSerializer
    write_role = Role.TECHNICIAN
    parser_classes = [parsers.MultiPartParser]
    filterset_fields = ["oven", "state"]
    search_fields = ["name"]

    @extend_schema(request=UploadSerializer, responses={202: LogSerializer})
    def create(self, request: Request) -> Response:
        """Upload a file, which is then read in the background."""
        return self.record_response(
            logs.upload_log(actor=self.actor, **self.validate_body(UploadSerializer)), 202
        )

    @extend_schema(request=LogFileSerializer, responses=OpenApiTypes.OBJECT)
    @action(detail=False, methods=["post"])
    def preview(self, request: Request) -> Response:
        """Show how a log is read, and its channels. Nothing is stored.

        If the file can be read in two ways, the 400 has the `question` and its `choices`.
        """
        values = self.validate_body(LogFileSerializer)
        zone = ZoneInfo(logs.zone_name(values.get("time_zone", "")))
        look = first_look(values["file"].read(MAX_BYTES + 1), ReadOptions.among(values), zone)
        document = attempt_document(look.log, look.error)
        document["channels"] = [
            {name: getattr(each, name) for name in _CHANNEL_KEYS} for each in look.channels.values()
        ]
        return Response(document, status=400 if look.error else 200)

    @extend_schema(request=ReasonSerializer)
    @action(
        detail=True, methods=["post"], write_role=Role.ENGINEER, parser_classes=[parsers.JSONParser]
    )
    def remove(self, request: Request, pk: int) -> Response:
        """Take back the readings that this file added."""
        log = self.get_object()
        return self.record_response(
            logs.remove_log(actor=self.actor, log=log, **self.validate_body(ReasonSerializer))
        )

import dataclasses
from typing import Any

from django.shortcuts import get_object_or_404
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.decorators import action
from rest_framework.exceptions import NotFound
from rest_framework.request import Request
from rest_framework.response import Response

from ageing.studies.api.evaluation_schema import serializer_for
from ageing.studies.evaluations import latest_evaluation
from ageing.studies.models import SpecimenSet, Study
from ageing.voltage import services
from ageing.voltage.forms import EventForm
from ageing.voltage.models import VoltageEvent, steps_of
from core.api.filters import FilterSet, IdFilter
from core.api.serializers import (
    IdField,
    NumberField,
    ReasonSerializer,
    RecordSerializer,
    StrictSerializer,
)
from core.api.views import BaseAPIView, ReadOnlyRecordViewSet
from core.roles import Role
from core.validators import Within, data_errors_as_validation_errors
from endurance import Step, VoltageEvaluation, plan_levels, plan_steps, voltage_life
from endurance.documents import as_document
from endurance.voltage.life import VoltageLives


class EventSerializer(RecordSerializer[VoltageEvent]):
    set = IdField(source="specimen_set", queryset=SpecimenSet.objects.all())

    class Meta:
        model = VoltageEvent
        read_only_fields = ["struck_out"]
        fields = ["id", "set", *EventForm.Meta.fields, *read_only_fields]


class EventFilter(FilterSet):
    set = IdFilter("specimen_set")


class VoltageEventViewSet(ReadOnlyRecordViewSet[VoltageEvent]):
    """The logs of sets under voltage: switching on and off, and measured voltages."""

    queryset = VoltageEvent.objects.all()
    serializer_class = EventSerializer
    filterset_class = EventFilter
    search_fields = ["note"]
    write_role = Role.TECHNICIAN

    def create(self, request: Request) -> Response:
        return self.record_response(
            services.log_event(actor=self.actor, **self.validate_body(EventSerializer)), 201
        )

    @extend_schema(request=ReasonSerializer)
    @action(detail=True, methods=["post"], url_path="strike-out")
    def strike_out(self, request: Request, pk: int) -> Response:
        """Strike out a log entry. It stays visible."""
        event = self.get_object()
        values = self.validate_body(ReasonSerializer)
        return self.record_response(
            services.strike_out_event(actor=self.actor, event=event, **values)
        )


class StepSerializer(StrictSerializer):
    voltage = NumberField(validators=[Within("VOLTAGE")])
    hours = NumberField(validators=[Within("LIFE_HOURS")])


class StepsSerializer(StrictSerializer):
    steps = serializers.ListField(child=StepSerializer())
    reason = serializers.CharField(write_only=True, required=False, max_length=500)


class StepsAPIView(BaseAPIView):
    write_role = Role.TECHNICIAN
    serializer_class = StepsSerializer

    def get(self, request: Request, id: int) -> Response:
        """List the steps of a set at rising voltage."""
        steps = steps_of(get_object_or_404(SpecimenSet, pk=id))
        return Response(StepsSerializer({"steps": steps}).data)

    def post(self, request: Request, id: int) -> Response:
        """Replace the steps. That needs a `reason` if it alters what a recorded time means."""
        specimen_set = get_object_or_404(SpecimenSet, pk=id)
        values = self.validate_body(StepsSerializer)
        steps = [Step(**each) for each in values.pop("steps")]
        services.set_steps(actor=self.actor, specimen_set=specimen_set, steps=steps, **values)
        return self.get(request, id)


class VoltageQuerySerializer(StrictSerializer):
    voltage = NumberField(required=False)
    life_h = NumberField(required=False)
    percentile = NumberField(default=50)


@dataclasses.dataclass(frozen=True, kw_only=True)
class StudyVoltageLife(VoltageLives):
    stale: bool


class VoltageLifeAPIView(BaseAPIView):
    query_parameters = VoltageQuerySerializer().fields

    @extend_schema(parameters=[VoltageQuerySerializer], responses=serializer_for(StudyVoltageLife))
    def get(self, request: Request, id: int) -> Response:
        """Return the life at a voltage, or the voltage for a life, by the latest evaluation."""
        study = get_object_or_404(Study, pk=id)
        if study.method.evaluation_type is not VoltageEvaluation:
            raise NotFound(f"A study of the kind {study.kind} has no voltage levels.")
        query = VoltageQuerySerializer(data=request.query_params)
        query.is_valid(raise_exception=True)
        with data_errors_as_validation_errors():
            lives = voltage_life(
                latest_evaluation(study, VoltageEvaluation), **query.validated_data
            )
        return Response(as_document(lives) | {"stale": study.stale})


class LevelPlanSerializer(StrictSerializer):
    service_voltage = NumberField()
    lowest_multiple = NumberField()
    ratio = NumberField(required=False)
    levels = serializers.IntegerField(required=False)


class LevelsSerializer(serializers.Serializer[Any]):
    voltages = serializers.ListField(child=serializers.FloatField())


class LevelPlanAPIView(BaseAPIView):
    writes_records = False

    @extend_schema(request=LevelPlanSerializer, responses=LevelsSerializer)
    def post(self, request: Request) -> Response:
        """Plan test voltages in a fixed ratio, from a multiple of the service voltage."""
        with data_errors_as_validation_errors():
            return Response({"voltages": plan_levels(**self.validate_body(LevelPlanSerializer))})


class StepPlanSerializer(StrictSerializer):
    voltage = NumberField()
    exponent = NumberField()
    first_step_h = NumberField()
    step_h = NumberField(required=False, help_text="By default, a tenth of the first.")
    steps = serializers.IntegerField(required=False, help_text="After the first.")


class StepPlanAPIView(BaseAPIView):
    writes_records = False

    @extend_schema(request=StepPlanSerializer, responses=StepsSerializer)
    def post(self, request: Request) -> Response:
        """Plan voltage steps, each of which ages twice as fast as the one before."""
        with data_errors_as_validation_errors():
            steps = plan_steps(**self.validate_body(StepPlanSerializer))
        return Response(StepsSerializer({"steps": steps}).data)

from typing import Any

from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response

from ageing.changes.forms import NewSystemForm
from ageing.changes.models import InsulationSystem, Modification, SystemChange
from ageing.changes.models.changes import PROCEDURE_CHOICES
from ageing.changes.proposals import USUAL_TEST_OBJECTS, proposed_c
from ageing.changes.results import ChangeResult, change_result, with_tests
from ageing.changes.services import ageing, changes, systems
from ageing.changes.timeline import change_timeline
from ageing.ovens.models import Oven
from ageing.studies.api.evaluation_schema import serializer_for
from core.api.serializers import IdField, NumberField, RecordSerializer, StrictSerializer
from core.api.views import ReadOnlyRecordViewSet, RecordViewSet
from core.history import Change
from core.validators import Within
from endurance.documents import as_document
from specimens.models import Holder


class SystemSerializer(RecordSerializer[InsulationSystem]):
    programme_c = serializers.ListField(child=NumberField(), required=False)
    slope_checked = serializers.BooleanField(
        write_only=True,
        required=False,
        help_text="Keeps a slope that suggests the wrong logarithm.",
    )
    proposed_temperature_c = serializers.SerializerMethodField()
    reason = serializers.CharField(write_only=True, required=False, max_length=500)

    class Meta:
        model = InsulationSystem
        fields = [
            "id",
            *NewSystemForm.Meta.fields,
            "slope_checked",
            "proposed_temperature_c",
            "reason",
        ]
        extra_kwargs = {"slope_k": {"required": False}}

    def get_proposed_temperature_c(self, system: InsulationSystem) -> float:
        return proposed_c(system)


class SystemViewSet(RecordViewSet[InsulationSystem]):
    """Established systems. Give a `line_study`, or else `slope_k` and `programme_c`."""

    queryset = InsulationSystem.objects.all()
    serializer_class = SystemSerializer
    filterset_fields = ["code", "thermal_class"]
    search_fields = ["code", "description"]

    def create_record(self, **values: Any) -> InsulationSystem:
        return systems.create_system(actor=self.actor, **values)

    def update_record(self, record: InsulationSystem, /, **values: Any) -> InsulationSystem:
        return systems.update_system(actor=self.actor, system=record, **values)


class SystemChangeSerializer(RecordSerializer[SystemChange]):
    procedure = serializers.ChoiceField(PROCEDURE_CHOICES, read_only=True, allow_null=True)
    reason = serializers.CharField(write_only=True, required=False, max_length=500)

    class Meta:
        model = SystemChange
        read_only_fields = ["study", "comparison"]
        fields = [
            "id",
            "system",
            "title",
            "limit_k",
            "notes",
            "procedure",
            "reason",
            *read_only_fields,
        ]


class StartSerializer(StrictSerializer):
    end_point = serializers.CharField(max_length=120)
    specimens = serializers.IntegerField(
        source="size", default=USUAL_TEST_OBJECTS, validators=[Within("SPECIMENS")]
    )


class SinglePointStartSerializer(StartSerializer):
    temperature_c = NumberField(required=False, help_text="By default, the proposed one.")
    cycle_h = NumberField(required=False)
    oven = IdField(queryset=Oven.objects.all(), required=False)
    reference_holder = IdField(queryset=Holder.objects.all(), required=False)
    candidate_holder = IdField(queryset=Holder.objects.all(), required=False)


class FullAgeingStartSerializer(StartSerializer):
    ovens = serializers.ListField(
        child=IdField(queryset=Oven.objects.all()), required=False, help_text="From the coolest up."
    )


class SystemChangeViewSet(RecordViewSet[SystemChange]):
    """Proposed changes. The strictest of a change's modifications gives its procedure."""

    queryset = SystemChange.objects.prefetch_related("modifications")
    serializer_class = SystemChangeSerializer
    filterset_fields = ["system"]
    search_fields = ["title", "notes"]

    def create_record(self, **values: Any) -> SystemChange:
        return changes.create_change(actor=self.actor, **values)

    def update_record(self, record: SystemChange, /, **values: Any) -> SystemChange:
        return changes.update_change(actor=self.actor, change=record, **values)

    def changes(self, record: SystemChange) -> list[Change]:
        return list(change_timeline(record))

    @extend_schema(responses=serializer_for(ChangeResult))
    @action(detail=True, queryset=with_tests(SystemChange.objects.all()))
    def evaluation(self, request: Request, pk: int) -> Response:
        """Return the RTE, and whether the change is within the laboratory's limit."""
        return Response(as_document(change_result(self.get_object())))

    @extend_schema(request=SinglePointStartSerializer)
    @action(detail=True, methods=["post"], url_path="single-point")
    def single_point(self, request: Request, pk: int) -> Response:
        """Start procedure C: a study with a reference and a candidate set."""
        change = self.get_object()
        values = self.validate_body(SinglePointStartSerializer)
        ageing.start_single_point(actor=self.actor, change=change, **values)
        return self.record_response(change)

    @extend_schema(request=FullAgeingStartSerializer)
    @action(detail=True, methods=["post"], url_path="full-ageing")
    def full_ageing(self, request: Request, pk: int) -> Response:
        """Start procedure D: two studies, and their comparison."""
        change = self.get_object()
        values = self.validate_body(FullAgeingStartSerializer)
        return self.record_response(
            ageing.start_full_ageing(actor=self.actor, change=change, **values)
        )


class ModificationSerializer(RecordSerializer[Modification]):
    answers = serializers.DictField(
        child=serializers.CharField(), help_text="`calculations/procedure/` gives the questions."
    )

    class Meta:
        model = Modification
        read_only_fields = ["procedure", "clause", "reasoning"]
        fields = ["id", "change", "answers", "description", "agreement", *read_only_fields]


class ModificationViewSet(ReadOnlyRecordViewSet[Modification]):
    """The modifications that make up a change. They are fixed once its test has begun."""

    queryset = Modification.objects.all()
    serializer_class = ModificationSerializer
    filterset_fields = ["change"]
    search_fields = ["description"]

    def create(self, request: Request) -> Response:
        values = self.validate_body(ModificationSerializer)
        return self.record_response(changes.add_modification(actor=self.actor, **values), 201)

    def destroy(self, request: Request, pk: int) -> Response:
        changes.remove_modification(actor=self.actor, modification=self.get_object())
        return Response(status=204)

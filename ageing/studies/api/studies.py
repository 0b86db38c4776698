from typing import Any

import django_filters
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response

from accounts.base.api import RecordRoutes
from accounts.base.serializers import NumberField, RecordSerializer, StrictSerializer
from accounts.base.validators import Within
from accounts.history import Change
from ageing.studies.api.evaluation_schema import StudyEvaluationSerializer
from ageing.studies.evaluations import latest_document
from ageing.studies.models import STATUS_CHOICES, StoredEvaluation, Study
from ageing.studies.services import studies
from ageing.studies.timeline import study_timeline
from endurance import Status, propose_cycle


class StudySerializer(RecordSerializer[Study]):
    status = serializers.ChoiceField(
        STATUS_CHOICES,
        source="evaluation.status",
        read_only=True,
        default=Status.INCOMPLETE.value,
    )
    ti = serializers.FloatField(source="evaluation.ti", read_only=True, allow_null=True)
    stale = serializers.BooleanField(read_only=True)
    reason = serializers.CharField(write_only=True, required=False, max_length=500)

    class Meta:
        model = Study
        fields = [
            "id",
            "title",
            "wire_batch",
            "expected_ti",
            "estimator",
            "regression",
            "notes",
            "reason",
            "created_at",
            "changed_at",
            "revision",
            "status",
            "ti",
            "stale",
        ]


class PastEvaluationSerializer(RecordSerializer[StoredEvaluation]):
    class Meta:
        model = StoredEvaluation
        fields = ["id", "revision", "program_version", "computed_at", "status", "ti"]


class TemperatureSerializer(StrictSerializer):
    temperature_c = NumberField(validators=[Within("AGEING_TEMPERATURE")])


class CycleProposalSerializer(serializers.Serializer[Any]):
    cycle_h = serializers.FloatField()
    from_table = serializers.BooleanField(
        help_text="False for an estimate where Table II is empty."
    )


class StudyFilter(django_filters.FilterSet):  # type: ignore[misc]
    status = django_filters.ChoiceFilter("evaluation__status", choices=STATUS_CHOICES)
    changed_since = django_filters.IsoDateTimeFilter("changed_at", lookup_expr="gte")

    class Meta:
        model = Study
        fields = ["wire_batch"]


class StudyRoutes(RecordRoutes[Study]):
    """Studies. Changing the estimator or regression of one with cycles needs a `reason`."""

    queryset = Study.objects.select_related("evaluation")
    serializer_class = StudySerializer
    filterset_class = StudyFilter
    search_fields = ["title", "wire_batch__code", "wire_batch__maker", "wire_batch__customer"]

    def create_record(self, **values: Any) -> Study:
        return studies.create_study(actor=self.actor, **values)

    def update_record(self, record: Study, /, **values: Any) -> Study:
        return studies.update_study(actor=self.actor, study=record, **values)

    def changes(self, record: Study) -> list[Change]:
        return study_timeline(record)

    @extend_schema(responses=StudyEvaluationSerializer)
    @action(detail=True)
    def evaluation(self, request: Request, pk: int) -> Response:
        """The latest evaluation. `stale` is true until it includes the latest change."""
        study = self.get_object()
        revision = study.evaluation.revision if study.evaluation else None
        return Response(latest_document(study) | {"stale": study.stale, "revision": revision})

    @extend_schema(
        operation_id="studies_evaluations_list",
        responses=PastEvaluationSerializer(many=True),
        filters=False,
    )
    @action(detail=True)
    def evaluations(self, request: Request, pk: int) -> Response:
        """The TI's history, oldest first."""
        past = self.get_object().evaluations.defer("document").order_by("revision", "id")
        return self.paged(past, PastEvaluationSerializer)

    @extend_schema(parameters=[TemperatureSerializer], responses=CycleProposalSerializer)
    @action(detail=True, url_path="cycle-proposal")
    def cycle_proposal(self, request: Request, pk: int) -> Response:
        """The cycle length that a new set at this temperature would take."""
        query = TemperatureSerializer(data=request.query_params)
        query.is_valid(raise_exception=True)
        proposal = propose_cycle(self.get_object().expected_ti, **query.validated_data)
        return Response(CycleProposalSerializer(proposal).data)

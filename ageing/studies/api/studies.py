from typing import Any

import django_filters
from django.db.models import F
from drf_spectacular.utils import extend_schema, extend_schema_field
from rest_framework import serializers
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response

from ageing.profiles.api import StandardChoiceSerializer
from ageing.studies.api.evaluation_schema import ANY_EVALUATION, StudyLifeSerializer, serializer_for
from ageing.studies.api.kinds import study_with_line
from ageing.studies.evaluations import latest_evaluation
from ageing.studies.forms import NewStudyForm
from ageing.studies.models import SEARCH_FIELDS, STATUS_CHOICES, StoredEvaluation, Study
from ageing.studies.registry import method_for
from ageing.studies.services import studies
from ageing.studies.timeline import full_timeline
from core.api.serializers import NumberField, ReasonSerializer, RecordSerializer, StrictSerializer
from core.api.views import RecordViewSet
from core.history import Change
from core.validators import Within
from endurance import Deviation, Evaluation, Kind, Status
from endurance.documents import as_document
from endurance.likelihood.life import lives_at


class StudySerializer(StandardChoiceSerializer, RecordSerializer[Study]):
    status = serializers.ChoiceField(
        STATUS_CHOICES,
        source="evaluation.status",
        read_only=True,
        default=Status.INCOMPLETE.value,
    )
    ti = serializers.FloatField(source="evaluation.ti", read_only=True, allow_null=True)
    ti_lower = serializers.FloatField(
        source="evaluation.document.ti_lower", read_only=True, allow_null=True
    )
    deviations = serializers.SerializerMethodField()
    stale = serializers.BooleanField(read_only=True)
    failure = serializers.CharField(
        read_only=True, help_text="Empty, unless an error of the program keeps it stale."
    )
    reason = serializers.CharField(write_only=True, required=False, max_length=500)

    class Meta:
        model = Study
        fields = [
            "id",
            "kind",
            *NewStudyForm.Meta.fields,
            "edition",
            "standard_profile",
            "standard_profile_version",
            "reason",
            "created_at",
            "changed_at",
            "revision",
            "status",
            "ti",
            "ti_lower",
            "deviations",
            "stale",
            "failure",
        ]

    @extend_schema_field(serializer_for(Deviation)(many=True))
    def get_deviations(self, study: Study) -> Any:
        return study.evaluation.document.get("deviations", []) if study.evaluation else []

    def validate(self, attrs: dict[str, Any]) -> dict[str, Any]:
        return self.validate_standard(attrs, getattr(self.instance, "profile_version", None))


class DeviationReasonSerializer(ReasonSerializer):
    code = serializers.CharField(max_length=60, help_text="Of one of the study's deviations.")


class PastEvaluationSerializer(RecordSerializer[StoredEvaluation]):
    deviations = serializers.JSONField(
        read_only=True, allow_null=True, help_text="Null for an evaluation by version 0.1.0."
    )

    class Meta:
        model = StoredEvaluation
        fields = [
            "id",
            "revision",
            "program_version",
            "computed_at",
            "status",
            "ti",
            "forecast_ti",
            "forecast_ti_lower",
            "forecast_ti_upper",
            "deviations",
        ]


class TemperatureSerializer(StrictSerializer):
    temperature_c = NumberField(validators=[Within("AGEING_TEMPERATURE")])


class LifeQuerySerializer(StrictSerializer):
    temperature_c = NumberField(validators=[Within("SERVICE_TEMPERATURE")])
    percentile = NumberField(default=50, validators=[Within("PERCENTILE")])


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
        fields = ["kind", "wire_batch", "material"]


class StudyViewSet(RecordViewSet[Study]):
    """Studies. Each `kind` has its own fields, and refuses those of the others.

    Changing the calculation of a study with results needs a `reason`.
    """

    queryset = Study.objects.select_related("evaluation", "profile_version__standard_profile")
    serializer_class = StudySerializer
    filterset_class = StudyFilter
    search_fields = SEARCH_FIELDS

    def create_record(self, **values: Any) -> Study:
        if not method_for(values.get("kind", Kind.WIRE)).is_standalone:
            raise serializers.ValidationError({"kind": "Start it from its change of a system."})
        return studies.create_study(actor=self.actor, **values)

    def update_record(self, record: Study, /, **values: Any) -> Study:
        return studies.update_study(actor=self.actor, study=record, **values)

    def changes(self, record: Study) -> list[Change]:
        return full_timeline(record)

    @extend_schema(request=DeviationReasonSerializer)
    @action(detail=True, methods=["post"], url_path="explain-deviation")
    def explain_deviation(self, request: Request, pk: int) -> Response:
        """Add to the reason of one of the study's deviations."""
        study = self.get_object()
        values = self.validate_body(DeviationReasonSerializer)
        return self.record_response(
            studies.explain_deviation(actor=self.actor, study=study, **values)
        )

    @extend_schema(responses=ANY_EVALUATION)
    @action(detail=True)
    def evaluation(self, request: Request, pk: int) -> Response:
        """Return the latest evaluation. `stale` is true until it includes the latest change."""
        study = self.get_object()
        revision = study.evaluation.revision if study.evaluation else None
        document = latest_evaluation(study).as_document()
        return Response(document | {"stale": study.stale, "revision": revision})

    @extend_schema(
        operation_id="studies_evaluations_list",
        responses=PastEvaluationSerializer(many=True),
        filters=False,
    )
    @action(detail=True)
    def evaluations(self, request: Request, pk: int) -> Response:
        """List the study's past evaluations with their TI, oldest first."""
        past = self.get_object().evaluations.defer("document").order_by("revision", "id")
        past = past.annotate(deviations=F("document__deviations"))
        return self.paginated_response(past, PastEvaluationSerializer)

    @extend_schema(parameters=[LifeQuerySerializer], responses=StudyLifeSerializer)
    @action(detail=True)
    def life(self, request: Request, pk: int) -> Response:
        """Return the time by which a percentile of specimens fails, by the latest evaluation."""
        study = study_with_line(pk)
        query = LifeQuerySerializer(data=request.query_params)
        query.is_valid(raise_exception=True)
        lives = as_document(lives_at(latest_evaluation(study, Evaluation), **query.validated_data))
        return Response(lives | {"stale": study.stale})

    @extend_schema(parameters=[TemperatureSerializer], responses=CycleProposalSerializer)
    @action(detail=True, url_path="cycle-proposal")
    def cycle_proposal(self, request: Request, pk: int) -> Response:
        """Propose the cycle length for a new set at this temperature."""
        query = TemperatureSerializer(data=request.query_params)
        query.is_valid(raise_exception=True)
        proposal = study_with_line(pk).cycle_proposal(**query.validated_data)
        return Response(CycleProposalSerializer(proposal).data)

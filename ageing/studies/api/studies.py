from typing import Any

from django.db.models import F
from drf_spectacular.utils import extend_schema, extend_schema_field
from rest_framework import serializers
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response

from accounts.models import User
from ageing.profiles.api import StandardChoiceSerializer
from ageing.studies.api.evaluation_schema import ANY_EVALUATION, StudyLifeSerializer, serializer_for
from ageing.studies.api.kinds import study_with_line
from ageing.studies.evaluations import latest_evaluation
from ageing.studies.filters import StudyFilter
from ageing.studies.forms import NewStudyForm
from ageing.studies.models import (
    SEARCH_FIELDS,
    STATUS_CHOICES,
    RegisterEntry,
    StoredEvaluation,
    Study,
)
from ageing.studies.models.studies import FOLLOWERS
from ageing.studies.registry import method_for
from ageing.studies.services import archive, people, studies
from ageing.studies.timeline import full_timeline
from core.api.policies import Pagination
from core.api.serializers import NumberField, ReasonSerializer, RecordSerializer, StrictSerializer
from core.api.views import RecordViewSet
from core.history import Change
from core.roles import Role
from core.validators import Within
from endurance import Deviation, Evaluation, Kind
from endurance.documents import as_document
from endurance.likelihood.life import lives_at


class UsernameField(serializers.SlugRelatedField[User]):
    def __init__(self, **kwargs: Any) -> None:
        super().__init__("username", queryset=User.objects.all(), **kwargs)

    def to_internal_value(self, data: Any) -> User:
        return super().to_internal_value(serializers.CharField().run_validation(data))


def _from_register(
    field: type[serializers.Field[Any, Any, Any, Any]], name: str, **kwargs: Any
) -> Any:
    return field(source=f"register_entry.{name}", read_only=True, allow_null=True, **kwargs)


class StudySerializer(StandardChoiceSerializer, RecordSerializer[Study]):
    status = serializers.ChoiceField(STATUS_CHOICES, read_only=True)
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
    responsible = UsernameField(
        required=False, allow_null=True, help_text="A username. By default, whoever creates it."
    )
    followers = serializers.ListField(
        child=UsernameField(), source="following", required=False, max_length=200
    )
    archived = serializers.BooleanField(read_only=True)
    stage = _from_register(serializers.ChoiceField, "stage", choices=RegisterEntry.Stage.choices)
    result = _from_register(serializers.ChoiceField, "result", choices=RegisterEntry.Result.choices)
    started_on = _from_register(serializers.DateField, "started_on")
    ended_on = _from_register(serializers.DateField, "ended_on")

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
            "responsible",
            "followers",
            "stage",
            "result",
            "started_on",
            "ended_on",
            "archived",
            "archived_at",
            "archive_reason",
        ]
        read_only_fields = ["archived_at", "archive_reason"]

    @extend_schema_field(serializer_for(Deviation)(many=True))
    def get_deviations(self, study: Study) -> Any:
        return study.evaluation.document.get("deviations", []) if study.evaluation else []

    def validate(self, attrs: dict[str, Any]) -> dict[str, Any]:
        if "following" in attrs:
            attrs["followers"] = attrs.pop("following")
        return self.validate_standard(attrs, getattr(self.instance, "profile_version", None))


class DeviationReasonSerializer(ReasonSerializer):
    code = serializers.CharField(max_length=60, help_text="Of one of the study's deviations.")


class RestoreStudySerializer(ReasonSerializer):
    by_mistake = serializers.BooleanField(
        default=False, help_text="Its sets never left their ovens, so their hours ran on."
    )


class RestoredStudySerializer(StudySerializer):
    still_stopped = serializers.ListField(
        child=serializers.CharField(),
        read_only=True,
        help_text="Why each such set could not resume.",
    )

    class Meta(StudySerializer.Meta):
        fields = [*StudySerializer.Meta.fields, "still_stopped"]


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


class StudyViewSet(RecordViewSet[Study]):
    """Studies. Each `kind` has its own fields, and refuses those of the others.

    Changing the calculation of a study with results needs a `reason`.
    """

    queryset = Study.objects.select_related(
        "evaluation", "profile_version__standard_profile", "register_entry", "responsible"
    ).prefetch_related(FOLLOWERS)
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
        return list(full_timeline(record))

    @extend_schema(request=DeviationReasonSerializer)
    @action(detail=True, methods=["post"], url_path="explain-deviation")
    def explain_deviation(self, request: Request, pk: int) -> Response:
        """Add to the reason of one of the study's deviations."""
        study = self.get_object()
        values = self.validate_body(DeviationReasonSerializer)
        return self.record_response(
            studies.explain_deviation(actor=self.actor, study=study, **values)
        )

    @extend_schema(request=ReasonSerializer)
    @action(detail=True, methods=["post"])
    def archive(self, request: Request, pk: int) -> Response:
        """Take the study out of the register, and stop its running sets. Its result stays."""
        study = self.get_object()
        values = self.validate_body(ReasonSerializer)
        return self.record_response(archive.archive_study(actor=self.actor, study=study, **values))

    @extend_schema(request=RestoreStudySerializer, responses=RestoredStudySerializer)
    @action(detail=True, methods=["post"])
    def restore(self, request: Request, pk: int) -> Response:
        """Undo the archiving. The sets that it stopped run again, if their equipment is free."""
        study = self.get_object()
        values = self.validate_body(RestoreStudySerializer)
        study, problems = archive.restore_study(actor=self.actor, study=study, **values)
        response = self.record_response(study)
        response.data["still_stopped"] = problems
        return response

    @extend_schema(request=None)
    @action(detail=True, methods=["post"], write_role=Role.VIEWER)
    def follow(self, request: Request, pk: int) -> Response:
        """Get the study's e-mails yourself."""
        study = self.get_object()
        people.follow(actor=self.actor, study=study, user=self.actor)
        return self.record_response(study)

    @extend_schema(request=None)
    @action(detail=True, methods=["post"], write_role=Role.VIEWER)
    def unfollow(self, request: Request, pk: int) -> Response:
        """Stop getting the study's e-mails as a follower."""
        study = self.get_object()
        people.unfollow(actor=self.actor, study=study, user=self.actor)
        return self.record_response(study)

    @extend_schema(responses=ANY_EVALUATION)
    @action(detail=True)
    def evaluation(self, request: Request, pk: int) -> Response:
        """Return the latest evaluation. `stale` is true until it includes the latest change."""
        study = self.get_object()
        document = latest_evaluation(study).as_document()
        return Response(document | {"stale": study.stale, "revision": study.evaluated_revision})

    @extend_schema(
        operation_id="studies_evaluations_list",
        responses=PastEvaluationSerializer(many=True),
        filters=False,
    )
    @action(detail=True, query_parameters=Pagination.parameters)
    def evaluations(self, request: Request, pk: int) -> Response:
        """List the study's past evaluations with their TI, oldest first."""
        past = self.get_object().evaluations.defer("document").order_by("revision", "id")
        past = past.annotate(deviations=F("document__deviations"))
        return self.paginated_response(past, PastEvaluationSerializer)

    @extend_schema(parameters=[LifeQuerySerializer], responses=StudyLifeSerializer)
    @action(detail=True, query_parameters=LifeQuerySerializer().fields)
    def life(self, request: Request, pk: int) -> Response:
        """Return the time by which a percentile of specimens fails, by the latest evaluation."""
        study = study_with_line(pk)
        query = LifeQuerySerializer(data=request.query_params)
        query.is_valid(raise_exception=True)
        lives = as_document(lives_at(latest_evaluation(study, Evaluation), **query.validated_data))
        return Response(lives | {"stale": study.stale})

    @extend_schema(parameters=[TemperatureSerializer], responses=CycleProposalSerializer)
    @action(detail=True, url_path="cycle-proposal", query_parameters=["temperature_c"])
    def cycle_proposal(self, request: Request, pk: int) -> Response:
        """Propose the cycle length for a new set at this temperature."""
        query = TemperatureSerializer(data=request.query_params)
        query.is_valid(raise_exception=True)
        proposal = study_with_line(pk).cycle_proposal(**query.validated_data)
        return Response(CycleProposalSerializer(proposal).data)

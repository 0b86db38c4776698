from typing import Any

from django.shortcuts import get_object_or_404
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response

from ageing.planning import services
from ageing.planning.expectations import expectation_for
from ageing.planning.models import Screening
from ageing.planning.pairs import ScreenedPairs
from ageing.planning.proposals import Proposal, propose
from ageing.profiles.api import UnderStandardSerializer
from ageing.profiles.fields import Standard
from ageing.studies.api.evaluation_schema import serializer_for
from ageing.studies.api.kinds import study_with_line
from ageing.studies.api.sets import SetSerializer
from ageing.studies.api.studies import StudySerializer
from ageing.studies.evaluations import current_evaluation
from ageing.studies.models import Study
from core.api.serializers import IdField, NumberField, RecordSerializer
from core.api.views import BaseAPIView, ReadOnlyRecordViewSet
from core.roles import Role
from core.validators import Within, data_errors_as_validation_errors
from endurance import Evaluation, limits, plan_cooler_set
from endurance.documents import as_document
from endurance.wire.plan import USUAL_HIC_K
from specimens.models import WireBatch


class PlanQuerySerializer(UnderStandardSerializer):
    wire_batch = IdField(
        queryset=WireBatch.objects.all(),
        required=False,
        help_text="Its family's line is the default of `expected_ti` and `hic`.",
    )
    expected_ti = NumberField(required=False, validators=[Within("TEMPERATURE_INDEX")])
    hic = NumberField(
        required=False,
        validators=[Within("PLANNED_HIC")],
        help_text=f"Without a family, {USUAL_HIC_K} by default.",
    )


class PlannedSetSerializer(SetSerializer):
    class Meta(SetSerializer.Meta):
        fields = ["temperature_c", "specimens", "cycle_h", "oven", "holder", "holders"]

    mountings = specification = running = reason = None  # type: ignore[assignment]

    def to_internal_value(self, data: Any) -> Any:
        # A proposed set can be sent back as it came.
        read_only = ("expected_life_h", "expected_cycles", "from_table")
        given = (
            {k: v for k, v in data.items() if k not in read_only}
            if isinstance(data, dict)
            else data
        )
        values = super().to_internal_value(given)
        # A program may have chosen another `holder`, and sent the proposed list back unread.
        if "holder" in values and values["holder"] not in values.get("holders", [])[:1]:
            values.pop("holders", None)
        return values


class ConfirmationSerializer(UnderStandardSerializer):
    title = serializers.CharField(max_length=200)
    external_reference = serializers.CharField(max_length=120, required=False, allow_blank=True)
    wire_batch = IdField(queryset=WireBatch.objects.all())
    expected_ti = NumberField(validators=[Within("TEMPERATURE_INDEX")])
    sets = serializers.ListField(child=PlannedSetSerializer(), min_length=1, max_length=20)


class PlanAPIView(BaseAPIView):
    query_parameters = PlanQuerySerializer().fields

    @extend_schema(parameters=[PlanQuerySerializer], responses=serializer_for(Proposal))
    def get(self, request: Request) -> Response:
        """Propose a programme for a wire, with the ovens and holders that are free for it."""
        query = PlanQuerySerializer(data=request.query_params)
        query.is_valid(raise_exception=True)
        values = query.validated_data
        standard = Standard(values.pop("edition", ""), values.pop("profile_version", None))
        expectation = expectation_for(values.pop("wire_batch", None), **values)
        with data_errors_as_validation_errors():
            plan = expectation.plan(standard.profile)
        return Response(as_document(propose(plan)))

    @extend_schema(request=ConfirmationSerializer, responses={201: StudySerializer})
    def post(self, request: Request) -> Response:
        """Create a study with all its sets, or nothing."""
        study = services.start_study(actor=self.actor, **self.validate_body(ConfirmationSerializer))
        return Response(StudySerializer(Study.objects.get(pk=study.pk)).data, status=201)


class CoolerSetAPIView(BaseAPIView):
    @extend_schema(responses=serializer_for(Proposal))
    def get(self, request: Request, id: int) -> Response:
        """Propose the further set, one step below the coolest, that a non-linear study needs."""
        with data_errors_as_validation_errors():
            plan = plan_cooler_set(current_evaluation(study_with_line(id), Evaluation))
        return Response(as_document(propose(plan)))


class ScreeningSerializer(RecordSerializer[Screening]):
    rejected = serializers.ListField(
        child=serializers.IntegerField(), max_length=int(limits.SPECIMENS.high)
    )

    class Meta:
        model = Screening
        read_only_fields = ["voltage_v", "recorded_at"]
        fields = [
            "id",
            "study",
            "first_pair",
            "pairs",
            "rejected",
            "tester",
            "note",
            *read_only_fields,
        ]
        validators: list[Any] = []


class ScreeningCorrectionSerializer(ScreeningSerializer):
    reason = serializers.CharField(write_only=True, max_length=500)

    class Meta(ScreeningSerializer.Meta):
        read_only_fields = ["study", "first_pair", *ScreeningSerializer.Meta.read_only_fields]
        fields = [*ScreeningSerializer.Meta.fields, "reason"]


class ScreeningViewSet(ReadOnlyRecordViewSet[Screening]):
    """Screenings of new pairs, which are numbered from 1 in each study."""

    queryset = Screening.objects.all()
    serializer_class = ScreeningSerializer
    write_role = Role.TECHNICIAN
    filterset_fields = ["study"]
    search_fields = ["note"]

    def create(self, request: Request) -> Response:
        """Record a screening. An identical repeat answers 200."""
        screening, created = services.record_screening(
            actor=self.actor, **self.validate_body(ScreeningSerializer)
        )
        return self.record_response(screening, 201 if created else 200)

    @extend_schema(request=ScreeningCorrectionSerializer)
    def partial_update(self, request: Request, pk: int) -> Response:
        screening = self.get_object()
        values = self.validate_body(ScreeningCorrectionSerializer, instance=screening, partial=True)
        return self.record_response(
            services.correct_screening(actor=self.actor, screening=screening, **values)
        )


class AllocatedSerializer(serializers.Serializer[Any]):
    set = serializers.IntegerField()
    position = serializers.IntegerField()
    pair = serializers.IntegerField(allow_null=True)


class AllocationSerializer(serializers.Serializer[Any]):
    specimens = AllocatedSerializer(many=True)
    reserves = serializers.ListField(child=serializers.IntegerField())


class AllocationAPIView(BaseAPIView):
    write_role = Role.TECHNICIAN
    serializer_class = AllocationSerializer

    def get(self, request: Request, id: int) -> Response:
        """List the pair in each position, and the reserves."""
        screened = ScreenedPairs.of(get_object_or_404(Study, pk=id))
        specimens = [
            {
                "set": each.specimen_set_id,
                "position": each.position,
                "pair": screened.pairs.get(each.pk),
            }
            for each in screened.specimens
        ]
        return Response({"specimens": specimens, "reserves": screened.reserves})

    @extend_schema(request=None)
    def post(self, request: Request, id: int) -> Response:
        """Fill the empty positions at random."""
        services.allocate(actor=self.actor, study=get_object_or_404(Study, pk=id))
        return self.get(request, id)

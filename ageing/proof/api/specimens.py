from django.db.models import OuterRef, Subquery
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response

from ageing.proof.models import ProofResult
from ageing.proof.services import cycles
from ageing.studies.models import Specimen
from ageing.studies.services import specimens
from core.api.filters import FilterSet, IdFilter
from core.api.serializers import ReasonSerializer, RecordSerializer
from core.api.views import ReadOnlyRecordViewSet
from core.roles import Role

_FAILURE = ProofResult.objects.filter(specimen=OuterRef("pk"), passed=False, superseded=False)


class SpecimenSerializer(RecordSerializer[Specimen]):
    set = serializers.IntegerField(source="specimen_set_id", read_only=True)
    failed_in_cycle = serializers.IntegerField(read_only=True, allow_null=True)

    class Meta:
        model = Specimen
        fields = [
            "id",
            "set",
            "position",
            "failed_in_cycle",
            "withdrawn_after_cycle",
            "withdrawal_reason",
        ]


class MoveFailureSerializer(ReasonSerializer):
    cycle = serializers.IntegerField(help_text="The number of the cycle in which it failed.")


class SpecimenFilter(FilterSet):
    set = IdFilter("specimen_set")
    study = IdFilter("specimen_set__study")

    class Meta:
        model = Specimen
        fields = ["position"]


class SpecimenViewSet(ReadOnlyRecordViewSet[Specimen]):
    """The specimens of all sets."""

    queryset = Specimen.objects.annotate(failed_in_cycle=Subquery(_FAILURE.values("cycle__number")))
    serializer_class = SpecimenSerializer
    filterset_class = SpecimenFilter
    search_fields = ["withdrawal_reason"]

    @extend_schema(request=ReasonSerializer)
    @action(detail=True, methods=["post"])
    def withdraw(self, request: Request, pk: int) -> Response:
        """Take a dropped or damaged specimen out of the count."""
        specimen = self.get_object()
        values = self.validate_body(ReasonSerializer)
        return self.record_response(
            specimens.withdraw_specimen(actor=self.actor, specimen=specimen, **values)
        )

    @extend_schema(request=ReasonSerializer)
    @action(detail=True, methods=["post"])
    def reinstate(self, request: Request, pk: int) -> Response:
        """Undo a withdrawal, provided that the specimen has missed no cycle."""
        specimen = self.get_object()
        values = self.validate_body(ReasonSerializer)
        return self.record_response(
            specimens.reinstate_specimen(actor=self.actor, specimen=specimen, **values)
        )

    @extend_schema(request=MoveFailureSerializer)
    @action(detail=True, methods=["post"], url_path="move-failure", write_role=Role.TECHNICIAN)
    def move_failure(self, request: Request, pk: int) -> Response:
        """Correct the cycle in which the specimen failed."""
        specimen = self.get_object()
        values = self.validate_body(MoveFailureSerializer)
        return self.record_response(
            cycles.move_failure(actor=self.actor, specimen=specimen, **values)
        )

from dataclasses import dataclass
from datetime import date
from typing import Any

from drf_spectacular.utils import extend_schema
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response

from ageing.families import services
from ageing.families.forms import FamilyForm
from ageing.families.history import FamilyHistory, FamilyStudy, Standing
from ageing.families.models import MEMBERS, Family, Membership
from ageing.families.timeline import family_timeline
from ageing.studies.api.evaluation_schema import serializer_for
from core.api.serializers import IdField, RecordSerializer
from core.api.views import ReadOnlyRecordViewSet, RecordViewSet
from core.history import Change
from endurance.documents import as_document
from specimens.models import WireBatch


class FamilySerializer(RecordSerializer[Family]):
    wire_batches = IdField(
        queryset=WireBatch.objects.all(), many=True, required=False, help_text="All that it has."
    )

    class Meta:
        model = Family
        fields = ["id", *FamilyForm.Meta.fields, "wire_batches"]


class MembershipSerializer(RecordSerializer[Membership]):
    class Meta:
        model = Membership
        read_only_fields = ["family", "wire_batch"]
        fields = ["id", *read_only_fields, "tested_on"]


@dataclass(frozen=True, kw_only=True)
class StudyInFamily:
    study: int
    wire_batch: int
    tested_on: date | None
    ti: float | None
    slope_k: float | None
    deviations: int
    standing: Standing


@dataclass(frozen=True, kw_only=True)
class FamilyResult:
    ti: float | None
    slope_k: float | None
    expected_ti: tuple[float, ...] | None
    expected_slope_k: tuple[float, ...] | None
    requalification_due_on: date | None
    studies: tuple[StudyInFamily, ...]
    stale: bool


class FamilyViewSet(RecordViewSet[Family]):
    """Families of wire batches. A batch is in one at most."""

    queryset = Family.objects.prefetch_related(MEMBERS)
    serializer_class = FamilySerializer
    search_fields = ["name", "notes"]

    def create_record(self, **values: Any) -> Family:
        return services.create_family(actor=self.actor, **values)

    def update_record(self, record: Family, /, **values: Any) -> Family:
        return services.update_family(actor=self.actor, family=record, **values)

    def destroy(self, request: Request, pk: int) -> Response:
        """Dissolve the family. Its batches stay."""
        services.remove_family(actor=self.actor, family=self.get_object())
        return Response(status=204)

    def changes(self, record: Family) -> list[Change]:
        return family_timeline(record)

    @extend_schema(responses=serializer_for(FamilyResult))
    @action(detail=True)
    def evaluation(self, request: Request, pk: int) -> Response:
        """Return the family's line, the ranges for its next batch, and its studies in order."""
        history = FamilyHistory(self.get_object())
        line, expected = history.line, history.expected
        result = FamilyResult(
            ti=line.ti if line else None,
            slope_k=line.slope_k if line else None,
            expected_ti=expected.ti if expected else None,
            expected_slope_k=expected.slope_k if expected else None,
            requalification_due_on=history.requalification_due_on,
            studies=tuple(map(_study_in_family, history.studies)),
            stale=history.is_stale,
        )
        return Response(as_document(result))


class MembershipViewSet(ReadOnlyRecordViewSet[Membership]):
    """Each batch's place in its family, with a date for studies whose records have none."""

    queryset = Membership.objects.all()
    serializer_class = MembershipSerializer
    filterset_fields = ["family", "wire_batch"]
    search_fields = ["wire_batch__code"]

    def partial_update(self, request: Request, pk: int) -> Response:
        membership = self.get_object()
        values = self.validate_body(MembershipSerializer, instance=membership, partial=True)
        if values:
            services.date_batch(actor=self.actor, membership=membership, **values)
        return self.record_response(membership)


def _study_in_family(each: FamilyStudy) -> StudyInFamily:
    return StudyInFamily(
        study=each.study.pk,
        wire_batch=each.study.item.pk,
        tested_on=each.tested_on,
        ti=each.line.ti if each.line else None,
        slope_k=each.line.slope_k if each.line else None,
        deviations=len(each.evaluation.deviations),
        standing=each.standing,
    )

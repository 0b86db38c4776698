import dataclasses
from typing import Any

from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response

from ageing.comparisons import services
from ageing.comparisons.forms import ComparisonForm
from ageing.comparisons.models import Comparison
from ageing.comparisons.results import compare, with_studies
from ageing.studies.api.evaluation_schema import one_of
from core.api.serializers import RecordSerializer
from core.api.views import RecordViewSet
from endurance.material.relative import RelativeIndex
from endurance.voltage.compare import VoltageComparison


class ComparisonSerializer(RecordSerializer[Comparison]):
    reason = serializers.CharField(write_only=True, required=False, max_length=500)

    class Meta:
        model = Comparison
        fields = ["id", *ComparisonForm.Meta.fields, "reason"]


@dataclasses.dataclass(frozen=True, kw_only=True)
class ComparisonResult(RelativeIndex):
    stale: bool


@dataclasses.dataclass(frozen=True, kw_only=True)
class VoltageComparisonResult(VoltageComparison):
    stale: bool


class ComparisonViewSet(RecordViewSet[Comparison]):
    """Comparisons of a candidate's study with a reference's. Thermal ones need the latter's TI."""

    queryset = Comparison.objects.all()
    serializer_class = ComparisonSerializer
    filterset_fields = ["candidate", "reference"]
    search_fields = ["title", "notes"]

    def create_record(self, **values: Any) -> Comparison:
        return services.create_comparison(actor=self.actor, **values)

    def update_record(self, record: Comparison, /, **values: Any) -> Comparison:
        return services.update_comparison(actor=self.actor, comparison=record, **values)

    @extend_schema(responses=one_of("AnyComparison", ComparisonResult, VoltageComparisonResult))
    @action(detail=True, queryset=with_studies(Comparison.objects.all()))
    def evaluation(self, request: Request, pk: int) -> Response:
        """Return the RTI or the ratio of lives. `stale` is true while either evaluation is."""
        comparison = self.get_object()
        document = compare(comparison).result.as_document()
        return Response(document | {"stale": comparison.stale})

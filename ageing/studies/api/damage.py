import django_filters
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response

from ageing.studies.models import DamageReport
from ageing.studies.services import specimens
from core.api.filters import FilterSet, IdFilter
from core.api.serializers import ReasonSerializer, RecordSerializer
from core.api.views import ReadOnlyRecordViewSet
from core.roles import Role


class DamageReportSerializer(RecordSerializer[DamageReport]):
    reported_by = serializers.CharField(source="reported_by.username", read_only=True)
    decision = serializers.SerializerMethodField(help_text="`withdrawn`, `kept`, or null so far.")

    class Meta:
        model = DamageReport
        read_only_fields = ["after_cycle", "reported_at"]
        fields = ["id", "specimen", "description", "reported_by", "decision", *read_only_fields]
        # The service checks under a lock that the specimen has no open report.
        extra_kwargs: dict[str, dict[str, list[object]]] = {"specimen": {"validators": []}}
        validators: list[object] = []

    def get_decision(self, report: DamageReport) -> str | None:
        return report.decision or None


class DecisionSerializer(ReasonSerializer):
    decision = serializers.ChoiceField(DamageReport.Decision.choices)


class DamageReportFilter(FilterSet):
    set = IdFilter("specimen__specimen_set")
    study = IdFilter("specimen__specimen_set__study")
    decision = django_filters.ChoiceFilter(choices=DamageReport.Decision.choices)


class DamageReportViewSet(ReadOnlyRecordViewSet[DamageReport]):
    """Reports of dropped or damaged specimens, each of which an engineer decides on."""

    queryset = DamageReport.objects.select_related("reported_by")
    serializer_class = DamageReportSerializer
    write_role = Role.TECHNICIAN
    filterset_class = DamageReportFilter
    search_fields = ["description"]

    def create(self, request: Request) -> Response:
        values = self.validate_body(DamageReportSerializer)
        return self.record_response(specimens.report_damage(actor=self.actor, **values), 201)

    @extend_schema(request=DecisionSerializer)
    @action(detail=True, methods=["post"], write_role=Role.ENGINEER)
    def decide(self, request: Request, pk: int) -> Response:
        """Withdraw the specimen, or keep it in the test."""
        report = self.get_object()
        values = self.validate_body(DecisionSerializer)
        return self.record_response(
            specimens.decide_damage(actor=self.actor, report=report, **values)
        )

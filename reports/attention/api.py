from django.shortcuts import get_object_or_404
from drf_spectacular.utils import extend_schema
from rest_framework import mixins, serializers
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response

from core.api.filters import BooleanFilter, FilterSet, IdFilter
from core.api.serializers import RecordSerializer, StrictSerializer
from core.api.views import BaseViewSet
from reports.attention import services
from reports.attention.models import RaisedFinding


class AcknowledgementSerializer(StrictSerializer):
    note = serializers.CharField(max_length=500, help_text="What was decided.")
    by = serializers.CharField(source="by.username", read_only=True)
    at = serializers.DateTimeField(read_only=True)


class RaisedFindingSerializer(RecordSerializer[RaisedFinding]):
    acknowledgement = AcknowledgementSerializer(read_only=True, allow_null=True)

    class Meta:
        model = RaisedFinding
        fields = read_only_fields = [
            "id",
            "study",
            *RaisedFinding.DESCRIBED_BY,
            "message",
            "remedy",
            "raised_at",
            "cleared_at",
            "acknowledgement",
        ]


class RaisedFindingFilter(FilterSet):
    study = IdFilter()
    cleared = BooleanFilter("cleared_at", lookup_expr="isnull", exclude=True)
    acknowledged = BooleanFilter("acknowledgement", lookup_expr="isnull", exclude=True)
    asking = BooleanFilter("asks", help_text="Whether it needs attention.")


class FindingViewSet(mixins.ListModelMixin, mixins.RetrieveModelMixin, BaseViewSet[RaisedFinding]):
    """The findings and early warnings that studies have had, newest first."""

    queryset = RaisedFinding.objects.select_related("acknowledgement__by")
    serializer_class = RaisedFindingSerializer
    filterset_class = RaisedFindingFilter
    search_fields = ["title", "message"]

    @extend_schema(request=AcknowledgementSerializer)
    @action(detail=True, methods=["post"])
    def acknowledge(self, request: Request, pk: int) -> Response:
        """Stop it from asking for attention. It stays on the result."""
        findings = [self.get_object()]
        values = self.validate_body(AcknowledgementSerializer)
        services.acknowledge(actor=self.actor, findings=findings, **values)
        return self.retrieve(request)

    @extend_schema(request=None)
    @action(detail=True, methods=["post"])
    def reopen(self, request: Request, pk: int) -> Response:
        """Take back its acknowledgement."""
        services.reopen(actor=self.actor, finding=self.get_object())
        return self.retrieve(request)

    def get_object(self) -> RaisedFinding:
        # A finding has no editable values, and so no ETag for If-Match to be compared with.
        return get_object_or_404(self.get_queryset(), pk=self.kwargs["pk"])

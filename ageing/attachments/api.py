from typing import Any

from django.http import HttpResponse
from drf_spectacular.utils import extend_schema
from rest_framework import parsers, serializers
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response

from ageing.attachments import services
from ageing.attachments.models import OWNERS, Attachment
from ageing.attachments.views import attachment_response
from core.api.serializers import ReasonSerializer, RecordSerializer, require_one_of
from core.api.views import FILE, IgnoreAcceptNegotiation, ReadOnlyRecordViewSet
from core.roles import Role


class AttachmentSerializer(RecordSerializer[Attachment]):
    file = serializers.FileField(write_only=True)
    attached_by = serializers.CharField(source="attached_by.username", read_only=True)

    class Meta:
        model = Attachment
        read_only_fields = [
            "name",
            "content_type",
            "size_bytes",
            "sha256",
            "attached_at",
            "struck_out",
        ]
        fields = ["id", *OWNERS, "file", "note", "attached_by", *read_only_fields]

    def validate(self, attrs: dict[str, Any]) -> dict[str, Any]:
        return require_one_of(attrs, OWNERS, key="owner")


class AttachmentViewSet(ReadOnlyRecordViewSet[Attachment]):
    """Files that are kept with a study, an entry or a calibration."""

    queryset = Attachment.objects.select_related("attached_by")
    serializer_class = AttachmentSerializer
    parser_classes = [parsers.MultiPartParser]
    filterset_fields = list(OWNERS)
    search_fields = ["name", "note"]
    write_role = Role.TECHNICIAN

    def create(self, request: Request) -> Response:
        return self.record_response(
            services.attach(actor=self.actor, **self.validate_body(AttachmentSerializer)), 201
        )

    @extend_schema(responses=FILE)
    @action(detail=True, content_negotiation_class=IgnoreAcceptNegotiation)
    def content(self, request: Request, pk: int) -> HttpResponse:
        """Download the attached file."""
        return attachment_response(self.get_object())

    @extend_schema(request=ReasonSerializer)
    @action(
        detail=True, methods=["post"], url_path="strike-out", parser_classes=[parsers.JSONParser]
    )
    def strike_out(self, request: Request, pk: int) -> Response:
        """Mark the attachment as not belonging to its owner. The file is kept."""
        attachment = self.get_object()
        values = self.validate_body(ReasonSerializer)
        return self.record_response(
            services.strike_out(actor=self.actor, attachment=attachment, **values)
        )

from typing import Any

from django.http import HttpResponse
from django.shortcuts import get_object_or_404
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import extend_schema
from rest_framework.request import Request
from rest_framework.views import APIView

from ageing.studies.models import Study
from reports.study_report import report_response


class ReportRoute(APIView):
    def perform_content_negotiation(self, request: Request, force: bool = False) -> Any:
        # "Accept: application/pdf" must not be refused, and errors are JSON all the same.
        return super().perform_content_negotiation(request, force=True)

    @extend_schema(
        operation_id="studies_report", responses={(200, "application/pdf"): OpenApiTypes.BINARY}
    )
    def get(self, request: Request, id: int) -> HttpResponse:
        """The study's report as it stands now, marked as a draft."""
        return report_response(get_object_or_404(Study, pk=id))

from drf_spectacular.utils import extend_schema
from rest_framework.request import Request
from rest_framework.response import Response

from ageing.studies.api.evaluation_schema import serializer_for
from ageing.studies.api.kinds import study_with_line
from ageing.studies.oven_conditions import OvenConditions, oven_conditions
from core.api.views import BaseAPIView
from endurance.documents import as_document


class OvenConditionsAPIView(BaseAPIView):
    @extend_schema(responses=serializer_for(OvenConditions))
    def get(self, request: Request, id: int) -> Response:
        """Summarise the ovens' logs for each cycle. No recorded hours change."""
        return Response(as_document(oven_conditions(study_with_line(id))))

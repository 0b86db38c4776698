from typing import TypeVar

from django.db import models
from drf_spectacular.utils import extend_schema
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response

from core.api.serializers import ReasonSerializer
from core.api.views import RecordViewSet

_Record = TypeVar("_Record", bound=models.Model)


class RetirableViewSet(RecordViewSet[_Record]):
    """A viewset for records with a `retired` field. `update_record` must take a `reason`."""

    @extend_schema(request=ReasonSerializer)
    @action(detail=True, methods=["post"])
    def retire(self, request: Request, pk: int) -> Response:
        """Take it out of use, and out of the pages' lists. Its records stay."""
        return self._set_retired(retired=True)

    @extend_schema(request=ReasonSerializer)
    @action(detail=True, methods=["post"])
    def restore(self, request: Request, pk: int) -> Response:
        """Put it back into use."""
        return self._set_retired(retired=False)

    def _set_retired(self, *, retired: bool) -> Response:
        record = self.get_object()
        values = self.validate_body(ReasonSerializer)
        return self.record_response(self.update_record(record, retired=retired, **values))

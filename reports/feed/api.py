from typing import Any

import django_filters
from django.core.exceptions import ValidationError
from django.db.models import Max
from drf_spectacular.utils import extend_schema_serializer
from rest_framework import mixins, serializers
from rest_framework.request import Request
from rest_framework.response import Response

from core.api.filters import FilterBackend, FilterSet, IdFilter
from core.api.policies import Pagination
from core.api.views import BaseViewSet
from reports.feed.models import Event
from reports.feed.numbering import number_events
from reports.record_kinds import RECORD_KINDS


@extend_schema_serializer(component_name="FeedEvent")
class EventSerializer(serializers.Serializer[Event]):
    id = serializers.IntegerField(source="number", help_text="The cursor, to be sent as `after`.")
    at = serializers.DateTimeField()
    type = serializers.CharField(help_text="Such as `cycle.recorded`. Later versions may add more.")
    study = serializers.IntegerField(source="study_id", allow_null=True)
    set = serializers.IntegerField(source="set_id", allow_null=True)
    record = serializers.IntegerField(
        source="record_id", help_text="The id of the record that the type names."
    )
    by = serializers.CharField(source="by.username", allow_null=True)
    details = serializers.DictField()


_KINDS = {"report", "finding", *(each.key for each in RECORD_KINDS.values())}
_VERBS = {
    *("created", "changed", "deleted", "recorded", "corrected", "struck_out", "evaluated"),
    *("archived", "restored", "raised", "cleared", "voided", "issued", "withdrawn"),
}


def _check_type(name: str) -> None:
    """Refuse a misspelt type, for which the feed would stay empty without a word."""
    kind, _, verb = name.partition(".")
    if kind not in _KINDS or verb not in _VERBS:
        raise ValidationError("No event has this type. An example is cycle.recorded.")


class EventFilter(FilterSet):
    after = IdFilter("number", lookup_expr="gt", help_text="The `id` of the last event handled.")
    study = IdFilter()
    type = django_filters.CharFilter(validators=[_check_type])


class FeedPagination(Pagination):
    def get_paginated_response_schema(self, schema: dict[str, Any]) -> dict[str, Any]:
        envelope = super().get_paginated_response_schema(schema)
        envelope["properties"]["last"] = {
            "type": "integer",
            "description": "The `id` of the feed's newest event, whatever the filters, or 0.",
        }
        envelope["required"] = [*envelope["required"], "last"]
        return envelope


class EventViewSet(mixins.ListModelMixin, BaseViewSet[Event]):
    """What has happened, oldest first. Following it by `after` misses none and repeats none."""

    queryset = Event.objects.exclude(number=None).select_related("by").order_by("number")
    serializer_class = EventSerializer
    filterset_class = EventFilter
    filter_backends = [FilterBackend]
    pagination_class = FeedPagination

    def list(self, request: Request, *args: Any, **kwargs: Any) -> Response:
        number_events()
        # This is read first, so that the list holds every matching event up to it.
        last = Event.objects.aggregate(last=Max("number"))["last"] or 0
        events = self.filter_queryset(self.get_queryset().filter(number__lte=last))
        response = self.paginated_response(events, EventSerializer)
        response.data["last"] = last
        return response

from collections.abc import Iterable
from typing import Any

from django.shortcuts import get_object_or_404
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response

from ageing.bench import services
from ageing.ovens.loading import loading_warnings
from ageing.ovens.models import Oven
from ageing.studies.api.stays import StaySerializer
from ageing.studies.models import SpecimenSet, Stay
from core.api.serializers import IdField, LocalDateTimeField, StrictSerializer
from core.api.views import BaseAPIView
from core.roles import Role


class WholeOvenSerializer(StrictSerializer):
    at = LocalDateTimeField(required=False, help_text="By default, now.")
    sets = serializers.ListField(
        child=IdField(queryset=SpecimenSet.objects.all()),
        required=False,
        min_length=1,
        max_length=1000,
    )


class OvenMoveSerializer(WholeOvenSerializer):
    to = IdField(queryset=Oven.objects.all())


class OvenActionSerializer(serializers.Serializer[Any]):
    sets = serializers.ListField(
        child=serializers.IntegerField(), help_text="Those named, and any that share their holders."
    )
    stays = StaySerializer(many=True, help_text="Those that began or ended. A move lists none.")
    warnings = serializers.ListField(
        child=serializers.CharField(), help_text="What the page would have asked about."
    )


def _action_response(stays: list[Stay], warnings: Iterable[str] = ()) -> Response:
    sets = [each.specimen_set_id for each in stays]
    return Response(OvenActionSerializer({"sets": sets, "stays": stays, "warnings": warnings}).data)


class OvenLoadAPIView(BaseAPIView):
    write_role = Role.TECHNICIAN

    @extend_schema(request=WholeOvenSerializer, responses=OvenActionSerializer)
    def post(self, request: Request, id: int) -> Response:
        """Put sets into the oven: by default, all that wait to go in. With none, it is an error."""
        oven = get_object_or_404(Oven, pk=id)
        values = self.validate_body(WholeOvenSerializer)
        stays = services.load_oven(actor=self.actor, oven=oven, **values)
        return _action_response(stays, loading_warnings(oven, values.get("at")))


class OvenUnloadAPIView(BaseAPIView):
    write_role = Role.TECHNICIAN

    @extend_schema(request=WholeOvenSerializer, responses=OvenActionSerializer)
    def post(self, request: Request, id: int) -> Response:
        """Take sets out of the oven: by default, all that are due. With none, it is an error."""
        oven = get_object_or_404(Oven, pk=id)
        values = self.validate_body(WholeOvenSerializer)
        return _action_response(services.unload_oven(actor=self.actor, oven=oven, **values))


class OvenMoveAPIView(BaseAPIView):
    write_role = Role.TECHNICIAN

    @extend_schema(request=OvenMoveSerializer, responses=OvenActionSerializer)
    def post(self, request: Request, id: int) -> Response:
        """Move sets `to` another oven: by default, all that run in this one."""
        oven = get_object_or_404(Oven, pk=id)
        values = self.validate_body(OvenMoveSerializer)
        moved = services.empty_oven(actor=self.actor, oven=oven, **values)
        warnings = loading_warnings(values["to"], values.get("at"))
        done = {"sets": [each.pk for each in moved], "stays": [], "warnings": warnings}
        return Response(OvenActionSerializer(done).data)

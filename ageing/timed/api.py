from django.shortcuts import get_object_or_404
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response

from ageing.studies.models import SpecimenSet
from ageing.timed.models import lifetimes
from ageing.timed.services import TimeObservation, record_times
from core.api.serializers import NumberField, StrictSerializer
from core.api.views import BaseAPIView
from core.roles import Role
from core.validators import Within
from endurance import limits


class LifetimeSerializer(StrictSerializer):
    position = serializers.IntegerField()
    time_h = NumberField(source="hours", validators=[Within("LIFE_HOURS")])
    failed = serializers.BooleanField()
    location = serializers.CharField(required=False, allow_blank=True, max_length=120)
    passed_h = NumberField(
        required=False,
        allow_null=True,
        help_text="Of a failure found at a test. By default, one cycle before it.",
    )


class TimesSerializer(StrictSerializer):
    times = serializers.ListField(child=LifetimeSerializer(), max_length=int(limits.SPECIMENS.high))
    reason = serializers.CharField(write_only=True, required=False, max_length=500)


class TimesAPIView(BaseAPIView):
    write_role = Role.TECHNICIAN
    serializer_class = TimesSerializer

    def get(self, request: Request, id: int) -> Response:
        """List the specimens' times, in a study of times or of voltage."""
        stored = lifetimes(get_object_or_404(SpecimenSet, pk=id)).items()
        times = [{"position": position, **vars(each)} for position, each in stored]
        return Response(TimesSerializer({"times": times}).data)

    def post(self, request: Request, id: int) -> Response:
        """Record times. Changing a failure, or shortening a time, needs a `reason`."""
        specimen_set = get_object_or_404(SpecimenSet, pk=id)
        values = self.validate_body(TimesSerializer)
        given = values.pop("times")
        times = {each.pop("position"): TimeObservation(**each) for each in given}
        if len(times) < len(given):
            raise serializers.ValidationError({"times": "A position is listed twice."})
        record_times(actor=self.actor, specimen_set=specimen_set, times=times, **values)
        return self.get(request, id)

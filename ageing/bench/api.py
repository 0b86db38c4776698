from dataclasses import dataclass
from datetime import datetime

from drf_spectacular.utils import extend_schema, extend_schema_field
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response

from ageing.bench import services
from ageing.bench.jobs import OffHours, Stage, jobs
from ageing.bench.models import MOST_CLOSED_DAYS, WEEKDAYS, WorkingHours
from ageing.bench.occupancy import Booking, bookings
from ageing.studies.api.evaluation_schema import serializer_for
from core.api.serializers import RecordSerializer
from core.api.views import BaseAPIView
from endurance.documents import as_document


@dataclass(frozen=True, kw_only=True)
class RunningSet:
    set: int
    study: int
    oven: int | None
    holder: int | None
    holders: tuple[int, ...]
    temperature_c: float
    cycle: int
    stage: Stage
    hours_so_far: float | None
    due_at: datetime | None
    on_weekend: bool
    off_hours: OffHours | None
    oven_down: bool
    finished: bool


@dataclass(frozen=True)
class Day:
    sets: tuple[RunningSet, ...]


@dataclass(frozen=True)
class Occupancy:
    bookings: tuple[Booking, ...]


class TodayAPIView(BaseAPIView):
    @extend_schema(responses=serializer_for(Day))
    def get(self, request: Request) -> Response:
        """List every running set, the most urgent first."""
        sets = (
            RunningSet(
                set=job.set.pk,
                study=job.set.study_id,
                oven=job.set.oven_id,
                holder=job.set.holder_id,
                holders=tuple(each.pk for each in job.set.holders),
                temperature_c=job.set.temperature_c,
                cycle=job.set.next_cycle,
                stage=job.stage,
                hours_so_far=job.oven_time.hours(job.set.next_cycle),
                due_at=job.due_at,
                on_weekend=job.on_weekend,
                off_hours=job.off_hours,
                oven_down=job.oven_down,
                finished=job.finished,
            )
            for job in jobs()
        )
        return Response(as_document(Day(tuple(sets))))


class OccupancyAPIView(BaseAPIView):
    @extend_schema(responses=serializer_for(Occupancy))
    def get(self, request: Request) -> Response:
        """List the sets in each oven, including those that stopped in the last 60 days."""
        return Response(as_document(Occupancy(tuple(bookings()))))


# OpenAPI's format "time" has an offset, which a laboratory's own clock time lacks.
@extend_schema_field({"type": "string", "example": "08:00:00"})
class ClockTimeField(serializers.TimeField):
    pass


class WorkingHoursSerializer(RecordSerializer[WorkingHours]):
    opens_at = ClockTimeField()
    closes_at = ClockTimeField(help_text="00:00 for midnight.")
    weekdays = serializers.ListField(
        child=serializers.IntegerField(min_value=1, max_value=len(WEEKDAYS)),
        min_length=1,
        max_length=len(WEEKDAYS),
        help_text="From 1 for Monday to 7 for Sunday.",
    )
    closed_days = serializers.ListField(child=serializers.DateField(), max_length=MOST_CLOSED_DAYS)

    class Meta:
        model = WorkingHours
        fields = ["weekdays", "opens_at", "closes_at", "holiday_region", "closed_days", "pause_h"]


class WorkingHoursAPIView(BaseAPIView):
    @extend_schema(responses=WorkingHoursSerializer)
    def get(self, request: Request) -> Response:
        """Give the hours that `off_hours` in `today/`, and the dates of forecasts, follow."""
        return Response(WorkingHoursSerializer(WorkingHours.get()).data)

    @extend_schema(request=WorkingHoursSerializer, responses=WorkingHoursSerializer)
    def patch(self, request: Request) -> Response:
        values = self.validate_body(WorkingHoursSerializer, partial=True)
        saved = services.update_working_hours(actor=self.actor, **values)
        return Response(WorkingHoursSerializer(saved).data)

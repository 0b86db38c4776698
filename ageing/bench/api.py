from dataclasses import dataclass
from datetime import datetime

from drf_spectacular.utils import extend_schema
from rest_framework.request import Request
from rest_framework.response import Response

from ageing.bench.jobs import Stage, jobs
from ageing.bench.occupancy import Booking, bookings
from ageing.studies.api.evaluation_schema import serializer_for
from core.api.views import BaseAPIView
from endurance.documents import as_document


@dataclass(frozen=True, kw_only=True)
class RunningSet:
    set: int
    study: int
    oven: int | None
    holder: int | None
    temperature_c: float
    cycle: int
    stage: Stage
    hours_so_far: float | None
    due_at: datetime | None
    on_weekend: bool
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
                temperature_c=job.set.temperature_c,
                cycle=job.set.next_cycle,
                stage=job.stage,
                hours_so_far=job.oven_time.hours(job.set.next_cycle),
                due_at=job.due_at,
                on_weekend=job.on_weekend,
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

from typing import Any

from django.db.models import QuerySet
from rest_framework import serializers

from accounts.base.api import RecordRoutes
from accounts.base.serializers import RecordSerializer
from ageing.ovens import services
from ageing.ovens.models import Oven
from specimens.occupancy import with_running_sets


class OvenSerializer(RecordSerializer[Oven]):
    set_point_c = serializers.SerializerMethodField()

    class Meta:
        model = Oven
        fields = [
            "id",
            "code",
            "min_temperature_c",
            "max_temperature_c",
            "calibrated_on",
            "retired",
            "notes",
            "set_point_c",
        ]

    def get_set_point_c(self, oven: Any) -> float | None:
        return oven.running_sets[0].temperature_c if oven.running_sets else None


class OvenRoutes(RecordRoutes[Oven]):
    """Ovens. The set point is the temperature of the running sets inside, or null."""

    serializer_class = OvenSerializer
    filterset_fields = {"code": ["exact"], "retired": ["exact"], "calibrated_on": ["lte", "gte"]}
    search_fields = ["code", "notes"]

    def get_queryset(self) -> QuerySet[Oven]:
        return with_running_sets(Oven.objects.all())

    def create_record(self, **values: Any) -> Oven:
        return services.create_oven(actor=self.actor, **values)

    def update_record(self, record: Oven, /, **values: Any) -> Oven:
        return services.update_oven(actor=self.actor, oven=record, **values)

from typing import Any

from django.db.models import QuerySet
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response

from core.api.retiring import RetirableViewSet
from core.api.serializers import RecordSerializer, optional_reason
from specimens import services
from specimens.forms import BatchForm, MaterialForm
from specimens.models import Holder, Material, TwistSpecification, WireBatch
from specimens.occupancy import with_mountings


class TwistSerializer(serializers.Serializer[Any]):
    force_n = serializers.FloatField()
    twists = serializers.IntegerField()


class WireBatchSerializer(RecordSerializer[WireBatch]):
    twist = TwistSerializer(read_only=True, allow_null=True)
    proof_voltage_v = serializers.IntegerField(read_only=True, allow_null=True)
    screening_voltage_v = serializers.IntegerField(read_only=True, allow_null=True)
    reason = optional_reason()

    class Meta:
        model = WireBatch
        fields = [
            "id",
            *BatchForm.Meta.fields,
            "retired",
            "twist",
            "proof_voltage_v",
            "screening_voltage_v",
            "reason",
        ]


class MaterialSerializer(RecordSerializer[Material]):
    reason = optional_reason()

    class Meta:
        model = Material
        fields = ["id", *MaterialForm.Meta.fields, "retired", "reason"]


class SpecificationSerializer(RecordSerializer[TwistSpecification]):
    class Meta:
        model = TwistSpecification
        fields = [
            "force_n",
            "twists",
            "twist_from_table",
            "proof_voltage_v",
            "screening_voltage_v",
            "voltage_from_table",
        ]


class HolderSerializer(RecordSerializer[Holder]):
    running_set = serializers.SerializerMethodField(help_text="The first of `running_sets`.")
    running_sets = serializers.SerializerMethodField()

    class Meta:
        model = Holder
        fields = [
            "id",
            "code",
            "capacity",
            "columns",
            "retired",
            "notes",
            "running_set",
            "running_sets",
        ]

    def get_running_set(self, holder: Any) -> int | None:
        return holder.in_use[0].specimen_set_id if holder.in_use else None

    def get_running_sets(self, holder: Any) -> list[int]:
        return [each.specimen_set_id for each in holder.in_use]


class WireBatchViewSet(RetirableViewSet[WireBatch]):
    """Wire batches. Outside Table I or III the twist or voltage is null until it is entered."""

    queryset = WireBatch.objects.all()
    serializer_class = WireBatchSerializer
    filterset_fields = [
        "code",
        "maker",
        "customer",
        "conductor",
        "grade",
        "thermal_class",
        "external_reference",
        "retired",
    ]
    search_fields = ["code", "maker", "customer", "enamel", "varnish", "external_reference"]

    def create_record(self, **values: Any) -> WireBatch:
        return services.create_batch(actor=self.actor, **values)

    def update_record(self, record: WireBatch, /, **values: Any) -> WireBatch:
        return services.update_batch(actor=self.actor, batch=record, **values)


class MaterialViewSet(RetirableViewSet[Material]):
    """Batches of insulating material other than winding wire."""

    queryset = Material.objects.all()
    serializer_class = MaterialSerializer
    filterset_fields = [
        "code",
        "maker",
        "customer",
        "thermal_class",
        "external_reference",
        "retired",
    ]
    search_fields = ["code", "description", "maker", "customer", "external_reference"]

    def create_record(self, **values: Any) -> Material:
        return services.create_material(actor=self.actor, **values)

    def update_record(self, record: Material, /, **values: Any) -> Material:
        return services.update_material(actor=self.actor, material=record, **values)


class HolderViewSet(RetirableViewSet[Holder]):
    """Holders. Running sets can share one, if they are in the same oven."""

    serializer_class = HolderSerializer
    filterset_fields = {"code": ["exact"], "capacity": ["exact", "gte"], "retired": ["exact"]}
    search_fields = ["code", "notes"]

    def get_queryset(self) -> QuerySet[Holder]:
        return with_mountings(Holder.objects.all())

    def create_record(self, **values: Any) -> Holder:
        return services.create_holder(actor=self.actor, **values)

    def update_record(self, record: Holder, /, **values: Any) -> Holder:
        return services.update_holder(actor=self.actor, holder=record, **values)

    @extend_schema(responses={201: HolderSerializer(many=True)}, filters=False)
    @action(detail=False, methods=["post"], url_path="range", pagination_class=None)
    def create_range(self, request: Request) -> Response:
        """Add holders that are alike, or none. `code` is a range such as `H1 to H30`."""
        created = services.create_holders(actor=self.actor, **self.validate_body(HolderSerializer))
        holders = self.get_queryset().filter(pk__in=[each.pk for each in created])
        return Response(HolderSerializer(holders, many=True).data, status=201)

from typing import Any

from django.db.models import QuerySet
from rest_framework import serializers

from core.api.serializers import RecordSerializer, optional_reason
from core.api.views import RecordViewSet
from specimens import services
from specimens.forms import BatchForm, MaterialForm
from specimens.models import Holder, Material, TwistSpecification, WireBatch
from specimens.occupancy import with_running_sets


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
            "twist",
            "proof_voltage_v",
            "screening_voltage_v",
            "reason",
        ]


class MaterialSerializer(RecordSerializer[Material]):
    reason = optional_reason()

    class Meta:
        model = Material
        fields = ["id", *MaterialForm.Meta.fields, "reason"]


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
    running_set = serializers.SerializerMethodField()

    class Meta:
        model = Holder
        fields = ["id", "code", "capacity", "retired", "notes", "running_set"]

    def get_running_set(self, holder: Any) -> int | None:
        return holder.running_sets[0].pk if holder.running_sets else None


class WireBatchViewSet(RecordViewSet[WireBatch]):
    """Wire batches. Outside Table I or III the twist or voltage is null until it is entered."""

    queryset = WireBatch.objects.all()
    serializer_class = WireBatchSerializer
    filterset_fields = ["code", "maker", "customer", "conductor", "grade", "thermal_class"]
    search_fields = ["code", "maker", "customer", "enamel", "varnish"]

    def create_record(self, **values: Any) -> WireBatch:
        return services.create_batch(actor=self.actor, **values)

    def update_record(self, record: WireBatch, /, **values: Any) -> WireBatch:
        return services.update_batch(actor=self.actor, batch=record, **values)


class MaterialViewSet(RecordViewSet[Material]):
    """Batches of insulating material other than winding wire."""

    queryset = Material.objects.all()
    serializer_class = MaterialSerializer
    filterset_fields = ["code", "maker", "customer", "thermal_class"]
    search_fields = ["code", "description", "maker", "customer"]

    def create_record(self, **values: Any) -> Material:
        return services.create_material(actor=self.actor, **values)

    def update_record(self, record: Material, /, **values: Any) -> Material:
        return services.update_material(actor=self.actor, material=record, **values)


class HolderViewSet(RecordViewSet[Holder]):
    """Holders. Each carries at most one running set."""

    serializer_class = HolderSerializer
    filterset_fields = {"code": ["exact"], "capacity": ["exact", "gte"], "retired": ["exact"]}
    search_fields = ["code", "notes"]

    def get_queryset(self) -> QuerySet[Holder]:
        return with_running_sets(Holder.objects.all())

    def create_record(self, **values: Any) -> Holder:
        return services.create_holder(actor=self.actor, **values)

    def update_record(self, record: Holder, /, **values: Any) -> Holder:
        return services.update_holder(actor=self.actor, holder=record, **values)

from core.forms.base import RecordForm, SmallNumberField
from specimens.models import Holder, Material, WireBatch


class BatchForm(RecordForm[WireBatch]):
    class Meta(RecordForm.Meta):
        model = WireBatch
        fields = [
            "code",
            "maker",
            "customer",
            "enamel",
            "grade",
            "conductor",
            "shape",
            "nominal_diameter_mm",
            "diameter_increase_mm",
            "thermal_class",
            "varnish",
            "varnishing_process",
            "entered_force_n",
            "entered_twists",
            "entered_proof_voltage_v",
            "notes",
        ]
        field_classes = {
            "nominal_diameter_mm": SmallNumberField,
            "diameter_increase_mm": SmallNumberField,
        }


class MaterialForm(RecordForm[Material]):
    class Meta(RecordForm.Meta):
        model = Material
        fields = ["code", "description", "maker", "customer", "thermal_class", "notes"]


class HolderForm(RecordForm[Holder]):
    class Meta(RecordForm.Meta):
        model = Holder
        fields = ["code", "capacity", "notes", "retired"]

from typing import Any

from core.forms.base import ReasonField, RecordForm, SmallNumberField
from specimens.models import Holder, Material, WireBatch

_PAIR_FIELDS = {
    "shape",
    "nominal_diameter_mm",
    "diameter_increase_mm",
    "entered_force_n",
    "entered_twists",
    "entered_proof_voltage_v",
}
_HAS_RESULTS = "A study of this batch has results, and will show the change. Give the reason."


def _has_results(item: WireBatch | Material) -> bool:
    return bool(item.pk) and item.studies.filter(sets__cycles_recorded__gt=0).exists()


class BatchForm(RecordForm[WireBatch]):
    reason = ReasonField(
        required=False,
        help_text="Needed for values other than the tables’, and to change wire that has results.",
    )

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
            "external_reference",
            "notes",
        ]
        field_classes = {
            "nominal_diameter_mm": SmallNumberField,
            "diameter_increase_mm": SmallNumberField,
        }

    def clean(self) -> dict[str, Any]:
        data = super().clean()
        if self.changes_bearing_field() and _has_results(self.instance):
            self.ask_for_reason(_HAS_RESULTS)
        elif _PAIR_FIELDS & set(self.changed_data) and data.keys() >= _PAIR_FIELDS:
            batch = WireBatch(**{name: data[name] for name in _PAIR_FIELDS})
            if batch.pair_values() != batch.table_values():
                self.ask_for_reason(
                    "These are not the values of Tables I and III, so a study will show them as a "
                    "deviation unless its own standard allows them. Give the reason."
                )
        return data


class MaterialForm(RecordForm[Material]):
    class Meta(RecordForm.Meta):
        model = Material
        fields = [
            "code",
            "description",
            "maker",
            "customer",
            "thermal_class",
            "external_reference",
            "notes",
        ]


class MaterialEditForm(MaterialForm):
    reason = ReasonField(required=False, help_text="Needed to change a material that has results.")

    def clean(self) -> dict[str, Any]:
        data = super().clean()
        if self.changes_bearing_field() and _has_results(self.instance):
            self.ask_for_reason(_HAS_RESULTS)
        return data


class HolderForm(RecordForm[Holder]):
    class Meta(RecordForm.Meta):
        model = Holder
        fields = ["code", "capacity", "columns", "notes"]


class NewHolderForm(HolderForm):
    class Meta(HolderForm.Meta):
        help_texts = {"code": "One code, or a range such as H1 to H30."}

"""The base class of the methods that end in an Arrhenius line."""

import json
from typing import Any

from ageing.studies.forecasting import forecast_inputs
from ageing.studies.life_forms import LifeForm
from ageing.studies.methods import Method
from ageing.studies.models import SpecimenSet, Study
from endurance import DataFile, Evaluation, evaluate_material, evaluate_wire, limits
from endurance.profiles.documents import profile_document
from endurance.wire.tables import table_temperatures_c

_USUAL_COOLEST_ABOVE_TI_K = 15


class ThermalMethod(Method):
    uses_twist_specification = True
    set_form_template = "studies/set_form.html"
    life_form_class = LifeForm

    @property
    def required(self) -> list[str]:
        return [*super().required, "expected_ti"]

    @property
    def fields(self) -> list[str]:
        return [*super().fields, "index_h", "edition", "profile_version"]

    def proposed_cycle_h(self, specimen_set: SpecimenSet) -> float:
        return specimen_set.study.cycle_proposal(specimen_set.temperature_c).cycle_h

    def blank(self, study: Study) -> Evaluation:
        evaluate = evaluate_wire if study.wire_batch_id else evaluate_material
        return evaluate([], profile=study.profile)

    def index_options(self, study: Study) -> dict[str, Any]:
        """Return the arguments that the evaluations of all thermal tests take."""
        return {
            "index_h": study.index_h,
            "thermal_class": study.item.thermal_class,
            "profile": study.profile,
            "forecast_inputs": forecast_inputs(study),
        }

    def export_settings(self, study: Study, evaluation: Evaluation) -> dict[str, Any]:
        settings = {
            "kind": evaluation.kind,
            "estimator": evaluation.estimator,
            "regression": evaluation.regression,
            "index_h": evaluation.index_h,
            "thermal_class": study.item.thermal_class,
        }
        if study.edition or study.profile_version:
            settings["standard_profile"] = json.dumps(profile_document(study.profile))
        if ageing := evaluation.ageing:
            return settings | {"end_point": ageing.end_point, "curve": ageing.curve}
        return settings

    def values_from_file(self, data: DataFile, evaluation: Evaluation) -> dict[str, Any]:
        sets = (*evaluation.sets, *evaluation.excluded_sets)
        guess = min(each.temperature_c for each in sets) - _USUAL_COOLEST_ABOVE_TI_K
        return {"expected_ti": limits.TEMPERATURE_INDEX.nearest(round(evaluation.ti or guess))}

    def set_form_context(self, study: Study) -> dict[str, Any]:
        temperatures_c = table_temperatures_c(study.expected_ti or 0, study.profile)
        return {"ladder": [(each, study.cycle_proposal(each)) for each in temperatures_c]}

import math
from datetime import timedelta

import pytest
from django.utils import timezone

from ageing.changes.services.systems import update_system
from ageing.studies.models import Study
from tests.lab import SYSTEM, VALID_TI
from tests.pdf import text_of
from tests.refusals import refused

LIVES = {
    "slope_k": 12_000,
    "reference_index_c": 155,
    "ageing_temperature_c": 200,
    "reference_life_h": 1500,
    "candidate_life_h": 1500,
}


def post(api, route, **body):
    return api.post(f"/api/v1/{route}/", body)


def result(api, change_id):
    return api.get(f"/api/v1/changes/{change_id}/evaluation/").json()


def codes(lab, study):
    return [each["code"] for each in lab.evaluate(study)["findings"]]


def test_the_calculation_route(call):
    viewer, route = call("viewer"), "calculations/single-point"
    expected = {"correlation_time_h": 21_565.4, "rte": 155}
    assert post(viewer, route, **LIVES).json() == pytest.approx(expected, rel=1e-5)
    assert (
        "wrong logarithm" in post(viewer, route, **LIVES | {"slope_k": 5212}).json()["slope_k"][0]
    )
    assert post(viewer, route, **LIVES | {"slope_k": 5212}, slope_checked=True).status_code == 200
    assert (
        "above the reference" in post(viewer, route, **LIVES | {"ageing_temperature_c": 150}).text
    )


def test_a_line_is_typed_or_copied_from_a_finished_study(lab):
    with refused("wrong logarithm", at="slope_k"):
        lab.system(slope_k=5212)
    with refused("no finished", at="line_study"):
        lab.system(line_study=lab.study())
    system = lab.system(line_study=lab.valid_study(), index_c=VALID_TI)
    assert system.programme_c == [200, 220, 240]
    assert system.life_at_index_h == pytest.approx(20_000, rel=1e-3)
    assert system.slope_k == pytest.approx(math.log(11_172 / 912) / (1 / 473 - 1 / 513), rel=1e-3)


def test_modifications_combine_and_are_fixed_by_the_test(api):
    system = post(api, "systems", code="F1", **SYSTEM).json()
    change = post(api, "changes", system=system["id"], title="Swap").json()["id"]

    def modify(agreement="", **answers):
        return post(
            api,
            "modifications",
            change=change,
            answers=answers,
            description="New",
            agreement=agreement,
        )

    additive = {"component": "ground", "insulation_change": "additive", "agreed": "no-test"}
    assert "agreement" in modify(**additive).json()
    assert modify("Letter 12", **additive).json()["clause"] == "5.2"
    assert (result(api, change)["procedure"], result(api, change)["accepted"]) == ("A", True)
    assert "needs procedure A" in post(api, f"changes/{change}/single-point", end_point="x").text
    modify(component="resin")
    assert (result(api, change)["procedure"], result(api, change)["accepted"]) == ("C", None)
    study = post(api, f"changes/{change}/single-point", end_point="10 kV").json()["study"]
    sets = api.get(f"/api/v1/sets/?study={study}").json()["results"]
    assert [(s["role"], s["temperature_c"], s["cycle_h"]) for s in sets] == [
        ("reference", 200, 144),
        ("candidate", 200, 144),
    ]
    assert "is fixed" in modify(component="addition").text


def test_procedure_c_follows_its_cycles_its_limit_and_its_line(lab, api):
    study = lab.single_point()
    for specimen_set, median_cycle in zip(study.sets.all(), (10, 7), strict=True):
        lab.age(specimen_set, median_cycle)
    lab.evaluate(study)
    change, rte = study.change, 12_000 / (28.027560 + math.log(9.5 / 6.5)) - 273.15
    assert (result(api, change.pk)["rte"], result(api, change.pk)["accepted"]) == (
        pytest.approx(rte),
        False,
    )
    assert api.patch(f"/api/v1/changes/{change.pk}/", {"limit_k": 6}).status_code == 400
    api.patch(f"/api/v1/changes/{change.pk}/", {"limit_k": 6, "reason": "The customer's limit"})
    assert lab.evaluate(study)["accepted"] is True
    report = text_of(api.get(f"/api/v1/changes/{change.pk}/report.pdf").content)
    assert all(
        w in report for w in ("RTE 149.3", "laboratory's own entries", "The customer's limit")
    )
    update_system(actor=lab.engineer, system=change.system, index_c=156, reason="Misread")
    assert lab.evaluate(study)["line"]["index_c"] == 156


def test_the_pair_must_age_together(lab):
    assert codes(lab, lab.single_point(oven=None)) == ["not_aged_together"]
    study, start = lab.single_point(), timezone.now() - timedelta(days=30)
    assert codes(lab, study) == []
    for specimen_set, days in zip(study.sets.all(), (0, 10), strict=True):
        lab.stay(specimen_set, start + timedelta(days=days), hours=150)
    assert codes(lab, study) == ["not_aged_together", "calibration_missing"]
    with refused("has its candidate", at="role"):
        lab.set(study, role="candidate", temperature_c=200)


def test_procedure_d_is_a_full_comparison(lab, api):
    change = lab.change(component="ground", insulation_change="other")
    ovens = [lab.oven().pk for _ in range(3)]
    assert (
        post(api, f"changes/{change.pk}/full-ageing", end_point="10 kV", ovens=ovens).status_code
        == 200
    )
    for study in Study.objects.all():
        for specimen_set in study.sets.all():
            lab.age(specimen_set)
        lab.evaluate(study)
    found = result(api, change.pk)
    assert (found["rte"], found["accepted"]) == (pytest.approx(155), True)
    assert not {"thickness_unknown", "not_aged_together"} & {f["code"] for f in found["findings"]}
    assert "RTE 155.0" in text_of(api.get(f"/api/v1/changes/{change.pk}/report.pdf").content)


def test_a_single_point_study_comes_only_from_its_change(lab, api):
    values = {"title": "Alone", "material": lab.material().pk, "end_point": "10 kV"}
    assert "kind" in post(api, "studies", kind="single-point", **values).json()


def test_a_system_keeps_what_its_decisions_rest_on(lab):
    system = lab.change(component="conductor", new_conductor="aluminium").system
    with refused("judged from the present conductor", at="conductor"):
        update_system(actor=lab.engineer, system=system, conductor="aluminium", reason="Slip")
    with refused("below the class", at="index_c"):
        lab.system(thermal_class=180, index_c=140)

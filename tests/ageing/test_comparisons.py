from datetime import timedelta

import pytest

from ageing.studies.services.studies import update_study
from tests.clock import START
from tests.lab import VALID_CYCLE_H
from tests.pdf import text_of

PROOF = {"kind": "proof", "end_point": "3 kV", "unit": ""}


@pytest.fixture
def pair(lab):
    """Two equal materials, aged together."""
    studies = [lab.material_study(**PROOF) for _ in range(2)]
    for temperature_c, cycle_h in VALID_CYCLE_H.items():
        oven = lab.oven()
        for study in studies:
            specimen_set = lab.set(study, temperature_c=temperature_c, cycle_h=cycle_h, oven=oven)
            lab.stay(specimen_set, START - timedelta(hours=cycle_h), hours=cycle_h)
            lab.age(specimen_set)
    for study in studies:
        lab.evaluate(study)
    return studies


def result(api, comparison):
    return api.get(f"/api/v1/comparisons/{comparison.pk}/evaluation/").json()


def test_equal_materials_get_the_references_own_ti(lab, api, browse, pair):
    comparison = lab.comparison(*pair, reference_ti=186, reference_hic=12.5)
    found = result(api, comparison)
    assert (found["status"], found["findings"], found["stale"]) == ("valid", [], False)
    assert (found["rti"], found["rte"]) == pytest.approx((186, 186))
    report = text_of(api.get(f"/api/v1/comparisons/{comparison.pk}/report.pdf").content)
    for text in (report, browse("viewer").get(comparison.get_absolute_url()).text):
        assert "RTI = 186, HIC = 10" in text
    assert "Original HIC 12.5" in report


def test_other_thickness_is_an_error_and_the_result_waits_for_each_study(lab, api, browse, pair):
    comparison = lab.comparison(*pair)
    update_study(actor=lab.engineer, study=pair[1], thickness_mm=0.25)
    found = result(api, comparison)
    assert (found["status"], found["stale"]) == ("not_valid", True)
    assert "Result waiting" in browse("viewer").get("/comparisons/").text
    lab.evaluate(pair[1])
    assert "RTI =" not in browse("viewer").get(comparison.get_absolute_url()).text


def test_studies_in_other_ovens_are_warned_of(lab, api):
    found = result(api, lab.comparison(lab.valid_study(), lab.valid_study()))
    assert [each["code"] for each in found["findings"]] == ["not_aged_together"]


def test_a_study_is_not_its_own_reference(lab, browse):
    study = lab.study()
    typed = {
        "title": "C",
        "candidate": study.pk,
        "reference": study.pk,
        "reference_ti": 180,
        "index_h": 20000,
    }
    assert "are the same study" in browse("engineer").post("/comparisons/new/", typed).text


def test_an_overlay_of_any_studies(lab, api, browse):
    ids = [lab.valid_study(title="Varnished").pk, lab.material_study(title="Unstarted").pk]
    page = browse("viewer").get("/overlay/", {"study": ids}).text
    for text in (page, text_of(api.get("/api/v1/overlay.pdf", {"study": ids}).content)):
        assert all(words in text for words in ("Varnished", "TI 191.8", "Unstarted", "No TI yet"))
    assert (
        "There is no thermal endurance study “x”"
        in browse("viewer").get("/overlay/", {"study": "x"}).text
    )
    assert api.get("/api/v1/overlay.pdf").status_code == 400

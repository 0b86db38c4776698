import pytest

from ageing.proof.services.cycles import correct_cycle
from ageing.studies.services.sets import exclude_set
from ageing.studies.services.specimens import withdraw_specimen
from tests.pdf import text_of

pytestmark = pytest.mark.any_database


def report(api, study):
    answer = api.get(
        f"/api/v1/studies/{study.pk}/report.pdf", headers={"Accept": "application/pdf"}
    )
    assert answer["Content-Type"] == "application/pdf"
    return text_of(answer.content)


def missing(text, *expected):
    return [words for words in expected if words not in text]


def test_the_report_has_every_item_of_clause_9(lab, api):
    batch = lab.batch(varnish="Alkyd resin", varnishing_process="Two dips")
    text = report(api, lab.valid_study(wire_batch=batch))
    assert not missing(text, "Polyesterimide", "Grade 2", "Copper", "Alkyd resin", "Two dips")
    assert not missing(
        text, "11 172 h", "3192 h", "912 h", "reciprocal kelvin", "TI 191.8", "DRAFT"
    )


def test_the_report_lists_what_an_assessor_would_ask_about(lab, api):
    study = lab.valid_study(wire_batch=lab.batch(entered_proof_voltage_v=800))
    cool, _, hot = study.sets.all()
    withdraw_specimen(actor=lab.engineer, specimen=cool.specimens.last(), reason="Dropped")
    correct_cycle(actor=lab.technician, cycle=cool.cycles.first(), hours=1170, reason="Clock slow")
    exclude_set(actor=lab.engineer, specimen_set=hot, reason="Oven fire")
    text = report(api, study)
    assert not missing(text, "Dropped", "Clock slow", "1176 → 1170", "Oven fire", "Deviation")
    assert not missing(text, "800 V *", "NOT VALID", "Do not quote this as a TI")


def test_a_study_without_sets_has_a_report_without_a_ti(lab, api):
    assert not missing(report(api, lab.study()), "INCOMPLETE", "No TI yet")


def test_users_text_stays_text(lab, api, browse):
    typed = '<b>#panic("x") $a$ *b*'
    study = lab.valid_study(title=typed, notes=typed, wire_batch=lab.batch(code=typed))
    lab.cycle(study.sets.first(), note=typed)
    assert '<b>#panic("x") $a$ *b*' in report(api, study)
    pages = ["/", f"/studies/{study.pk}/", f"/studies/{study.pk}/history/", "/batches/"]
    for page in [*pages, study.sets.first().get_absolute_url()]:
        text = browse("engineer").get(page).text
        assert "&lt;b&gt;#panic" in text
        assert "<b>#panic" not in text


def test_the_report_lists_later_changes_to_sets_study_and_batch(lab, api):
    study = lab.valid_study()
    cool = study.sets.first()
    api.patch(f"/api/v1/sets/{cool.pk}/", {"temperature_c": 205, "reason": "Typo"})
    api.patch(f"/api/v1/studies/{study.pk}/", {"estimator": "log-mean", "reason": "Asked for"})
    api.patch(f"/api/v1/wire-batches/{study.wire_batch_id}/", {"nominal_diameter_mm": 0.5})
    api.post(f"/api/v1/cycles/{cool.cycles.last().pk}/strike-out/", {"reason": "Wrong set"})
    assert not missing(report(api, study), "200 → 205", "Asked for", "1 → 0.5", "5 and 6 failed")

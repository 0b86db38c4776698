import pytest
from django.db.models import QuerySet

from endurance import line
from endurance.validation import run_cases
from reports.issuing.models import IssuedReport
from reports.issuing.validation import validate, validation_pdf
from tests.pdf import text_of

pytestmark = pytest.mark.any_database


def test_every_case_agrees_and_states_its_origin():
    results = run_cases()
    assert len(results) == 20
    assert all(case.checks and case.origin for case in results)
    assert [(case.name, c.name) for case in results for c in case.checks if not c.agrees] == []


def test_an_admin_gets_a_dated_record(browse):
    admin = browse("admin")
    page = admin.post("/validation/", follow=True)
    text = text_of(admin.get(f"/validation/{page.context['runs'][0].pk}.pdf").content)
    assert all(
        words in text for words in ("Passed", "by admin", "Expected Obtained", "Simulated data")
    )


def test_another_calculation_fails_and_names_the_reports_that_it_would_change(lab, monkeypatch):
    report = lab.issued(lab.valid_study())
    assert validate(actor=None).record["reports_that_differ"] == []
    monkeypatch.setattr(line, "KELVIN_OFFSET", 263)
    made = validate(actor=None)
    (changed_values,) = made.record["reports_that_differ"]
    assert (made.passed, changed_values["report"]) == (False, str(report))
    assert changed_values["differences"][0].startswith(
        ("study: ti was 191.80", "study: a was", "study: b was")
    )


def as_first_release(study):
    """Makes the stored evaluation that of 0.1.0, which knew no deviations."""
    stored = study.evaluation
    stored.document |= {"deviations": [], "status": "valid", "findings": []}
    stored.program_version = stored.document["program_version"] = "0.1.0"
    stored.save()


def test_it_names_the_results_of_an_earlier_version_that_are_now_judged_differently(lab):
    unchanged = lab.valid_study()
    low_voltage = lab.valid_study(wire_batch=lab.batch(entered_proof_voltage_v=100))
    lone = lab.voltage_study()
    for voltage, life_h in {10: 1000, 12: 160, 16: 9}.items():
        lab.level(lone, voltage, [life_h])
    lab.evaluate(lone)
    report = lab.issued(low_voltage)
    report.data["studies"][0]["evaluation"] |= {"deviations": [], "program_version": "0.1.0"}
    QuerySet(IssuedReport).update(program_version="0.1.0", data=report.data)
    for study in (unchanged, low_voltage, lone):
        as_first_release(study)
    made = validate(actor=None)
    named = {each["study"]: each["differences"] for each in made.record["studies_that_differ"]}
    assert named.keys() == {low_voltage.pk, lone.pk}
    assert named[lone.pk][:2] == [
        "It was “k = 10.0, valid”, and is now “k = 10.0, not valid”.",
        "New error: Too few specimens.",
    ]
    (issued,) = made.record["reports_that_differ"]
    assert issued["differences"] == named[low_voltage.pk]
    assert "The proof voltage is 100 V" in issued["differences"][0]
    assert made.passed
    assert "judged differently" in text_of(validation_pdf(made))

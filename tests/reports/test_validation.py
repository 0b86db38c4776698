from endurance import line
from endurance.validation import run_cases
from reports.issuing.validation import validate
from tests.pdf import text_of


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

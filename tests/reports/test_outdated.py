"""Only a change of the records outdates an issued report. Wording and upgrades do not."""

from datetime import date, timedelta

import pytest
from django.db.models import F, QuerySet

from ageing.proof.models import Cycle
from ageing.proof.services.cycles import correct_cycle
from ageing.studies.models import SpecimenSet, Study
from ageing.studies.services.sets import update_set
from ageing.studies.services.stays import correct_stay
from ageing.studies.services.studies import update_study
from reports.issuing.models import IssuedReport
from reports.issuing.outdated import is_outdated
from reports.records import test_parameters
from reports.records.corrections import corrections
from specimens.services import update_batch
from tests.clock import START

pytestmark = [pytest.mark.tour, pytest.mark.any_database]


def outdated(lab, report):
    """Raises the revision first, so that the records themselves are compared."""
    Study.objects.update(revision=F("revision") + 1)
    lab.evaluate(report.submission.study)
    return is_outdated(IssuedReport.objects.get(pk=report.pk))


def rewrite(report, change):
    """Makes the report's data that of another version."""
    change(report.data["studies"][0])
    QuerySet(IssuedReport).filter(pk=report.pk).update(data=report.data)


def as_first_release(kept):
    del kept["test_parameters"], kept["printed"]
    kept["evaluation"]["program_version"] = "0.0.1"


@pytest.fixture(params=["today's", "the first release's"])
def report(request, lab):
    issued = lab.issued(lab.valid_study())
    if request.param != "today's":
        rewrite(issued, as_first_release)
    return issued


def test_rewording_leaves_a_report_current(report, lab, monkeypatch):
    monkeypatch.setattr(test_parameters, "_wire", lambda batch: [("Lacquer", "reworded")])
    for model in (Study, SpecimenSet, Cycle):
        monkeypatch.setattr(model._meta, "verbose_name", "reworded")
    assert not outdated(lab, report)


def test_a_changed_title_outdates_it(report, lab):
    update_study(actor=lab.engineer, study=report.submission.study, title="Renamed")
    assert outdated(lab, report)


def test_changed_notes_outdate_only_a_report_that_printed_them(report, lab):
    update_study(actor=lab.engineer, study=report.submission.study, notes="There were none")
    assert outdated(lab, report) is ("test_parameters" not in report.data["studies"][0])


def test_a_changed_batch_outdates_it(report, lab):
    update_batch(actor=lab.engineer, batch=report.submission.study.item, varnish="Epoxy")
    assert outdated(lab, report)


def test_a_changed_guess_for_planning_does_not(report, lab):
    update_study(actor=lab.engineer, study=report.submission.study, expected_ti=190)
    assert not outdated(lab, report)


def test_a_correction_that_is_undone_still_outdates_it(report, lab):
    cycle = Cycle.objects.first()
    for hours in (cycle.hours + 1, cycle.hours):
        correct_cycle(actor=lab.technician, cycle=cycle, hours=hours, reason="Misread")
    assert outdated(lab, report)


@pytest.mark.parametrize("is_first_release", [False, True])
@pytest.mark.parametrize("change", ["corrected dates", "an earlier stay", "an earlier calibration"])
def test_dates_and_calibrations_that_it_prints_outdate_it(change, is_first_release, lab):
    study = lab.valid_study()
    first, second, _ = study.sets.all()
    stay = lab.stay(first, START - timedelta(days=20), hours=100)
    lab.evaluate(study)
    report = lab.issued(study)
    if is_first_release:
        rewrite(report, as_first_release)
    lab.calibration(calibrated_on=START.date(), due_on=date(2030, 1, 1), oven=first.oven)
    assert not outdated(lab, report)
    if change == "corrected dates":
        correct_stay(actor=lab.technician, stay=stay, loaded_at=START - timedelta(days=30))
    elif change == "an earlier stay":
        lab.stay(second, START - timedelta(days=90), hours=100)
    else:
        lab.calibration(due_on=date(2030, 1, 1), oven=second.oven)
    assert outdated(lab, report)


def test_a_lapsed_calibration_found_later_outdates_it(report, lab):
    oven = report.submission.study.sets.first().oven
    lab.calibration(oven=oven, due_on=date(2021, 1, 1))
    assert outdated(lab, report)
    (finding,) = (
        each
        for each in report.submission.study.evaluation.result.findings
        if each.code == "calibration_overdue"
    )
    assert finding.parameters == {
        "cycle_numbers": list(range(1, 11)),
        "oven": oven.pk,
        "due_on": "2021-01-01",
    }


def test_new_columns_fields_and_rules_of_a_later_version_do_not(lab):
    def as_earlier_version(kept):
        kept["evaluation"]["program_version"] = "0.0.1"
        kept["evaluation"]["findings"].append({"code": "a_rule_since_dropped"})
        del kept["test_parameters"]["environment"]
        for row in kept["data"]:
            del row["note"]

    report = lab.issued(lab.valid_study())
    rewrite(report, as_earlier_version)
    assert not outdated(lab, report)


def test_the_corrections_listed_do_not_depend_on_the_names_of_models(lab, monkeypatch):
    study = lab.valid_study()
    for model in (Study, SpecimenSet, Cycle):
        monkeypatch.setattr(model._meta, "verbose_name", "reworded")
    update_set(actor=lab.engineer, specimen_set=study.sets.first(), cycle_h=500)
    correct_cycle(actor=lab.technician, cycle=Cycle.objects.first(), hours=1000, reason="Misread")
    assert [each.reason for each in corrections(study)] == ["Misread"]

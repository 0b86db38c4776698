"""A kind of test needs one entry in each layer's registry, and no other change."""

import io
import re
import zipfile

import pytest
from django.apps import apps

from ageing.studies import registry
from ageing.studies.models import Study
from ageing.studies.timeline import full_timeline
from ageing.timed.services import TimeObservation, record_times
from endurance import Kind, kinds
from presentation import presenters
from reports.issuing.outdated import is_outdated
from reports.issuing.recheck import differences
from tests.kinds import soak
from tests.pdf import text_of
from tests.refusals import refused

# The means are 200 h and 60 h.
LIVES_H = {80: [100, 200, 300], 100: [40, 50, 90]}


@pytest.fixture
def _soak():
    kinds.register(
        soak.KIND, evaluation_type=soak.SoakEvaluation, evaluate_file=soak.evaluate_soak_file
    )
    presenters.register(soak.KIND, soak.SoakPresenter)
    registry.register(soak.SoakMethod())
    yield
    for layer in (kinds, presenters, registry):
        layer.unregister(soak.KIND)


@pytest.fixture
def study(_soak, lab, browse):
    """A finished study, made and recorded through the pages."""
    engineer = browse("engineer")
    engineer.post("/studies/new/?kind=soak", {"title": "Tape", "material": lab.material().pk})
    study = Study.objects.get(kind="soak")
    for temperature_c, lives_h in LIVES_H.items():
        engineer.post(f"/studies/{study.pk}/sets/new/", {"temperature_c": temperature_c, "size": 3})
        typed = {}
        for position, life_h in enumerate(lives_h, start=1):
            typed |= {f"hours_{position}": life_h, f"failed_{position}": "on"}
        specimen_set = study.sets.get(temperature_c=temperature_c)
        browse("technician").post(f"/sets/{specimen_set.pk}/record/", typed)
    lab.evaluate(study)
    return study


def test_it_is_evaluated_stored_and_served(study, api):
    served = api.get(f"/api/v1/studies/{study.pk}/evaluation/").json()
    assert (served["kind"], served["status"], served["stale"]) == ("soak", "valid", False)
    assert served["soak_life_h"] == 60
    assert [each["time_to_failure_h"] for each in served["included_sets"]] == [200, 60]
    assert isinstance(study.evaluation.result, soak.SoakEvaluation)


@pytest.mark.usefixtures("_soak")
def test_it_is_offered_and_shown_before_its_first_set(lab, api, browse):
    made = api.post(
        "/api/v1/studies/", {"kind": "soak", "title": "T", "material": lab.material().pk}
    )
    assert made.status_code == 201
    engineer = browse("engineer")
    assert "Hot water" in engineer.get("/studies/new/").text
    assert "its own bath temperature" in engineer.get(f"/studies/{made.json()['id']}/").text


def test_every_page_that_its_dashboard_leads_to_opens(study, browse):
    engineer = browse("engineer")
    dashboard = engineer.get(study.get_absolute_url()).text
    for words in ("Soak life 60 h", "The water boils", "Life in water", "Baths"):
        assert words in dashboard
    assert "Soak life 60 h" in engineer.get("/").text
    links = set(re.findall(r'<a [^>]*href="(/[^"#]*)', dashboard))
    assert {"/today/", f"/studies/{study.pk}/history/"} <= links
    assert {link: engineer.get(link).status_code for link in links} == dict.fromkeys(links, 200)


def test_what_belongs_to_other_kinds_is_refused(study, lab, api):
    for route in ("life/?temperature_c=60", "voltage-life/?voltage=1", "oven-conditions/"):
        assert api.get(f"/api/v1/studies/{study.pk}/{route}").status_code == 404
    with refused("does not apply to a study of soaking"):
        lab.cycle(study.sets.first())


def test_it_is_reported_issued_and_checked_again(study, lab):
    report = lab.issued(study)
    assert report.result == "Valid: Soak life 60 h"
    for words in ("Life in hot water, by no standard", "The baths", "The bath is too hot."):
        assert words in text_of(report.pdf)
    assert report.data["figures"]["study: included_sets.1.time_to_failure_h"] == 60
    assert list(differences(report.data)) == []
    assert not is_outdated(report)

    times = {1: TimeObservation(10, True)}
    record_times(actor=lab.technician, specimen_set=study.sets.last(), times=times, reason="Typo")
    assert lab.evaluate(study)["soak_life_h"] == 50
    assert is_outdated(type(report).objects.get(pk=report.pk))


def test_its_export_imports_to_the_same_result(study, lab, browse):
    export = browse("viewer").get(f"/studies/{study.pk}/export.csv").getvalue()
    copy = lab.imported(export, material=lab.material())
    assert (copy.kind, copy.evaluation.result.soak_life_h) == ("soak", 60)
    workbook = browse("viewer").get(f"/studies/{study.pk}/export.xlsx").getvalue()
    assert b"Soak life 60 h" in zipfile.ZipFile(io.BytesIO(workbook)).read("xl/sharedStrings.xml")


def test_a_kind_that_is_not_registered_is_an_error_in_each_layer():
    evaluation = soak.evaluate_soak([])
    for attempt in (
        lambda: kinds.read_evaluation(evaluation.as_document()),
        lambda: presenters.present(evaluation),
        lambda: Study(kind="soak").method,
    ):
        with pytest.raises(kinds.UnknownKindError, match="soak"):
            attempt()


def test_a_kind_cannot_take_the_key_of_another():
    impostor = soak.SoakMethod()
    impostor.kind = Kind.WIRE
    with pytest.raises(ValueError, match="already"):
        registry.register(impostor)
    with pytest.raises(ValueError, match="already"):
        presenters.register(Kind.WIRE, soak.SoakPresenter)


def test_each_kind_of_the_library_has_its_method_in_the_same_order():
    assert [method.kind for method in registry.all_methods()] == list(Kind)


def test_an_app_that_is_made_ready_again_registers_nothing_twice(lab):
    study = lab.valid_study()
    lab.submitted(study)
    before = len(list(full_timeline(study)))
    for config in apps.get_app_configs():
        if config.name.startswith(("ageing", "reports")):
            config.ready()
    assert len(list(full_timeline(study))) == before
    assert len(registry.all_methods()) == len(Kind)

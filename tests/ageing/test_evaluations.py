import pytest
from django.db import OperationalError
from django.db.models import F

from ageing.studies import evaluations
from ageing.studies.models import Study
from ageing.studies.services.studies import update_study
from ageing.studies.tasks import sweep
from endurance import evaluate_wire
from reports.issuing.rejudged import studies_that_differ
from tests.lab import VALID_TI


def test_a_result_waits_until_it_includes_the_latest_cycle(lab, api, browse):
    study = lab.valid_study()
    url = f"/api/v1/studies/{study.pk}/evaluation/"
    lab.cycle(study.sets.first(), [7])
    assert api.get(url).json()["stale"] is True
    for page in ("/", study.get_absolute_url()):
        text = browse("viewer").get(page).text
        assert "Result waiting" in text
        assert '<p class="statement">' not in text
    sweep.apply()
    evaluation = api.get(url).json()
    assert (evaluation["stale"], evaluation["sets"][0]["failed"]) == (False, 7)
    assert evaluation["ti"] == pytest.approx(VALID_TI, abs=1e-3)


def test_repeating_the_task_stores_nothing_more(lab):
    study = lab.valid_study()
    evaluations.refresh(study.pk)
    assert study.evaluations.count() == 1


def test_a_late_result_never_replaces_a_newer_one(lab):
    study = lab.valid_study()
    evaluations.store(study.pk, study.revision - 1, evaluate_wire([]))
    assert Study.objects.get().evaluation.status == "valid"


def test_a_new_program_version_recomputes_and_keeps_the_old_result(lab):
    study = lab.valid_study()
    study.evaluations.update(program_version="0.0.1")
    assert Study.objects.get().stale
    sweep.apply()
    assert (Study.objects.get().stale, study.evaluations.count()) == (False, 2)


def test_a_study_has_an_evaluation_before_its_first_task(lab, api):
    study = lab.study()
    evaluation = api.get(f"/api/v1/studies/{study.pk}/evaluation/").json()
    assert (evaluation["status"], evaluation["ti"], evaluation["stale"]) == (
        "incomplete",
        None,
        True,
    )
    assert api.get(f"/api/v1/studies/{study.pk}/").json()["status"] == "incomplete"


def test_a_calculation_that_raises_is_shown_as_failed_and_blocks_no_other(
    lab, api, browse, monkeypatch
):
    broken, sound = lab.valid_study(), lab.valid_study()
    for study in (broken, sound):
        lab.cycle(study.sets.first())
    prepare = evaluations._prepare
    monkeypatch.setattr(
        evaluations,
        "_prepare",
        lambda study: (lambda: 1 / 0) if study == broken else prepare(study),
    )
    sweep.apply()
    assert list(Study.objects.stale()) == [broken]
    assert "ZeroDivisionError" in api.get(f"/api/v1/studies/{broken.pk}/").json()["failure"]
    for page in ("/", broken.get_absolute_url()):
        assert "Calculation failed" in browse("viewer").get(page).text
    assert "ZeroDivisionError" in browse("admin").get("/status/").text

    monkeypatch.undo()
    sweep.apply()
    assert Study.objects.stale().exists()
    Study.objects.filter(pk=broken.pk).update(failed_at=F("failed_at") - evaluations.RETRY_AFTER)
    sweep.apply()
    assert not Study.objects.stale().exists()
    assert not Study.objects.exclude(failure="").exists()


def test_a_calculation_that_fails_late_does_not_hold_up_newer_data(lab, monkeypatch):
    specimen_set = lab.set()

    def fail_after_a_new_cycle():
        lab.cycle(specimen_set)
        raise ZeroDivisionError

    monkeypatch.setattr(evaluations, "_prepare", lambda _: fail_after_a_new_cycle)
    evaluations.refresh(specimen_set.study_id)
    assert [study.failure for study in evaluations.due()] == [""]


def test_a_lost_database_is_not_blamed_on_the_study(lab, monkeypatch):
    def lose_the_database(study):
        raise OperationalError

    study = lab.study()
    monkeypatch.setattr(evaluations, "_prepare", lose_the_database)
    with pytest.raises(OperationalError):
        evaluations.refresh(study.pk)
    assert list(evaluations.due()) == [study]


def test_an_evaluation_that_equals_the_last_is_not_stored_again(lab, api, browse):
    study = lab.valid_study()
    live, route = f"/studies/{study.pk}/live/", f"/api/v1/studies/{study.pk}/"
    update_study(actor=lab.engineer, study=study, notes="Nothing that counts")
    waiting = browse("viewer").get(live).json()["version"]
    sweep.apply()
    now = api.get(f"{route}evaluation/").json()
    assert (now["stale"], now["revision"]) == (False, api.get(route).json()["revision"])
    assert study.evaluations.count() == 1
    assert browse("viewer").get(live, {"seen": waiting}).status_code == 200
    events = api.get("/api/v1/events/?type=study.evaluated").json()["results"]
    assert events[-1]["details"]["revision"] == now["revision"]

    # A result that changes and comes back is stored each time.
    for index_h in (10_000, 20_000):
        update_study(actor=lab.engineer, study=study, index_h=index_h, reason="To see")
        sweep.apply()
    assert study.evaluations.count() == 3


def test_an_upgrade_is_held_against_the_records_that_the_old_result_last_held_for(lab):
    study = lab.valid_study()
    update_study(actor=lab.engineer, study=study, notes="Nothing that counts")
    sweep.apply()
    document = study.evaluations.get().document
    study.evaluations.update(program_version="0.0.1", document=document | {"status": "not_valid"})
    for _ in ("before the sweep", "after it"):
        (differing,) = studies_that_differ()
        assert "records have also changed" not in str(differing)
        sweep.apply()

import pytest

from ageing.studies.models import SpecimenSet
from ageing.studies.services import sets
from ageing.studies.services.studies import update_study
from tests.refusals import refused


def test_a_new_set_has_numbered_specimens_and_the_cycle_of_table_ii(lab, api):
    body = {"study": lab.study(expected_ti=185).pk, "temperature_c": 220, "specimens": 3}
    made = api.post("/api/v1/sets/", body).json()
    assert (made["cycle_h"], made["running"]) == (14 * 24, True)
    specimens = api.get("/api/v1/specimens/", {"set": made["id"]}).json()["results"]
    assert [each["position"] for each in specimens] == [1, 2, 3]


@pytest.mark.parametrize(
    ("field", "value"),
    [
        ("specimens", 0),
        ("specimens", 10**12),
        ("specimens", 2.5),
        ("temperature_c", -300),
        ("temperature_c", "inf"),
        ("cycle_h", 0),
        ("oven", 10**30),
        ("study", None),
    ],
)
def test_a_faulty_set_is_refused_at_its_field(lab, api, field, value):
    body = {"study": lab.study().pk, "temperature_c": 220, "specimens": 11, field: value}
    answer = api.post("/api/v1/sets/", body)
    assert (answer.status_code, list(answer.json())) == (400, [field])
    assert not SpecimenSet.objects.exists()


def test_an_excluded_set_leaves_the_result_until_it_is_included_again(lab, api):
    study = lab.valid_study()
    url = f"/api/v1/sets/{study.sets.last().pk}"
    assert api.post(f"{url}/exclude/", {"reason": " "}).status_code == 400
    assert api.post(f"{url}/exclude/", {"reason": "Oven fire"}).json()["running"] is False
    document = lab.evaluate(study)
    assert (document["status"], len(document["sets"])) == ("not_valid", 2)
    assert document["excluded_sets"][0]["reason"] == "Oven fire"
    assert api.post(f"{url}/resume/").status_code == 400
    api.post(f"{url}/include/", {"reason": "Wrong set"})
    assert lab.evaluate(study)["status"] == "valid"


def test_only_a_set_without_results_can_be_removed(lab, api, browse):
    study = lab.study()
    unused, used = lab.set(study, temperature_c=200), lab.set(study)
    lab.cycle(used)
    assert api.delete(f"/api/v1/sets/{used.pk}/").status_code == 400
    assert api.delete(f"/api/v1/sets/{unused.pk}/").status_code == 204
    assert list(study.sets.all()) == [used]
    assert "The 200 °C set deleted" in browse("viewer").get(f"/studies/{study.pk}/history/").text


def test_changes_that_move_a_result_need_a_reason_once_cycles_exist(lab):
    running = lab.set()
    update_study(actor=lab.engineer, study=running.study, regression="specimens")
    lab.cycle(running)
    with refused("Give the reason", at="reason"):
        update_study(actor=lab.engineer, study=running.study, estimator="log-mean")
    with refused("Give the reason", at="reason"):
        sets.update_set(actor=lab.engineer, specimen_set=running, temperature_c=230)


def test_a_study_with_sets_keeps_its_batch(lab):
    with refused("were made from batch", at="wire_batch"):
        update_study(actor=lab.engineer, study=lab.set().study, wire_batch=lab.batch())


def test_the_pages_walk_a_set_through_its_states(lab, browse):
    engineer, walked = browse("engineer"), lab.set()
    for action, running, reason in [
        ("stop", False, ""),
        ("resume", True, ""),
        ("exclude", False, "Why"),
        ("include", False, ""),
    ]:
        engineer.post(f"/sets/{walked.pk}/{action}/", {"reason": "Why"})
        walked.refresh_from_db()
        assert (walked.running, walked.exclusion_reason) == (running, reason)
    engineer.post(f"/sets/{walked.pk}/remove/")
    assert not SpecimenSet.objects.exists()


def test_the_page_questions_a_temperature_far_from_the_expected_ti(lab, browse):
    url, typed = f"/studies/{lab.study().pk}/sets/new/", {"temperature_c": "24", "size": "21"}
    assert "far from the expected TI" in browse("engineer").post(url, typed).text
    assert browse("engineer").post(url, typed | {"cycle_h": "24"}).status_code == 302

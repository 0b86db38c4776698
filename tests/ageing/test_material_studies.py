import pytest

from ageing.studies.models import Study
from tests.lab import FILM_TEST
from tests.pdf import text_of


@pytest.fixture
def body(api):
    material = api.post("/api/v1/materials/", {"code": "M-1", "description": "Film"}).json()
    return FILM_TEST | {"title": "Film", "material": material["id"]}


@pytest.mark.parametrize(
    ("change", "field"),
    [
        ({"end_point": "half"}, "end_point"),
        ({"end_point": ""}, "end_point"),
        ({"material": None}, "material"),
        ({"regression": "specimens"}, "regression"),
        ({"kind": "wire"}, "wire_batch"),
        ({"kind": "other"}, "kind"),
    ],
)
def test_a_study_takes_the_fields_of_its_kind(api, body, change, field):
    answer = api.post("/api/v1/studies/", body | change)
    assert (answer.status_code, field in answer.json()) == (400, True)
    assert not Study.objects.exists()


def test_the_page_makes_a_study_and_counts_its_specimens(browse, body):
    typed = body | {"end_point": "62,5 %", "group_size": 6, "curve": "polynomial"}
    page = browse("engineer").post("/studies/new/?kind=destructive", typed, follow=True)
    assert Study.objects.get().end_point == "62.5%"
    assert 'name="size" value="60"' in page.text
    assert "N = 192" in page.text


def test_the_count_of_specimens_by_api(call):
    plan = {"group_size": 5, "ageing_times": 10, "temperatures": 3, "percent": True}
    assert (
        call("viewer").post("/api/v1/calculations/specimen-count/", plan).json()["specimens"] == 160
    )


def test_a_material_in_proof_tests_is_judged_by_its_own_standard(lab, api):
    study = lab.material_study(kind="proof", end_point="3 kV for 1 min", unit="", index_h=40_000)
    for temperature_c, cycle_h in ((200, 1176), (220, 336), (240, 96)):
        lab.age(lab.set(study, temperature_c=temperature_c, cycle_h=cycle_h))
    document = lab.evaluate(study)
    assert (document["standard"], document["status"]) == ("IEC 60216-1", "valid")
    text = text_of(api.get(f"/api/v1/studies/{study.pk}/report.pdf").content)
    expected = ["TI 40 kh (HIC)", "3 kV for 1 min", "0.125 mm", "10 cycles of 1176 h"]
    assert [words for words in expected if words not in text] == []


def test_entries_go_only_to_sets_of_their_kind(lab, api):
    wire, film = lab.set(), lab.set(lab.material_study())
    cycle = api.post(f"/api/v1/sets/{film.pk}/cycles/", {"number": 1, "hours": 9, "failed": []})
    values = {"number": 1, "time_h": 9, "readings": [{"position": 1, "value": 1}]}
    for answer in (cycle, api.post(f"/api/v1/sets/{wire.pk}/measurements/", values)):
        assert (answer.status_code, "does not apply" in answer.text) == (400, True)


def test_the_end_point_changes_only_with_a_reason_and_the_kind_never(lab, api):
    specimen_set = lab.set(lab.material_study())
    lab.measure(specimen_set, {1: 80})
    url = f"/api/v1/studies/{specimen_set.study_id}/"
    assert list(api.patch(url, {"end_point": "70%"}).json()) == ["reason"]
    assert list(api.patch(url, {"kind": "proof"}).json()) == ["kind"]

"""The laboratory's own standards. Their values here are made up."""

import json

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile

from ageing.profiles.models import StandardProfile
from ageing.studies.models import Study
from endurance.profiles.documents import parse_profile
from reports.issuing.recheck import differences
from tests.ageing.test_deviations import deviations, patch, resubmitted
from tests.lab import VALID_CYCLE_H
from tests.pdf import page_texts
from tests.refusals import refused

TEN = "temperature_c,time_h\n" + "200,9000\n220,2700\n240,900\n" * 10


def create(api, route, **values):
    answer = api.post(f"/api/v1/{route}/", values)
    assert answer.status_code == 201, answer.text
    return answer.json()


@pytest.fixture
def profile(api):
    return create(
        api, "standard-profiles", name="Own 2020", based_on="IEC 172:1987", min_specimens=10
    )


def study_of_ten(lab, api, **values):
    made = create(api, "studies", title="Ten", wire_batch=lab.batch().pk, expected_ti=185, **values)
    study = Study.objects.get(pk=made["id"])
    for temperature_c, cycle_h in VALID_CYCLE_H.items():
        lab.age(lab.set(study, temperature_c=temperature_c, cycle_h=cycle_h, size=10))
    lab.evaluate(study)
    return study


def test_a_study_keeps_the_version_that_it_was_given(lab, api, profile):
    assert (profile["differences"], profile["min_cycles"]) == ({"min_specimens": 10}, 8)
    study = study_of_ten(lab, api, standard_profile=profile["id"])
    patch(api, f"standard-profiles/{profile['id']}", min_specimens=12, name="Own 2024")
    patch(api, f"studies/{study.pk}", title="Renamed", standard_profile=profile["id"])
    assert (lab.evaluate(study)["status"], deviations(lab, study)) == ("valid", {})
    assert study.profile.name == "Own 2020"
    later = study_of_ten(lab, api, standard_profile=profile["id"])
    assert (later.evaluation.status, later.profile.version) == ("not_valid", 2)


def test_only_a_name_or_a_value_makes_a_version(api, profile):
    route = f"/api/v1/standard-profiles/{profile['id']}/"
    assert api.patch(route, profile | {"notes": "From our copy"}).json()["version"] == 1
    api.patch(route, {"clauses": {"specimens": "5.1.4"}})
    found = api.patch(route, {"clauses": {"cycles": "6.2"}}).json()
    assert (found["version"], found["clauses"]["specimens"]) == (3, "5.1.4")


def test_changing_the_standard_with_results_in_view_is_a_deviation(lab, api, profile):
    study = study_of_ten(lab, api)
    route = f"/api/v1/studies/{study.pk}/"
    assert "reason" in api.patch(route, {"standard_profile": profile["id"]}).json()
    patch(api, f"studies/{study.pk}", standard_profile=profile["id"], reason="Our edition")
    found = deviations(lab, study)["study_changed"]
    assert (study.evaluation.status, found["status_without"]) == ("valid", "not_valid")


def test_what_cannot_be_chosen(lab, api, profile):
    with refused("for wire, and not for materials"):
        lab.material_study(profile_version=StandardProfile.objects.get().versions.get())
    values = {"title": "T", "wire_batch": lab.batch().pk, "expected_ti": 185}
    for more, words in (
        ({"standard_profile": profile["id"], "standard_profile_version": 2}, "versions 1 to 1"),
        ({"standard_profile": profile["id"], "edition": "IEC 172:1981"}, "and not both"),
    ):
        assert words in api.post("/api/v1/studies/", values | more).text
    patch(api, f"standard-profiles/{profile['id']}", retired=True)
    assert (
        "retired" in api.post("/api/v1/studies/", values | {"standard_profile": profile["id"]}).text
    )
    wrong = {"name": "Other", "based_on": "IEC 172:1987", "max_cycles": 7}
    assert list(api.post("/api/v1/standard-profiles/", wrong).json()) == ["max_cycles"]


def test_sets_and_screening_take_the_profiles_tables(lab, api):
    table = [{"over_mm": 0, "up_to_mm": 0.2, "voltage_v": 800}]
    shapes = ["round", "rectangular"]
    version = lab.profile(voltage_table=table, screening_factor=2, shapes=shapes).versions.get()
    specimen_set = lab.set(lab.study(profile_version=version))
    made = specimen_set.specification
    assert (made.proof_voltage_v, made.screening_voltage_v) == (800, 1600)
    screened = {"study": specimen_set.study_id, "first_pair": 1, "pairs": 5, "rejected": []}
    assert create(api, "screenings", **screened)["voltage_v"] == 1600
    flat = lab.batch(
        shape="rectangular", entered_force_n=0, entered_twists=0, entered_proof_voltage_v=900
    )
    covered = lab.set(lab.study(wire_batch=flat, profile_version=version)).study
    assert deviations(lab, specimen_set.study) == deviations(lab, covered) == {}


def test_the_report_names_it_on_page_1_and_can_be_calculated_again(lab, api, profile):
    report = lab.issued(study_of_ten(lab, api, standard_profile=profile["id"]))
    first = page_texts(report.pdf)[0]
    assert "calculated by Own 2020, version 1" in first
    assert "the laboratory's own entries" in first
    assert (report.data["figures"]["study: status"], list(differences(report.data))) == (
        "valid",
        [],
    )


@pytest.mark.parametrize("form", ["csv", "json", "xlsx"])
def test_an_export_carries_it(form, lab, api, profile):
    study = study_of_ten(lab, api, standard_profile=profile["id"])
    content = api.get(f"/api/v1/studies/{study.pk}/export.{form}").content
    again = lab.imported(content)
    assert (again.profile_version, again.evaluation.status) == (study.profile_version, "valid")


def test_a_profile_from_elsewhere_never_passes_for_one_of_the_same_name(lab, api, profile):
    study = study_of_ten(lab, api, standard_profile=profile["id"])
    content = api.get(f"/api/v1/studies/{study.pk}/export.csv").text
    foreign = content.replace('""min_specimens"": 10', '""min_specimens"": 9')
    first, second = (lab.imported(foreign).profile for _ in range(2))
    assert (first.name, first.min_specimens, second) == ("Own 2020 (2)", 9, first)


def test_the_import_and_the_planner_follow_it(lab, api, browse, profile):
    values = {"title": "Old", "wire_batch": lab.batch().pk, "standard_profile": profile["id"]}
    file = SimpleUploadedFile("ten.csv", TEN.encode())
    made = api.post("/api/v1/imports/", values | {"file": file}, format="multipart").json()
    assert lab.evaluate(Study.objects.get(pk=made["id"]))["status"] == "valid"
    version = lab.profile(advised_specimens=15, advised_temperatures=3).versions.get()
    client = browse("engineer")
    ten = Study.objects.get(pk=made["id"]).profile_version_id
    preview = client.get(f"/import/{lab.upload(TEN).pk}/?standard={ten}")
    assert preview.context["headline"].word == "Valid"
    plan = api.get(f"/api/v1/plan/?expected_ti=185&standard_profile={version.standard_profile_id}")
    assert [each["specimens"] for each in plan.json()["sets"]] == [15] * 3
    url = f"/plan/?wire_batch={values['wire_batch']}&expected_ti=185&standard={version.pk}"
    rows = client.get(url).context["form"].sets
    typed = {x.html_name: x.value() for row in rows for x in row if x.value() is not None}
    client.post(url, typed | {"title": "Planned"})
    assert Study.objects.get(title="Planned").profile_version == version


def test_an_engineer_copies_an_edition_and_sees_the_differences(browse):
    client, url = browse("engineer"), "/standards/new/"
    assert resubmitted(client, url, name="Own", voltage_table="0 0,1") == {
        "voltage_table": ["Row 1 has 2 numbers, and needs 3."]
    }
    assert list(resubmitted(client, url, name="Own", min_cycles="30")) == ["min_cycles"]
    changes = {"min_specimens": "10", "voltage_table": "0 0,100 750", "clause_specimens": "5.1.4"}
    assert resubmitted(client, url, name="Own", **changes) == {}
    record = StandardProfile.objects.get()
    assert record.differences.keys() == {"min_specimens", "voltage_table", "clauses"}
    rows = client.get(record.get_absolute_url()).context["view"].differences().blocks[0].rows
    assert rows[0] == ["Fewest specimens in a set", "11", "10"]
    assert rows[1][2] == "0 · 0.1 · 750"
    assert rows[2] == ["Clause: number of specimens", "5.3", "5.1.4"]
    assert resubmitted(client, f"/standards/{record.pk}/edit/") == {}
    downloaded = client.get(f"/standards/{record.pk}/profile.json").getvalue()
    assert (json.loads(downloaded)["version"], parse_profile(downloaded)) == (1, record.profile)

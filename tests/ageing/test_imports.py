from datetime import timedelta

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.utils import timezone

from ageing.imports import storing
from ageing.imports.models import Upload
from ageing.studies.models import Study
from endurance.files.samples import SAMPLES
from tests.references import case_file, cases
from tests.refusals import refused

LOG = case_file("wire-median").read_bytes()
ZERO_ONE = "Temp\tHours\tStatus\n200\t500\t1\n200\t600\t0\n"


def send(api, route, content, **values):
    file = SimpleUploadedFile("old.csv", content.encode() if isinstance(content, str) else content)
    return api.post(f"/api/v1/{route}/", {"file": file, **values}, format="multipart")


def options_of(case):
    names = [each[2:].replace("-", "_") for each in case.arguments[::2]]
    return dict(zip(names, case.arguments[1::2], strict=True))


@pytest.mark.parametrize(
    "case", [*cases("wire-even"), *cases("statistics-run"), *cases("measured-")]
)
def test_an_imported_study_gives_the_files_result(case, lab, api):
    item = {"wire_batch": lab.batch().pk}
    if "measured" in case.file.name:
        item = {"material": lab.material_study().material_id, "property_name": "strength"}
    made = send(api, "imports", case.file.read_bytes(), title="Old", **item, **options_of(case))
    assert made.status_code == 201, made.json()
    case.check(lab.evaluate(Study.objects.get(pk=made.json()["id"])))


def test_a_preview_stores_nothing_and_names_what_it_needs(call):
    viewer = call("viewer")
    asked = send(viewer, "imports/preview", ZERO_ONE)
    assert (asked.status_code, asked.json()["option"]) == (400, "status_one")
    found = send(viewer, "imports/preview", ZERO_ONE, status_one="failed").json()
    assert [each["role"] for each in found["columns"]] == ["temperature", "time", "status"]
    assert found["evaluation"]["sets"][0]["failed"] == 1
    assert not Upload.objects.exists()


def test_the_same_file_twice_is_noticed(lab, api):
    values = {"title": "Old", "wire_batch": lab.batch().pk}
    answers = [send(api, "imports", LOG, **values, **more) for more in ({}, {}, {"again": True})]
    assert [each.status_code for each in answers] == [201, 409, 201]
    assert (Study.objects.count(), Upload.objects.count()) == (2, 2)


def test_a_fault_midway_stores_nothing(lab, monkeypatch):
    def fail(**values):
        raise OSError

    monkeypatch.setattr(storing.sets, "stop_set", fail)
    with pytest.raises(OSError):  # noqa: PT011
        lab.imported(LOG)
    assert not Study.objects.exists()


def test_too_large_a_study_is_refused(lab):
    with refused("at most 50 sets"):
        lab.imported("Temp,Hours\n" + "".join(f"{100 + n},5\n" for n in range(51)))


def test_an_unfinished_study_goes_on_at_the_bench(lab):
    study = lab.imported("temperature_c,specimens,cycle,hours,failed\n220,3,1,100,1\n")
    lab.cycle(study.sets.get(), failed=[3])
    assert lab.evaluate(study)["sets"][0]["time_to_failure_h"] == 150


def test_an_upload_without_a_study_is_dropped_after_a_day(lab):
    lab.imported(LOG)
    lab.upload("never imported")
    Upload.objects.update(uploaded_at=timezone.now() - timedelta(days=2))
    lab.upload("new")
    assert sorted(bytes(each.content) for each in Upload.objects.all()) == [b"new", LOG]


def test_pasted_cells_are_questioned_previewed_and_kept(lab, browse):
    engineer = browse("engineer")
    preview = engineer.post("/import/", {"pasted": ZERO_ONE}).url
    asked = engineer.get(preview).text
    assert "does 1 or yes mean failed" in asked
    assert "Keep it as a study" not in asked
    answered = f"{preview}?status_one=failed&column_B=time:d"
    assert '<option value="time:d" selected>Time, d</option>' in engineer.get(answered).text
    assert not Study.objects.exists()
    values = {"title": "Old", "wire_batch": lab.batch().pk}
    assert engineer.post(answered, values).url == engineer.post(answered, values).url
    study = Study.objects.get()
    assert lab.evaluate(study)["sets"][0]["failures"][0]["time_h"] == 12_000
    assert engineer.get(f"/studies/{study.pk}/original/").getvalue() == ZERO_ONE.encode()
    assert "Imported from" in engineer.get(f"/studies/{study.pk}/files/").text


@pytest.mark.parametrize(
    ("content", "query", "cause"),
    [
        (SAMPLES["destructive-readings"], "", "Measured values need an end point."),
        (SAMPLES["rising-voltage"], "", "Rising steps need the"),
        (SAMPLES["life-table"], "?end_point=50%25", "is of the kind “life table”."),
    ],
    ids=["no end point", "no coefficient", "a misplaced option"],
)
def test_the_preview_page_gives_a_cause_without_command_line_flags(
    content, query, cause, lab, browse
):
    page = browse("engineer").get(lab.upload(content).get_absolute_url() + query)
    (problem,) = page.context["view"].problems()
    assert cause in problem
    assert "--" not in problem
    assert problem in page.text

import time

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.db import OperationalError
from django.test import Client

from ageing.studies.services import studies


def test_a_large_request_is_refused_with_the_limit(api, browse):
    answer = api.post("/api/v1/ovens/", {"code": "x" * 5_000_001})
    assert (answer.status_code, answer.json()) == (
        413,
        {"detail": "The request is larger than 5 MB."},
    )
    assert "55 MB" in browse("engineer").post("/import/", {}, CONTENT_LENGTH="55000001").text


@pytest.mark.parametrize(
    ("route", "field", "limit_mb"),
    [
        ("/studies/{study}/attach/", "file", 20),
        ("/laboratory/", "new_logo", 5),
        ("/import/", "file", 50),
        ("/ovens/{oven}/upload/", "file", 50),
        ("/reports/verify/", "file", 50),
    ],
)
def test_each_upload_has_its_limit(route, field, limit_mb, lab, browse):
    file = SimpleUploadedFile("large.csv", bytes(limit_mb * 10**6 + 1))
    typed = {"name": "Coil Lab", "address": "1 Test Road", "time_zone": "UTC", field: file}
    page = browse("admin").post(route.format(study=lab.study().pk, oven=lab.oven().pk), typed)
    (problems,) = page.context["form"].errors.values()
    assert problems == [f"The file is larger than {limit_mb} MB."]


def test_a_set_has_at_most_500_specimens_and_1000_cycles(lab, api):
    new = {"study": lab.study().pk, "temperature_c": 200}
    assert "500" in api.post("/api/v1/sets/", new | {"specimens": 501}).text
    specimen_set = api.post("/api/v1/sets/", new | {"specimens": 500}).json()["id"]
    cycle = {"number": 1001, "hours": 1, "failed": []}
    assert "1000" in api.post(f"/api/v1/sets/{specimen_set}/cycles/", cycle).text
    assert len(api.get("/api/v1/specimens/?page_size=500").json()["results"]) == 200


def test_the_page_of_the_largest_set_can_be_saved(lab, browse):
    specimen_set = lab.set(lab.study(kind="times"), size=500)
    row = {"hours": "100", "failed": "on", "location": ""}
    typed = {f"{name}_{at}": value for at in range(1, 501) for name, value in row.items()}
    assert browse("technician").post(f"/sets/{specimen_set.pk}/record/", typed).status_code == 302


def test_each_user_has_a_rate(call, settings, monkeypatch):
    settings.API_REQUESTS_A_MINUTE, now = 2, time.time() // 60 * 60 + 45
    monkeypatch.setattr(time, "time", lambda: now)
    answers = [call("viewer").get("/api/v1/ovens/") for _ in range(3)]
    assert [each.status_code for each in answers] == [200, 200, 429]
    assert answers[-1].headers["Retry-After"] == "15"
    assert call("engineer").get("/api/v1/ovens/").status_code == 200


@pytest.mark.parametrize(("error", "status"), [(OperationalError, 503), (KeyError, 500)])
def test_trouble_is_answered_in_the_callers_form(lab, people, monkeypatch, error, status):
    def fail(*arguments, **values):
        raise error

    study, client = lab.study(), Client(raise_request_exception=False)
    client.force_login(people["engineer"])
    monkeypatch.setattr(studies, "update_study", fail)
    answer = client.patch(f"/api/v1/studies/{study.pk}/", {"title": "New"}, "application/json")
    assert (answer.status_code, list(answer.json())) == (status, ["detail"])
    monkeypatch.setattr("ageing.bench.today.jobs", fail)
    assert client.get("/today/").status_code == status


@pytest.mark.parametrize(
    ("route", "cause"),
    [("voltage-life/?voltage=1", "kind wire has no voltage"), ("original/", "not imported")],
)
def test_a_route_that_a_study_lacks_says_why(lab, api, route, cause):
    answer = api.get(f"/api/v1/studies/{lab.study().pk}/{route}")
    assert answer.status_code == 404
    assert cause in answer.json()["detail"]

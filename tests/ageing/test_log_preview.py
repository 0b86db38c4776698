"""The preview of an oven log, the choice of its channels, and giving up on a file."""

import json
from datetime import UTC, datetime

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile

from ageing.ovens import importing
from ageing.ovens.models import LogImport
from core import clock
from tests.ageing.test_import_layouts import link
from tests.ageing.test_imports import send
from tests.ageing.test_oven_records import LOG, upload
from tests.spreadsheets import far_ods


def log(header, *values, day=2):
    rows = (f"2025-06-{day:02} 10:{n:02},{','.join(map(str, values))}" for n in range(5))
    return "\n".join([f"Time,{header}", *rows])


@pytest.fixture
def technician(browse):
    return browse("technician")


def previewed(browser, oven, content):
    file = SimpleUploadedFile("log.csv", content.encode())
    return browser.post(f"/ovens/{oven.pk}/upload/", {"file": file}).url


def store(browser, url):
    answer = browser.post(url)
    for waiting in LogImport.objects.filter(state="waiting"):
        importing.run_import(waiting.pk)
    return answer


def values_in(oven):
    return set(oven.readings.values_list("temperature_c", flat=True))


def test_one_file_feeds_several_ovens_and_the_next_does_so_unasked(lab, technician):
    first, second = lab.oven(), lab.oven()
    url = previewed(technician, first, log("T1 (°C),T2 (°C),T3 (°C)", 180, 200, 220))
    page = technician.get(url)
    assert f"Which channel is that of {first}?" in page.text
    assert store(technician, url).status_code == 200
    assert not LogImport.objects.exists()
    chosen = link(page, "T2 (°C), about 200 °C")
    assert "has more than one channel" in technician.get(f"{chosen}&oven_D={first.pk}").text
    store(technician, f"{chosen}&oven_D={second.pk}&time_zone=UTC")
    assert (values_in(first), values_in(second)) == ({200}, {220})

    store(
        technician,
        previewed(technician, first, log("T1 (°C),T2 (°C),T3 (°C)", 181, 201, 221, day=3)),
    )
    assert (values_in(first), values_in(second)) == ({200, 201}, {220, 221})
    assert first.readings.latest("at_s").at_s == datetime(2025, 6, 3, 10, 4, tzinfo=UTC).timestamp()
    other = technician.get(
        previewed(technician, lab.oven(), log("T1 (°C),T2 (°C),T3 (°C)", 1, 100, 200))
    )
    assert "Which channel" in other.text


@pytest.mark.parametrize(
    ("answer", "stored_c"), [("The readings are in °F", 220), ("The readings are right", 428)]
)
def test_a_log_far_from_its_set_point_is_asked_about(lab, technician, answer, stored_c):
    oven = lab.set(oven=lab.oven(), temperature_c=220).oven
    url = previewed(technician, oven, log("Temp", 428))
    page = technician.get(url)
    assert f"reads about 428 °C, but {oven} is set to 220 °C" in page.text
    store(technician, url)
    assert not oven.readings.exists()
    store(technician, link(page, answer))
    assert values_in(oven) == {stored_c}


def test_the_channel_that_fits_the_set_point_is_offered(lab, technician):
    oven = lab.set(oven=lab.oven(), temperature_c=220).oven
    page = technician.get(previewed(technician, oven, log("Oven (°C),Pec (°C)", 180, 220)))
    store(technician, link(page, f"{oven} is Pec (°C), about 220 °C"))
    assert values_in(oven) == {220}


def test_the_api_still_stores_a_far_log_but_says_so_and_counts_its_gaps(lab, api):
    oven = lab.set(oven=lab.oven(), temperature_c=180).oven
    done = upload(api, oven, LOG + "2025-06-02 10:02,OPEN\n")
    assert (done["state"], done["stored"], done["gaps"]) == ("done", 2, 1)
    assert done["notes"] == "It reads about 221 °C, in an oven set to 180 °C."


def test_the_api_previews_channels_and_takes_one_by_name_or_layout(lab, api):
    oven, content = lab.oven(), log("North,South", 180, 200)
    channels = send(api, "oven-logs/preview", content, time_zone="UTC").json()["channels"]
    assert [(x["key"], x["name"], x["median_c"]) for x in channels] == [
        ("B", "North", 180),
        ("C", "South", 200),
    ]
    assert channels[0]["last_at"] == "2025-06-02T10:04:00Z"
    refused = upload(api, oven, content)
    assert refused["state"] == "refused"
    assert "channel=C (South, about 200 °C)" in refused["problem"]
    done = upload(api, oven, content, channel="south")
    upload(api, oven, log("North,South", 181, 201, day=3), layout=json.dumps(done["layout"]))
    assert (done["channel"], values_in(oven)) == ("South", {200, 201})


def test_a_workbook_that_asks_for_all_the_memory_is_refused(lab, api):
    body = {"oven": lab.oven().pk, "file": SimpleUploadedFile("log.ods", far_ods())}
    importing.run_import(api.post("/api/v1/oven-logs/", body, format="multipart").json()["id"])
    assert "too large an area" in LogImport.objects.get(state="refused").problem


def test_a_file_that_keeps_killing_its_worker_is_given_up(lab, api, monkeypatch):
    oven = lab.oven()
    real_finish = importing._finish

    def die_before_done(log, state, problem=""):
        if state != "done":
            real_finish(log, state, problem)

    monkeypatch.setattr(importing, "_finish", die_before_done)
    log_id = upload(api, oven, LOG)["id"]
    states = []
    for restart in range(1, 5):
        with clock.moved_to(clock.now() + 2 * restart * importing.LEASE):
            importing.run_import(log_id)
        states.append(LogImport.objects.get().state)
    assert states == ["storing", "storing", "refused", "refused"]
    given_up = LogImport.objects.get()
    assert "cut short 3 times" in given_up.problem
    assert not oven.readings.exists()
    assert not given_up.path.exists()

from datetime import UTC, date, datetime, timedelta

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile

from ageing.ovens import importing
from ageing.ovens.log_chart import log_chart
from ageing.ovens.models import LogImport
from core import clock
from tests.lab import VALID_CYCLE_H

START = datetime(2025, 6, 2, 8, tzinfo=UTC)
LOG = "time,temperature_c\n2025-06-02 10:00,220.5\n2025-06-02 10:01,221\n"


def messages(document):
    return {each["code"]: each["message"] for each in document["findings"]}


def upload(api, oven, text, **values):
    body = {"oven": oven.pk, "file": SimpleUploadedFile("log.csv", text.encode())} | values
    log_id = api.post("/api/v1/oven-logs/", body, format="multipart").json()["id"]
    importing.run_import(log_id)
    return api.get(f"/api/v1/oven-logs/{log_id}/").json()


def test_readings_by_api_and_by_file_can_be_repeated(lab, api):
    oven = lab.oven()
    url, batch = (
        f"/api/v1/ovens/{oven.pk}/readings/",
        [{"at": START.isoformat(), "temperature_c": 220.5}],
    )
    assert api.post(url, {"readings": batch * 2}).json() == {
        "stored": 1,
        "repeated": 1,
        "conflicting": 0,
    }
    done = upload(api, oven, LOG + "2025-06-02 10:00,1\n")
    assert [done[key] for key in ("state", "stored", "repeated", "conflicting")] == [
        "done",
        1,
        1,
        1,
    ]
    assert [each["temperature_c"] for each in api.get(url).json()["results"]] == [220.5, 221]
    api.post(f"/api/v1/oven-logs/{done['id']}/remove/", {"reason": "Wrong oven"})
    assert api.get(url).json()["count"] == 1


def test_a_file_with_a_faulty_row_stores_nothing(lab, api, monkeypatch):
    monkeypatch.setattr(importing, "BATCH", 1)
    oven = lab.oven()
    refused = upload(api, oven, LOG + "2025-06-31 10:02,220\n")
    assert (refused["state"], refused["problem"][:15]) == ("refused", "Row 4, column A")
    assert not oven.readings.exists()


def test_an_import_that_died_is_taken_up_again(lab, api, monkeypatch):
    oven = lab.oven()
    with monkeypatch.context() as patch:
        patch.setattr(importing, "_finish", lambda *_: None)
        log = upload(api, oven, LOG, time_zone="UTC")
    assert not importing.abandoned().exists()
    with clock.moved_to(clock.now() + 2 * importing.LEASE):
        importing.run_import(log["id"])
    assert (LogImport.objects.get().state, oven.readings.count()) == ("done", 2)
    assert oven.readings.first().at_s == START.timestamp() + 7200


def test_the_plot_is_small_and_keeps_every_peak(lab):
    oven, values = lab.oven(), [200.0] * 10_000
    values[1234], values[1235], values[9999] = 231, 150, 207
    for first in (0, 5000):
        lab.log(oven, START + timedelta(minutes=first), values[first : first + 5000], every_s=60)
    start_s = int(START.timestamp())
    plotted = [c for _, c in log_chart(oven, start_s, start_s + 600_000).series[1].points]
    assert (len(plotted) <= 2400, set(plotted)) == (True, {200, 231, 150, 207})


def test_an_excursion_attaches_to_its_cycle_and_changes_no_hours(lab, api, browse):
    study = lab.study()
    for temperature_c in (220, 240):
        lab.age(lab.set(study, temperature_c=temperature_c, cycle_h=VALID_CYCLE_H[temperature_c]))
    cool = lab.set(study, temperature_c=200, cycle_h=1176, oven=lab.oven())
    lab.stay(cool, START, hours=1176)
    lab.age(cool)
    before = lab.evaluate(study)
    lab.log(cool.oven, START, [200] * 500 + [210] * 100 + [None] * 9 + [200] * 567)
    after = lab.evaluate(study)
    assert "in cycle 1, reaching 210 °C" in messages(after)["oven_excursion"]
    assert "for 10 h of cycle 1" in messages(after)["oven_log_gap"]
    assert (after["ti"], cool.cycles.first().hours) == (before["ti"], 1176)

    found = api.get(f"/api/v1/studies/{study.pk}/oven-conditions/").json()
    faster = 10 ** (before["b"] * (1 / 473.15 - 1 / 483.15))
    assert found["cycles"][0]["equivalent_h"] == pytest.approx(1176 + 100 * (faster - 1))
    assert 0 < found["ti_with_equivalent_hours"] - found["ti"] < 0.3
    assert "Reached 210" in browse("viewer").get(f"/studies/{study.pk}/ovens/").text


@pytest.mark.parametrize(
    ("renewed_on", "lapsed"), [(date(2025, 6, 4), False), (date(2025, 6, 5), True)]
)
def test_an_ovens_calibration_must_cover_the_whole_stay(lab, renewed_on, lapsed):
    specimen_set = lab.set(oven=lab.oven())
    lab.stay(specimen_set, START, hours=336)
    lab.cycle(specimen_set)
    lab.calibration(date(2024, 6, 3), date(2025, 6, 3), oven=specimen_set.oven)
    assert (
        "ran out on 3 Jun 2025" in messages(lab.evaluate(specimen_set.study))["calibration_overdue"]
    )
    lab.calibration(renewed_on, date(2026, 6, 3), oven=specimen_set.oven)
    assert ("calibration_overdue" in messages(lab.evaluate(specimen_set.study))) is lapsed


def test_a_tester_out_of_date_is_a_finding_and_is_offered_again(lab, browse):
    specimen_set, tester = lab.set(), lab.tester()
    lab.calibration(tester=tester)
    lab.cycle(specimen_set, tester=tester)
    assert (
        f"cycle 1 used proof tester {tester}"
        in messages(lab.evaluate(specimen_set.study))["calibration_overdue"]
    )
    assert (
        browse("technician")
        .get(f"/sets/{specimen_set.pk}/record/")
        .context["form"]["tester"]
        .value()
        == tester.pk
    )


def test_a_glitch_can_be_removed_and_the_history_says_so(lab, api, browse):
    oven = lab.oven()
    lab.log(oven, START, [200, 999.9, 200])
    period = {"since": START + timedelta(hours=1), "until": START + timedelta(hours=2)}
    answer = api.post(
        f"/api/v1/ovens/{oven.pk}/readings/remove/", period | {"reason": "Loose wire"}
    )
    assert (answer.json(), oven.readings.count()) == ({"removed": 1}, 2)
    assert "1 reading of 999.9" in browse("viewer").get(oven.get_absolute_url()).text

from datetime import timedelta

import pytest
from django.utils import timezone

from ageing.studies.services.studies import update_study
from ageing.voltage.voltage_time import VoltageTime
from endurance import read_file
from tests.pdf import text_of
from tests.references import case_file, cases
from tests.refusals import refused


def post(api, route, **body):
    return api.post(f"/api/v1/{route}/", body)


def fail(api, set_id, *times_h, **more):
    times = [{"position": at, "time_h": h, "failed": True} for at, h in enumerate(times_h, 1)]
    return post(api, f"sets/{set_id}/times", times=times, **more)


@pytest.mark.parametrize("case", cases("voltage-fixed"))
def test_the_fixed_case_through_the_api(case, lab, api):
    study = lab.voltage_study()
    for level in read_file(case.file).levels:
        values = {"voltage": level.voltage, "temperature_c": 18, "specimens": len(level.lives)}
        made = post(api, "sets", study=study.pk, **values).json()
        assert fail(api, made["id"], *(life.hours for life in level.lives)).status_code == 200
    lab.evaluate(study)
    case.check(api.get(f"/api/v1/studies/{study.pk}/evaluation/").json())
    life = api.get(f"/api/v1/studies/{study.pk}/voltage-life/?voltage=9").json()
    assert life["law"]["life_h"] == pytest.approx(10**13.496724 / 9**10.15176, rel=1e-5)
    report = api.get(f"/api/v1/studies/{study.pk}/report.pdf?life_h=1000").content
    assert all(
        words in text_of(report)
        for words in ("coefficient k = 10.2", "k = 10.15", "Voltage for 1000 h", "3107.613")
    )


@pytest.mark.parametrize("case", cases("voltage-steps"))
def test_the_stepped_case_from_a_schedule_and_elapsed_hours(case, lab, api):
    group = lab.level(lab.voltage_study(kind="rising-voltage", exponent=10), 10, size=9)
    steps = [
        {"voltage": v, "hours": h}
        for v, h in [(10, 500), (10.718, 100), (11.487, 100), (12.311, 100)]
    ]
    assert post(api, f"sets/{group.pk}/steps", steps=steps).status_code == 200
    fail(api, group.pk, 505.29, 548.65, 582.09, 637.1, 640.47, 654.84, 663.25, 723.15, 754.54)
    case.check(lab.evaluate(group.study))
    assert "reason" in post(api, f"sets/{group.pk}/steps", steps=steps[:2]).json()
    assert "must rise" in post(api, f"sets/{group.pk}/steps", steps=steps[::-1]).text


def test_a_failure_found_at_a_proof_test_lies_within_its_cycle(lab):
    study = lab.voltage_study(criterion="overvoltage", end_point="20 kV for 1 min")
    with refused("from one test to the next", at="cycle_h"):
        lab.level(study, 10)
    lab.level(study, 10, [100, 300, 400], cycle_h=100)
    found = lab.evaluate(study)
    assert found["levels"][0]["median_h"] == 250
    spans = [(each["after_h"], each["by_h"]) for each in found["likelihood"]["observations"]]
    assert spans == [(0, 100), (200, 300), (300, 400)]


def test_the_log_counts_hours_and_checks_the_voltage(lab, api):
    level, now = lab.level(lab.voltage_study(), 10), timezone.now()

    def log(what, hours_ago, **more):
        at = now - timedelta(hours=hours_ago)
        return post(api, "voltage-events", set=level.pk, what=what, at=at, **more)

    for what, hours_ago in (("on", 30), ("off", 20), ("on", 17), ("off", 2)):
        assert log(what, hours_ago).status_code == 201
    meter = VoltageTime.of(level)
    assert (meter.hours, meter.interruptions, meter.interrupted_h) == (25, 1, 3)
    assert "already off" in log("off", 1).text
    assert "switched off later" in log("on", 3).text
    assert "in the future" in log("on", -1).text
    wrong = log("measured", 5, voltage=10.3).json()["id"]
    assert "voltage_off" in [each["code"] for each in lab.evaluate(level.study)["findings"]]
    post(api, f"voltage-events/{wrong}/strike-out", reason="Wrong bay")
    assert "voltage_off" not in [each["code"] for each in lab.evaluate(level.study)["findings"]]


def test_bad_input_is_refused_at_its_field(lab, api):
    with refused("required", at="exponent"):
        lab.voltage_study(kind="rising-voltage")
    with refused("does not apply", at="estimator"):
        lab.study(estimator="mean")
    with refused("does not apply", at="voltage"):
        lab.set(voltage=10)
    study = lab.voltage_study(law="threshold", threshold_voltage=8)
    with refused("under every test voltage", at="voltage"):
        lab.level(study, 8)
    level = lab.level(study, 10)
    with refused("under every test voltage", at="threshold_voltage"):
        update_study(actor=lab.engineer, study=study, threshold_voltage=10)
    assert "switched on and off" in post(api, f"sets/{level.pk}/load").text


def test_two_voltage_studies_compare_and_others_do_not_mix(lab, api, browse):
    studies = [lab.voltage_study(), lab.voltage_study(environment="oil")]
    for study, k in zip(studies, (8, 11), strict=True):
        for voltage in (10, 14, 20):
            lab.level(study, voltage, [x * 4000 * (10 / voltage) ** k for x in (0.9, 1, 1.1)])
        lab.evaluate(study)
    pair = lab.comparison(*studies, reference_ti=None)
    found = api.get(f"/api/v1/comparisons/{pair.pk}/evaluation/").json()
    assert [each["code"] for each in found["findings"]] == [
        "conditions_differ",
        "lines_not_parallel",
    ]
    assert "1 to 8 times the life" in browse("viewer").get(f"/comparisons/{pair.pk}/").text
    with refused("two voltage studies"):
        lab.comparison(studies[0], lab.study())


def test_a_file_is_imported_with_its_temperature(lab):
    content = case_file("voltage-fixed").read_bytes()
    with refused("does not give the test temperature", at="temperature_c"):
        lab.imported(content)
    found = lab.imported(content, temperature_c=23).evaluation.document
    assert found["power_law"]["k"] == pytest.approx(10.15176)

"""No second step hides a deviation, or makes its result without it wrong."""

import json
from datetime import timedelta

import pytest

from ageing.changes.services.ageing import start_full_ageing, start_single_point
from ageing.ovens.services.logs import remove_readings
from ageing.studies.services.sets import exclude_set
from ageing.studies.services.specimens import withdraw_specimen
from endurance import DataError
from endurance.files import read_content
from endurance.files.evaluate import FileOptions, evaluate_data
from endurance.files.options import ReadOptions
from reports.records.corrections import corrections
from tests.ageing.test_deviations import deviations, film, patch
from tests.clock import START
from tests.pdf import text_of

pytestmark = pytest.mark.any_database


def evaluated(content):
    return evaluate_data(read_content(content, ReadOptions()), FileOptions())


def with_cold_ovens(lab, **values):
    study = lab.valid_study(**values)
    for specimen_set in study.sets.all():
        start = START - timedelta(hours=30)
        lab.stay(specimen_set, start, hours=24)
        lab.log(specimen_set.oven, start, [specimen_set.temperature_c - 12] * 25)
    return study


@pytest.mark.parametrize("form", ["csv", "json", "xlsx"])
def test_an_export_carries_the_deviations_that_its_data_cannot_show(form, lab, api):
    study = with_cold_ovens(lab, wire_batch=lab.batch(entered_proof_voltage_v=100))
    patch(api, f"studies/{study.pk}", index_h=19_000, reason="=Agreed")
    codes = deviations(lab, study).keys()
    assert codes == {"proof_voltage", "oven_off_set_point", "index_time"}
    content = api.get(f"/api/v1/studies/{study.pk}/export.{form}").content
    assert {each.code for each in evaluated(content).deviations} == codes
    imported = lab.imported(content)
    again = lab.imported(api.get(f"/api/v1/studies/{imported.pk}/export.{form}").content)
    found = deviations(lab, again)
    assert found.keys() == codes
    # The study may go on, and its logs did not come along.
    assert found["oven_off_set_point"]["ti_without"] is None
    assert found["oven_off_set_point"]["message"].count("When exported") == 1


@pytest.mark.parametrize("cell", ["{", "7", "[7]", '[{"code": "x"}]', "[" * 5000])
def test_damaged_deviations_are_refused_and_not_dropped(cell, lab, api):
    study = lab.valid_study(wire_batch=lab.batch(entered_proof_voltage_v=100))
    export = json.loads(api.get(f"/api/v1/studies/{study.pk}/export.json").content)
    export["data"][0]["exported_deviations"] = cell
    with pytest.raises(DataError, match="exported_deviations is damaged"):
        evaluated(json.dumps(export).encode())


def test_a_laboratorys_own_columns_are_not_taken_for_an_exports():
    rows = "".join(f"{c},{h},round,2\n" for c, h in {200: 9000, 220: 3000, 240: 900}.items())
    assert evaluated(f"Temp,Hours,Profile,Deviations\n{rows}".encode()).ti


def test_removing_the_readings_of_a_cold_oven_is_a_correction(lab, api):
    study = with_cold_ovens(lab)
    assert deviations(lab, study)
    for each in study.sets.all():
        lab.log(each.oven, START - timedelta(days=9), [20])
        for days in (10, 2):
            period = {
                "since": START - timedelta(days=days),
                "until": START - timedelta(days=days - 2),
            }
            remove_readings(actor=lab.engineer, oven=each.oven, reason=f"Sensor {days}", **period)
    assert not deviations(lab, study)
    assert [each.reason for each in corrections(study)] == ["Sensor 2"] * 3
    report = text_of(api.get(f"/api/v1/studies/{study.pk}/report.pdf").content)
    assert "25, of 188 to 188 °C → removed" in report


def test_a_set_that_only_started_late_lets_no_other_go(lab):
    study = lab.study()
    sets = {c: lab.set(study, temperature_c=c, cycle_h=h) for c, h in {260: 12, 240: 264}.items()}
    sets[220] = lab.set(study, temperature_c=220, cycle_h=420)
    lab.age(sets[260])
    sets[200] = lab.set(study, temperature_c=200, cycle_h=950)
    for temperature_c in (200, 220, 240):
        lab.age(sets[temperature_c])
    exclude_set(actor=lab.engineer, specimen_set=sets[260], reason="It bends the line")
    assert list(deviations(lab, study)) == ["set_excluded"]


def test_a_lowered_class_says_that_the_first_one_is_missed(lab, api):
    study = lab.valid_study(wire_batch=lab.batch(thermal_class=200))
    patch(api, f"wire-batches/{study.item.pk}", thermal_class=180)
    without = deviations(lab, study)["batch_changed"]["result_without"]
    assert without == "TI 191.8, valid, below class 200"


def test_a_standard_chosen_to_allow_100_v_names_what_it_ended(lab, api):
    study = lab.valid_study(wire_batch=lab.batch(entered_proof_voltage_v=100))
    profile = lab.profile(voltage_table=[{"over_mm": 0, "up_to_mm": 0.2, "voltage_v": 100}])
    patch(api, f"studies/{study.pk}", standard_profile=profile.pk, reason="Agreed")
    (changed,) = deviations(lab, study).values()
    assert changed["result_without"].endswith("but with “Proof voltage not the table's”")


def test_the_index_time_follows_a_new_standard_and_the_present_one_is_no_change(lab, api):
    study = lab.valid_study()
    patch(api, f"studies/{study.pk}", edition="IEC 172:1987")
    assert not deviations(lab, study)
    patch(
        api, f"studies/{study.pk}", standard_profile=lab.profile(index_h=10_000).pk, reason="Ours"
    )
    found = lab.evaluate(study)
    assert (found["index_h"], len(found["deviations"])) == (10_000, 1)
    past = api.get(f"/api/v1/studies/{study.pk}/evaluations/").json()["results"]
    assert [len(each["deviations"]) for each in past[-2:]] == [0, 1]


def test_a_thickness_changed_along_with_the_end_point_still_counts(lab, api):
    candidate = film(lab, thickness_mm=0.25)
    comparison = lab.comparison(candidate, film(lab))
    patch(api, f"studies/{candidate.pk}", thickness_mm=0.125, end_point="4 kV", reason="Misread")
    lab.evaluate(candidate)
    (changed,) = api.get(f"/api/v1/comparisons/{comparison.pk}/evaluation/").json()["deviations"]
    assert changed["result_without"] == "RTI 180.0, not valid"


def test_replacing_a_candidate_that_failed_gives_its_verdict(lab):
    study = lab.single_point()
    for each in study.sets.all():
        lab.age(each, {"reference": 14, "candidate": 9}[each.role])
    failed = lab.evaluate(study)
    first = study.sets.get(role="candidate")
    exclude_set(actor=lab.engineer, specimen_set=first, reason="Badly wound")
    conditions = {name: getattr(first, name) for name in ("role", "temperature_c", "cycle_h")}
    lab.age(lab.set(study, **conditions), 14)
    excluded = deviations(lab, study)["set_excluded"]
    assert (failed["accepted"], excluded["ti_without"]) == (False, failed["rte"])


def test_procedure_d_gives_the_rte_and_the_verdict_without_a_withdrawal(lab, api):
    change = lab.change(component="ground", insulation_change="other")
    change = start_full_ageing(actor=lab.engineer, change=change, end_point="10 kV", size=15)
    candidate, reference = change.comparison.candidate, change.comparison.reference
    for each in (*candidate.sets.all(), *reference.sets.all()):
        for number in range(1, 25):
            lab.cycle(each, [number - 9] if number > 9 else [])

    def result():
        for study in (candidate, reference):
            lab.evaluate(study)
        return api.get(f"/api/v1/changes/{change.pk}/evaluation/").json()

    before = result()
    for specimen in candidate.sets.first().specimens.all()[:4]:
        withdraw_specimen(actor=lab.engineer, specimen=specimen, reason="Nicked")
    after = result()
    (withdrawn,) = after["deviations"]
    assert after["rte"] > before["rte"] + 0.5
    assert withdrawn["ti_without"] == pytest.approx(before["rte"])
    assert withdrawn["result_without"].startswith(f"RTE {before['rte']:.1f}")


def test_procedure_c_whose_reference_lasts_550_h_is_not_plainly_accepted(lab):
    study = lab.single_point(cycle_h=100)
    for each in study.sets.all():
        lab.age(each, 6)
    assert list(deviations(lab, study)) == ["reference_far_from_its_line"]


def test_a_line_copied_from_a_study_brings_its_deviations(lab):
    original = lab.valid_study(wire_batch=lab.batch(entered_proof_voltage_v=100))
    line = {"line_study": original, "slope_k": None, "programme_c": []}
    change = lab.change(lab.system(index_c=190, thermal_class=180, **line))
    study = start_single_point(actor=lab.engineer, change=change, end_point="10 kV", size=11)
    assert "Proof voltage" in deviations(lab, study)["line_with_deviations"]["message"]

import pytest

from tests.bench.technician import post


@pytest.fixture
def report(lab, weekly, pages):
    lab.cycle(weekly)
    form = {"specimen": weekly.specimens.get(position=4).pk, "description": "Fell on the floor"}
    assert post(pages, f"/sets/{weekly.pk}/damage/", **form).succeeded
    assert "already reported" in post(pages, f"/sets/{weekly.pk}/damage/", **form).text
    return weekly.specimens.get(position=4).damage_reports.get()


def is_flagged(lab, study):
    return "damage_undecided" in {each["code"] for each in lab.evaluate(study)["findings"]}


@pytest.mark.parametrize("decision", ["withdrawn", "kept"])
def test_a_report_waits_on_today_until_an_engineer_decides(decision, lab, weekly, report, browse):
    engineer, url = browse("engineer"), f"/damage-reports/{report.pk}/"
    assert (url in engineer.get("/today/").text, is_flagged(lab, weekly.study)) == (True, True)
    assert post(engineer, url, decision=decision, reason="Looked at it").succeeded
    assert (url in engineer.get("/today/").text, is_flagged(lab, weekly.study)) == (False, False)
    assert weekly.specimens.get(position=4).withdrawn is (decision == "withdrawn")
    assert "decided already" in post(engineer, url, decision="kept", reason="Again").text


@pytest.mark.parametrize(("failed", "after"), [([], 1), ([4], 2)])
def test_a_late_decision_keeps_no_pass_that_was_only_assumed(
    failed, after, lab, weekly, report, api
):
    cycle = lab.cycle(weekly, failed)
    api.post(f"/api/v1/specimens/{report.specimen_id}/withdraw/", {"reason": "Bent"})
    assert api.get(f"/api/v1/damage-reports/{report.pk}/").json()["decision"] == "withdrawn"
    assert weekly.specimens.get(position=4).withdrawn_after_cycle == after
    stored = api.get(f"/api/v1/cycles/{cycle.pk}/").json()
    assert (stored["failed"], 4 in stored["passed"]) == (failed, False)


def test_a_report_moves_back_when_the_entry_before_it_is_struck_out(lab, weekly, report, api):
    api.post(f"/api/v1/cycles/{weekly.cycles.get().pk}/strike-out/", {"reason": "Wrong set"})
    lab.cycle(weekly)
    api.post(f"/api/v1/specimens/{report.specimen_id}/withdraw/", {"reason": "Bent"})
    assert weekly.specimens.get(position=4).withdrawn_after_cycle == 0

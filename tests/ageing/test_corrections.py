import pytest

from ageing.proof.models import ProofResult
from ageing.proof.services.cycles import correct_cycle, strike_out_cycle
from ageing.studies.services.specimens import reinstate_specimen, withdraw_specimen
from tests.refusals import refused


@pytest.fixture
def specimen_set(lab):
    """Of three specimens, 1 failed in cycle 1 and 2 in cycle 3."""
    made = lab.set(size=3, cycle_h=100, holder=lab.holder())
    for failed in ([1], [], [2]):
        lab.cycle(made, failed)
    return made


def results(specimen_set):
    """A row for each specimen, and in it a mark for each of its proof tests."""
    current = ProofResult.objects.filter(superseded=False).order_by("cycle__number")
    return [
        "".join(".x"[not result.passed] for result in current.filter(specimen=specimen))
        for specimen in specimen_set.specimens.all()
    ]


def correct(lab, specimen_set, number, **values):
    cycle = specimen_set.cycles.get(number=number)
    correct_cycle(actor=lab.technician, cycle=cycle, **{"reason": "Misread"} | values)
    specimen_set.refresh_from_db()


def test_later_cycles_follow_a_correction_and_old_results_stay(lab, specimen_set):
    assert results(specimen_set) == ["x", "..x", "..."]
    correct(lab, specimen_set, 1, failed=[3])
    assert results(specimen_set) == ["...", "..x", "x"]
    assert ProofResult.objects.filter(superseded=True).count() == 4


def test_a_correction_moves_the_result_and_shows_the_old_value(lab, specimen_set, browse):
    technician = browse("technician")
    url = f"/cycles/{specimen_set.cycles.get(number=2).pk}/correct/"
    assert list(technician.post(url, {"hours": "110"}).context["form"].errors) == ["reason"]
    page = technician.post(url, {"hours": "110", "reason": "Misread"}, follow=True)
    assert "<del>100</del> → <ins>110</ins>" in page.text
    assert lab.evaluate(specimen_set.study)["sets"][0]["time_to_failure_h"] == 100 + 110 + 50


def test_a_correction_by_api_needs_a_reason(specimen_set, call):
    technician, url = call("technician"), f"/api/v1/cycles/{specimen_set.cycles.last().pk}/"
    assert list(technician.patch(url, {"failed": []}).json()) == ["reason"]
    assert technician.patch(url, {"failed": [], "reason": "Misread"}).json()["passed"] == [2, 3]


def test_a_correction_cannot_make_a_specimen_fail_twice(lab, specimen_set):
    with refused("Move its failure", at="failed"):
        correct(lab, specimen_set, 2, failed=[2])
    with refused("failed in cycle 1", at="failed"):
        correct(lab, specimen_set, 2, failed=[1])


def test_a_set_stops_with_its_last_failure_and_runs_again_if_that_was_wrong(lab, specimen_set):
    lab.cycle(specimen_set, [3])
    assert not specimen_set.running
    correct(lab, specimen_set, 4, failed=[])
    assert specimen_set.running


def test_only_the_latest_cycle_can_be_struck_out_and_entered_again(lab, specimen_set):
    with refused("Only the latest"):
        strike_out_cycle(
            actor=lab.technician, cycle=specimen_set.cycles.first(), reason="Wrong set"
        )
    strike_out_cycle(actor=lab.technician, cycle=specimen_set.cycles.last(), reason="Wrong set")
    assert results(specimen_set) == ["x", "..", ".."]
    assert lab.cycle(specimen_set, [3]).number == 3
    assert (results(specimen_set), specimen_set.cycles.count()) == (["x", "...", "..x"], 4)


def test_a_withdrawn_specimen_leaves_the_count_and_later_tests(lab, specimen_set, browse):
    first = specimen_set.specimens.first()
    browse("engineer").post(f"/specimens/{first.pk}/withdraw/", {"reason": "Nicked"})
    (result,) = lab.evaluate(specimen_set.study)["sets"]
    assert (result["specimens"], result["failed"], result["time_to_failure_h"]) == (2, 1, None)
    browse("engineer").post(f"/specimens/{first.pk}/reinstate/", {"reason": "It was sound"})
    assert lab.evaluate(specimen_set.study)["sets"][0]["time_to_failure_h"] == 250


def test_a_specimen_that_missed_a_cycle_cannot_rejoin(lab):
    specimen_set = lab.set()
    specimen = withdraw_specimen(
        actor=lab.engineer, specimen=specimen_set.specimens.first(), reason="Fell"
    )
    with refused("was withdrawn", at="failed"):
        lab.cycle(specimen_set, [1])
    lab.cycle(specimen_set)
    with refused("no result for cycle 1"):
        reinstate_specimen(actor=lab.engineer, specimen=specimen, reason="Found")

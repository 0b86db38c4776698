import pytest

from ageing.bench.jobs import Stage, jobs
from ageing.comparisons.models import Comparison
from ageing.comparisons.results import compare
from ageing.families.history import FamilyHistory
from ageing.families.models import Family
from ageing.studies.models import Study
from labapp.demo.laboratory import open_demo


@pytest.mark.tour
@pytest.mark.any_database
@pytest.mark.django_db
def test_the_demo_is_filled_once_and_its_passwords_are_new_each_time(client):
    first, second = open_demo(), open_demo()
    studies = Study.objects.order_by("pk")
    statuses = ["valid", "not_valid", "incomplete", "valid", "valid", "incomplete"]
    statuses += ["valid"] * 4 + ["incomplete"] + ["valid"] * 5
    assert [study.evaluation.status for study in studies] == statuses
    assert [len(study.evaluation.result.deviations) for study in studies] == [0] * 11 + [1] + [
        0
    ] * 4
    (warning,) = studies[2].evaluation.document["forecast"]["warnings"]
    assert warning["code"] == "heading_for_many_cycles"
    assert [each["code"] for each in studies[2].evaluation.document["findings"]] == [
        "oven_excursion"
    ]
    standings = [each.standing for each in FamilyHistory(Family.objects.get()).studies]
    assert standings == ["founding"] * 3 + ["out_of_family", "running"]
    assert studies[2].evaluation.result.forecast.family.weight > 0.5
    assert {job.stage for job in jobs()} == set(Stage)
    assert [compare(each).result.status for each in Comparison.objects.all()] == ["valid"] * 2
    assert all("simulated" in study.title for study in studies)
    signed_in = [
        client.post("/sign-in/", {"username": "engineer", "password": each["engineer"]}).status_code
        for each in (first, second)
    ]
    assert signed_in == [200, 302]

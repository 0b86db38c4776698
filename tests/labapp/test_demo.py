import pytest

from ageing.studies.models import Study
from labapp.demo import open_demo


@pytest.mark.django_db
def test_the_demo_is_filled_once_and_its_passwords_are_new_each_time(client):
    first, second = open_demo(), open_demo()
    studies = Study.objects.order_by("pk")
    assert [study.evaluation.status for study in studies] == ["valid", "not_valid", "incomplete"]
    assert all("simulated" in study.title for study in studies)
    assert not client.login(username="engineer", password=first["engineer"])
    assert client.login(username="engineer", password=second["engineer"])

import pytest


@pytest.fixture
def specimen_set(lab):
    return lab.set(lab.study(kind="times"), size=3)


def post(api, specimen_set, *times, **more):
    rows = [dict(zip(("position", "time_h", "failed"), each, strict=True)) for each in times]
    return api.post(
        f"/api/v1/sets/{specimen_set.pk}/times/", {"times": rows, **more}, format="json"
    )


def test_a_survivor_may_live_on_but_a_failure_changes_only_with_a_reason(lab, api, specimen_set):
    assert (
        post(api, specimen_set, (1, 100, True), (2, 100, False), (3, 100, False)).status_code == 200
    )
    assert post(api, specimen_set, (2, 300, True), (3, 400, False)).status_code == 200
    assert lab.evaluate(specimen_set.study)["sets"][0]["time_to_failure_h"] == 300
    assert "reason" in post(api, specimen_set, (2, 350, True)).json()
    assert post(api, specimen_set, (2, 350, True), reason="Misread").status_code == 200
    assert lab.evaluate(specimen_set.study)["sets"][0]["time_to_failure_h"] == 350
    assert "Misread" in api.get(f"/api/v1/studies/{specimen_set.study_id}/history/").text


@pytest.mark.parametrize("times", [[(4, 1, True)], [(1, 1, True), (1, 2, True)], [(1, 0, True)]])
def test_nonsense_stores_nothing(api, specimen_set, times):
    assert post(api, specimen_set, (2, 5, True), *times).status_code == 400
    assert api.get(f"/api/v1/sets/{specimen_set.pk}/times/").json() == {"times": []}


def test_the_page_records_times(browse, specimen_set):
    technician, url = browse("technician"), f"/sets/{specimen_set.pk}/record/"
    assert "A failure needs its time" in technician.post(url, {"failed_1": "on"}).text
    assert technician.post(url, {"hours_1": "12,5", "failed_1": "on"}).status_code == 302
    assert "Failed at 12.5" in technician.get(f"/sets/{specimen_set.pk}/").text


def test_the_page_asks_once_about_a_misread_thousands_mark(browse, specimen_set):
    technician, url = browse("technician"), f"/sets/{specimen_set.pk}/record/"
    typed = {"hours_1": "1100", "hours_2": "1.176", "hours_3": "1300"}
    asked = technician.post(url, typed)
    assert "1.176 h is far from" in asked.text
    confirmed = {"confirmed": asked.context["form"]["confirmed"].value()}
    assert technician.post(url, typed | confirmed).status_code == 302

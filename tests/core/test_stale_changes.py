import pytest


@pytest.fixture
def opened(lab, browse):
    """A correction form as it was opened, after which someone else corrected the hours."""
    cycle = lab.cycle(lab.set(), [1], hours=96.5)
    technician, url = browse("technician"), f"/cycles/{cycle.pk}/correct/"
    typed = {
        "base": technician.get(url).context["base"],
        "hours": "96.5",
        "failed": "1",
        "reason": "Why",
    }
    assert browse("engineer").post(url, typed | {"hours": "90"}).status_code == 302
    return cycle, lambda **changes: technician.post(url, typed | changes)


def test_a_stale_form_is_shown_again_with_both_changes(opened):
    cycle, post = opened
    page = post(failed="1 2")
    assert (page.status_code, "is now <strong>90</strong>." in page.text) == (409, True)
    form = page.context["form"]
    assert (form["hours"].value(), form["failed"].value(), form["reason"].value()) == (
        "90",
        "1 2",
        "Why",
    )
    post(base=page.context["base"], hours="90", failed="1 2")
    cycle.refresh_from_db()
    assert (cycle.hours, cycle.failed) == (90, [1, 2])


def test_two_changes_of_one_field_are_both_shown(opened):
    cycle, post = opened
    page = post(hours="91")
    assert ("the form shows your value" in page.text, 'value="91"' in page.text) == (True, True)
    cycle.refresh_from_db()
    assert cycle.hours == 90


def test_a_form_sent_twice_is_no_clash(lab, browse):
    engineer, url = browse("engineer"), f"/holders/{lab.holder(code='H').pk}/edit/"
    typed = {
        "base": engineer.get(url).context["base"],
        "code": "H",
        "capacity": "11",
        "retired": "on",
    }
    assert [engineer.post(url, typed).status_code for _ in range(2)] == [302, 302]


def test_if_match_refuses_a_stale_change_and_ignores_new_results(lab, api):
    specimen_set = lab.set()
    url = f"/api/v1/studies/{specimen_set.study_id}/"
    seen = {"If-Match": api.get(url)["ETag"]}
    lab.cycle(specimen_set)
    first = api.patch(url, {"title": "First"}, headers=seen)
    assert (first.status_code, api.patch(url, {"title": "Second"}, headers=seen).status_code) == (
        200,
        412,
    )
    assert (api.get(url).json()["title"], api.get(url)["ETag"]) == ("First", first["ETag"])


def test_a_measurements_tag_covers_its_values(lab, api):
    url = f"/api/v1/measurements/{lab.measure(lab.set(lab.material_study()), {1: 80}).pk}/"
    before = api.get(url)["ETag"]
    assert (
        api.patch(url, {"readings": [{"position": 1, "value": 8}], "reason": "Why"})["ETag"]
        != before
    )


def test_a_sets_tag_covers_its_further_holders(lab, api):
    first, second, third = (lab.holder(capacity=6).pk for _ in range(3))
    url = f"/api/v1/sets/{lab.set().pk}/"
    seen = {"If-Match": api.patch(url, {"holders": [first, second]})["ETag"]}
    assert api.patch(url, {"holders": [first, third]}, headers=seen).status_code == 200
    assert api.patch(url, {"holders": [first, second]}, headers=seen).status_code == 412

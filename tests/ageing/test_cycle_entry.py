from datetime import timedelta

import pytest
from django.utils import timezone

from ageing.proof.models import Cycle
from core import clock


@pytest.fixture
def running(lab):
    specimen_set = lab.set(size=21, cycle_h=24)
    lab.cycle(specimen_set, [5])
    return specimen_set


@pytest.fixture
def enter(running, browse):
    def post(role="technician", **typed):
        return browse(role).post(f"/sets/{running.pk}/record/", {"number": 2, "hours": 24} | typed)

    return post


def test_the_page_offers_the_next_cycle_and_its_hours(running, browse):
    page = browse("technician").get(f"/sets/{running.pk}/record/").text
    assert 'name="number" value="2"' in page
    assert 'name="hours" value="24"' in page
    assert page.count('aria-pressed="false"') == 20


def test_positions_and_a_decimal_comma_are_read(running, enter):
    enter(failed="3, 7 12 - 14", hours="24,5", room_temperature_c="21,5")
    cycle = running.cycles.last()
    assert (cycle.failed, cycle.hours, cycle.room_temperature_c) == ([3, 7, 12, 13, 14], 24.5, 21.5)


@pytest.mark.parametrize(
    ("field", "typed", "words"),
    [
        ("failed", "4-6", "Specimen 5 failed in cycle 1"),
        ("failed", "22", "no position 22"),
        ("failed", "7-3", "runs backwards"),
        ("failed", "3 x", "“x” is not a position"),
        ("failed", "1-9999", "more positions than any set has"),
        ("number", "3", "Cycle 2 comes next"),
        ("number", "99999999999999999999", "must lie between"),
        ("hours", "0", "must lie between"),
        ("hours", "-24", "must lie between"),
        ("hours", "nan", "is not a number"),
        ("hours", "99999", "must lie between"),
        ("hours", "1,176", "mean 1176 or 1.176"),
        ("hours", "240", "far from the planned 24 h"),
    ],
)
def test_bad_input_is_explained_at_its_field_and_kept(enter, field, typed, words):
    page = enter(**{field: typed}, note="Keep me")
    errors = page.context["form"].errors
    assert list(errors) == [field]
    assert words in " ".join(errors[field])
    assert f'value="{typed}"' in page.text
    assert 'value="Keep me"' in page.text
    assert Cycle.objects.count() == 1


def test_surprising_hours_are_saved_when_confirmed(running, enter):
    confirmation = enter(hours="240").context["form"]["confirmed"].value()
    enter(hours="240", confirmed=confirmation)
    assert running.cycles.last().hours == 240


def test_a_double_click_stores_one_cycle(enter):
    assert [enter(failed="3").status_code for _ in range(2)] == [302, 302]
    assert Cycle.objects.count() == 2


def test_the_second_person_is_shown_the_first_entry(running, enter, browse):
    enter(failed="3 7", note="Sparked")
    page = enter("engineer", failed="4")
    assert page.status_code == 409
    assert all(words in page.text for words in ("by technician", "3 and 7 failed", "Sparked"))
    assert 'value="4"' in page.text
    assert running.cycles.last().failed == [3, 7]
    correction = page.context["correction_url"]
    assert 'name="failed" value="4"' in browse("engineer").get(correction).text


def test_a_page_left_open_since_the_last_cycle_does_not_say_saved(enter):
    with clock.moved_to(timezone.now() - timedelta(days=1)):
        enter()
    assert "change its number to 3" in enter().text

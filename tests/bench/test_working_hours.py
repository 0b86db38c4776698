from datetime import datetime

import pytest

from tests.bench.conftest import hour
from tests.bench.technician import post

WEEK = {"weekdays": [1, 2, 3, 4, 5], "opens_at": "07:00", "closes_at": "16:00"}


@pytest.mark.parametrize(
    ("cycle_h", "why", "nearest_h"),
    [
        (24, None, None),
        (34, "Outside working hours", 32),
        (44, "Outside working hours", 47),
        # Corpus Christi, 4 June 2026, is a holiday in Bavaria.
        (72, "On a holiday: Corpus Christi", 56),
        (96, "On a closed day", 56),
        (148, "On a weekend", 167),
    ],
)
def test_a_due_time_outside_them_is_marked(cycle_h, why, nearest_h, lab, api, bench, pages, now):
    hours = WEEK | {"holiday_region": "de-by", "closed_days": ["2026-06-05"]}
    assert api.patch("/api/v1/working-hours/", hours).json()["holiday_region"] == "DE-BY"
    specimen_set = lab.set(cycle_h=cycle_h, oven=lab.oven())
    before_loading = bench.job(specimen_set)["off_hours"]
    bench.post(f"sets/{specimen_set.pk}/load/")
    off = bench.job(specimen_set)["off_hours"]
    assert off == before_loading
    assert (off and off["why"], off and off["nearest_h"]) == (why, nearest_h)
    if off:
        assert datetime.fromisoformat(off["nearest_at"]) == hour(nearest_h)
        assert f"at {nearest_h} of {cycle_h}\N{NO-BREAK SPACE}h" in pages.get("/today/").text


def test_the_nearest_working_time_has_not_passed(lab, bench, now):
    specimen_set = lab.set(cycle_h=12, oven=lab.oven())
    bench.post(f"sets/{specimen_set.pk}/load/")
    now(10)
    assert bench.job(specimen_set)["off_hours"]["nearest_h"] == 24


def test_the_form_keeps_ranges_of_closed_days(browse, api):
    engineer, typed = browse("engineer"), "2026-05-15\n2026-12-30 to 2027-01-01"
    assert post(engineer, "/working-hours/", **WEEK, closed_days=typed).succeeded
    assert len(api.get("/api/v1/working-hours/").json()["closed_days"]) == 4
    assert typed in engineer.get("/working-hours/").text


@pytest.mark.parametrize(
    ("field", "value"),
    [
        ("holiday_region", "XX"),
        ("holiday_region", "DE-XX"),
        ("holiday_region", "utils"),
        ("closes_at", "06:00"),
        ("closed_days", "24.12."),
        ("weekdays", []),
    ],
)
def test_bad_input_is_named(field, value, browse):
    page = browse("engineer").post("/working-hours/", WEEK | {field: value})
    assert list(page.context["form"].errors) == [field]

"""When a cycle was tested, paper logs, and failures in the wrong cycle."""

from datetime import date

import pytest

from reports.records.equipment import period_facts, study_dates
from tests.bench.conftest import hour
from tests.bench.technician import insist, post

WEEK = 168


def log(*rows, first=1):
    cells = {f"{name}_{n}": v for n, row in enumerate(rows, first) for name, v in row.items()}
    return {"first": first} | cells


def codes(lab, specimen_set):
    return {each["code"] for each in lab.evaluate(specimen_set.study)["findings"]}


def test_calibrations_and_reports_go_by_the_time_of_the_test(lab, weekly, bench):
    tester = lab.tester()
    for equipment in ({"tester": tester}, {"oven": weekly.oven}):
        lab.calibration(date(2026, 1, 1), date(2026, 5, 20), **equipment)
    entry = {"hours": WEEK, "failed": [], "tester": tester.pk}
    first = bench.post(f"sets/{weekly.pk}/cycles/", number=1, tested_at=hour(-3 * WEEK), **entry)
    assert (first["tested_at"], first["recorded_at"][:10]) == (
        "2026-05-11T08:00:00+02:00",
        "2026-06-01",
    )
    assert not codes(lab, weekly) & {"calibration_overdue", "calibration_missing"}
    bench.post(f"sets/{weekly.pk}/cycles/", number=2, tested_at=hour(-WEEK), **entry)
    assert "calibration_overdue" in codes(lab, weekly)
    assert period_facts(study_dates(weekly.study)) == [("Tested", "11 May 2026 to 25 May 2026")]


def test_times_of_tests_must_be_past_in_order_and_leave_room(lab, weekly, bench):
    url, entry = f"sets/{weekly.pk}/cycles/", {"hours": WEEK, "failed": []}
    assert "future" in bench.post(url, 400, number=1, tested_at=hour(1), **entry)["tested_at"][0]
    first = bench.post(url, number=1, tested_at=hour(-100), **entry)
    early = bench.post(url, 400, number=2, tested_at=hour(-101), **entry)
    assert "before the test of cycle 1" in early["tested_at"][0]
    bench.post(url, number=2, tested_at=hour(-2), **entry)
    assert "hours_contradict_times" in codes(lab, weekly)
    bench.patch(f"cycles/{first['id']}/", 400, tested_at=hour(-1), reason="Misread")
    bench.patch(f"cycles/{first['id']}/", tested_at=hour(-170), reason="Misread")
    assert "hours_contradict_times" not in codes(lab, weekly)


def test_a_paper_log_is_saved_at_once_and_leaves_the_present_cycle_alone(lab, weekly, bench, pages):
    bench.post(f"sets/{weekly.pk}/load/", at=hour(-WEEK + 3))
    rows = [
        {"day": "2026-05-11"},
        {"day": "2026-05-18", "time": "09:30", "hours": "167,5", "failed": "3 7"},
        {"day": "2026-05-25", "note": "Sparks"},
    ]
    url = f"/sets/{weekly.pk}/past-cycles/"
    assert post(pages, url, **log(*rows)).succeeded
    assert [(x.hours, x.failed, x.test_time_text) for x in weekly.cycles.all()] == [
        (168, [], "11 May 2026"),
        (167.5, [3, 7], "18 May 2026, 09:30"),
        (168, [], "25 May 2026"),
    ]
    assert (bench.job(weekly)["cycle"], bench.job(weekly)["due_at"]) == (4, hour(3))
    assert "hours_contradict_times" not in codes(lab, weekly)
    assert "recorded already" in post(pages, url, **log(*rows)).text


@pytest.mark.parametrize(
    ("rows", "field", "problem"),
    [
        ([{"hours": 168, "failed": "3"}, {"failed": "3"}], "failed_2", "failed in cycle 1"),
        ([{"hours": 168}, {}, {"hours": 168}], "day_2", "a later one follows"),
        ([{"day": "2026-05-18"}, {"day": "2026-05-11"}], "day_2", "before the test of cycle 1"),
        ([{"day": "2026-05-18"}, {"day": "2026-05-20"}], "hours_2", "allow at most 72 h"),
        ([{"day": "2026-05-01"}, {"day": "2026-05-15"}], "hours_2", "little for 14 days"),
        ([{"day": "2026-06-02"}], "day_1", "in the future"),
        ([{"time": "09:00"}], "day_1", "Give the day"),
        ([{"hours": 7}], "hours_1", "far from the planned"),
    ],
)
def test_a_faulty_row_is_named_and_no_row_is_saved(rows, field, problem, weekly, pages):
    errors = pages.post(f"/sets/{weekly.pk}/past-cycles/", log(*rows)).context["form"].errors
    assert (list(errors), problem in errors[field][0]) == ([field], True)
    assert not weekly.cycles.exists()


def test_a_questioned_log_can_be_saved_all_the_same(weekly, pages):
    rows = log({"day": "2026-05-18"}, {"day": "2026-05-20"})
    assert insist(pages, f"/sets/{weekly.pk}/past-cycles/", **rows).succeeded


def test_the_api_takes_a_log_whole_or_not_at_all(weekly, bench):
    url = f"sets/{weekly.pk}/cycles/log/"
    cycles = [{"number": n, "hours": WEEK, "failed": [1]} for n in (1, 2)]
    assert "Cycle 2: Specimen 1 failed in cycle 1" in str(bench.post(url, 400, cycles=cycles))
    assert not weekly.cycles.exists()
    cycles[1]["failed"] = [2]
    assert [each["failed"] for each in bench.post(url, 201, cycles=cycles)] == [[1], [2]]
    bench.post(url, 200, cycles=cycles)


@pytest.mark.parametrize(("to", "failed"), [(1, [[3], [5], []]), (3, [[], [5], [3]])])
def test_a_failure_moves_to_another_cycle_in_one_correction(to, failed, lab, weekly, bench, pages):
    for each in ([], [3, 5], []):
        lab.cycle(weekly, each)
    specimen = weekly.specimens.get(position=3)
    assert post(
        pages, f"/specimens/{specimen.pk}/move-failure/", cycle=to, reason="Wrong row"
    ).succeeded
    cycles = bench.get(f"sets/{weekly.pk}/cycles/")["results"]
    assert [each["failed"] for each in cycles] == failed
    assert [3 in each["passed"] for each in cycles] == [n < to for n in (1, 2, 3)]
    for cycle in (to, 4):
        bench.post(f"specimens/{specimen.pk}/move-failure/", 400, cycle=cycle, reason="Again")


def test_the_page_asks_about_a_test_before_the_set_went_in(lab, weekly, pages):
    lab.stay(weekly, hour(-WEEK), hours=WEEK)
    entry = {"number": 1, "hours": WEEK, "tested_at": "2026-05-01T08:00"}
    assert "before the set went in" in post(pages, f"/sets/{weekly.pk}/record/", **entry).text


def test_putting_back_after_an_earlier_test_asks_when(lab, weekly, bench, pages):
    lab.stay(weekly, hour(-WEEK - 50), hours=WEEK)
    entry = {"number": 1, "hours": WEEK, "tested_at": "2026-05-30T07:00", "put_back": ""}
    page = pages.post(f"/sets/{weekly.pk}/record/", entry, follow=True)
    assert ('value="2026-05-30T07:00"' in page.text, bench.job(weekly)["stage"]) == (
        True,
        "to_load",
    )


@pytest.mark.parametrize(
    "moment", ["0001-01-01T00:00", "1900-01-01T00:00", "9999-12-31T23:59-10:00"]
)
def test_a_time_at_the_ends_of_the_calendar_is_refused(moment, weekly, bench):
    entry = {"number": 1, "hours": WEEK, "failed": [], "tested_at": moment}
    assert list(bench.post(f"sets/{weekly.pk}/cycles/", 400, **entry)) == ["tested_at"]

import math
from datetime import UTC, datetime
from zoneinfo import ZoneInfo

import numpy as np
import pytest

from endurance import DataError
from endurance.exposure import equivalent_h, subtract_spans, summarise
from endurance.files.oven_log import read_log
from endurance.lives import mean_c


def minutes(values_c, spans=None):
    """A reading a minute, where the value is not None."""
    times, values = np.array([(60 * n, c) for n, c in enumerate(values_c) if c is not None]).T
    return summarise(times, values, spans or [(0, 60 * len(values_c))], 200)


def test_pauses_that_overlap_count_once():
    assert subtract_spans([(0, 10)], [(6, 12), (2, 4), (3, 5)]) == [(0, 2), (5, 6)]


def test_an_excursion_has_its_peak_and_its_length():
    found = minutes([202] * 30 + [203, 209, 204] + [198] * 27)
    assert [(e.start_s, e.end_s, e.peak_c) for e in found.events] == [(1800, 1980, 209)]
    assert mean_c(found.hours_at) == pytest.approx((202 * 30 + 616 + 198 * 27) / 60)


@pytest.mark.parametrize(("length", "events"), [(15, 0), (16, 1)])
def test_a_short_dip_is_an_opened_door(length, events):
    assert len(minutes([190] * length + [200] * 30).events) == events


def test_a_gap_is_reported_and_not_filled_in():
    found = minutes([210] * 10 + [None] * 59 + [200] * 10)
    assert (found.gap_h, found.excursion_h) == pytest.approx((1, 10 / 60))


def test_a_logger_that_changes_its_interval_leaves_no_gap():
    """Six hours at one minute, then 90 at half an hour, of which the last 23 age twice as fast."""
    doubling_k = math.log(2) / (1 / 473.15 - 1 / 483.15)
    times_s = np.array([*range(0, 21_600, 60), *range(21_600, 345_600, 1800)], float)
    values_c = np.where(times_s >= 345_600 - 23 * 3600, 210, 200)
    found = summarise(times_s, values_c, [(0, 345_600)], 200)
    assert found.gap_h == 0
    assert equivalent_h(96, found.hours_at, 200, doubling_k) == pytest.approx(96 + 23)


@pytest.mark.parametrize("interval_min", [1, 30])
def test_a_gap_is_still_found_on_either_side_of_such_a_change(interval_min):
    fast, slow = [200] * 120, [200, *[None] * 29] * 12
    hole = [None] * 120
    values = fast + hole + fast + slow if interval_min == 1 else fast + slow + hole + slow
    assert minutes(values).gap_h == pytest.approx(2 + interval_min / 60)


def test_an_interruption_is_neither_a_gap_nor_an_excursion():
    assert minutes([200] * 30 + [25] * 60 + [200] * 30, [(0, 1800), (5400, 7200)]).events == []


def test_equivalent_hours():
    doubling_k = math.log(2) / (1 / 473.15 - 1 / 483.15)
    assert equivalent_h(100, [(200, 50), (210, 10)], 200, doubling_k) == pytest.approx(110)


def logged(tmp_path, *times):
    (tmp_path / "log.csv").write_text("time,temperature_c\n" + "".join(f"{t},200\n" for t in times))
    readings = read_log(tmp_path / "log.csv", ZoneInfo("Europe/Berlin"))
    return [f"{datetime.fromtimestamp(at_s, UTC):%H:%M}" for at_s, _ in readings]


def test_the_hour_that_comes_twice_is_read_in_order(tmp_path):
    times = [f"2025-10-26 {t}" for t in ("01:30", "02:00", "02:30", "02:00", "02:30", "03:00")]
    assert logged(tmp_path, *times) == ["23:30", "00:00", "00:30", "01:00", "01:30", "02:00"]


def test_a_time_that_the_clocks_skipped_is_refused(tmp_path):
    with pytest.raises(DataError, match=r"Row 2, column A .*another time zone"):
        logged(tmp_path, "2025-03-30 02:30")

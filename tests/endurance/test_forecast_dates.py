from dataclasses import replace
from datetime import date, datetime, timedelta
from zoneinfo import ZoneInfo

import pytest

from endurance import DataError, ForecastInputs, evaluate_wire
from tests.endurance.test_forecast import sets_after

# A Tuesday.
START = datetime(2030, 1, 1, 9, tzinfo=ZoneInfo("Europe/Berlin"))


def forecast_of(inputs=None, **set_values):
    coolest, *others = sets_after(6000)
    sets = [replace(coolest, **{"in_oven_since": START} | set_values), *others]
    return evaluate_wire(sets, thermal_class=190, forecast_inputs=inputs).forecast


def test_a_set_that_is_not_running_has_no_dates():
    found = forecast_of(in_oven_since=None)
    assert (found.finishes_on, found.class_milestone.reached_on) == (None, None)


@pytest.mark.parametrize(("pause_h", "awaits_loading"), [(0, False), (48, False), (48, True)])
def test_each_cycle_but_the_present_one_begins_with_a_pause(pause_h, awaits_loading):
    found = forecast_of(ForecastInputs(pause_h=pause_h), awaits_loading=awaits_loading)
    for day, remaining_h in (
        (found.finishes_on, found.remaining_h),
        (found.sets[0].finishes_on, found.sets[0].remaining_h),
        (found.class_milestone.reached_on, found.class_milestone.remaining_h),
    ):
        pauses = remaining_h / 1176 - (not awaits_loading)
        assert (day - date(2030, 1, 1)).days == (remaining_h + pauses * pause_h) / 24
    assert found.finishes_by > found.finishes_on


def test_a_test_waits_for_working_time():
    def next_friday(moment):
        return moment + timedelta(days=(4 - moment.weekday()) % 7)

    found = forecast_of(ForecastInputs(pause_h=24, next_working_time=next_friday))
    # The first test waits three days, and each loading after it a week.
    cycles = found.remaining_h / 1176
    assert (found.finishes_on - date(2030, 1, 1)).days == 49 * cycles + 3 + 7 * (cycles - 1)


def test_thousands_of_short_cycles_are_dated_by_the_first_ones():
    found = forecast_of(ForecastInputs(pause_h=2), next_cycle_h=2, awaits_loading=True)
    assert (found.finishes_on - date(2030, 1, 1)).days == pytest.approx(
        found.remaining_h / 12, abs=1
    )


@pytest.mark.parametrize("values", [{"pause_h": -1}, {"family_slope_k": float("nan")}])
def test_implausible_inputs_are_refused(values):
    with pytest.raises(DataError, match="must lie between"):
        ForecastInputs(**values)

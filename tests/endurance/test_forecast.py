from dataclasses import replace
from datetime import UTC, date, datetime

import pytest

from benchmarks.programmes import CYCLE_H, TRUE_TI, Design, Programme
from endurance import evaluate_material, evaluate_wire
from endurance.wording import cycle_length


def sets_after(elapsed_h, cycle_h=CYCLE_H, **design):
    return Programme(Design(sigma=0.1, cycle_h=cycle_h, **design), seed=1).after(elapsed_h)


def warnings(sets, evaluate=evaluate_wire):
    return {(each.code, each.temperature_c): each for each in evaluate(sets).forecast.warnings}


def test_hot_sets_foretell_a_cool_one_without_failures():
    evaluation = evaluate_wire(sets_after(2400), thermal_class=180)
    found = evaluation.forecast
    assert (evaluation.status, evaluation.sets[0].failed, found.warnings) == ("incomplete", 0, ())
    assert found.ti_lower < TRUE_TI < found.ti_upper
    assert found.class_probability > 0.95
    # The true median at 200 °C is 13 030 h, in cycle 12.
    assert found.sets[0].time_lower_h < 13_030 < found.sets[0].time_upper_h
    assert found.sets[0].cycles_lower <= 12 <= found.sets[0].cycles_upper


def test_the_interval_narrows_and_ends_with_the_study():
    early, late = (evaluate_wire(sets_after(h)).forecast for h in (2400, 12_000))
    assert late.ti_upper - late.ti_lower < (early.ti_upper - early.ti_lower) / 1.5
    assert evaluate_wire(sets_after(1e5)).forecast.reason == "The study is finished."
    assert "failures at two temperatures" in evaluate_wire(sets_after(600)).forecast.reason


def test_dates_count_from_the_start_of_the_present_cycle():
    sets = sets_after(6000)
    assert evaluate_wire(sets).forecast.finishes_on is None
    sets[0] = replace(sets[0], in_oven_since=datetime(2030, 1, 1, tzinfo=UTC))
    found = evaluate_wire(sets).forecast
    assert (found.finishes_on - date(2030, 1, 1)).days == (found.sets[0].cycles_to_failure - 5) * 49
    assert found.finishes_by >= found.finishes_on


@pytest.mark.parametrize(("cycle_h", "code"), [(3528, "few"), (392, "many")])
def test_following_the_advice_on_cycles_ends_the_warning(cycle_h, code):
    sets = sets_after(4000, CYCLE_H | {200: cycle_h})
    found = warnings(sets)[f"heading_for_{code}_cycles", 200]
    advised_h = found.parameters["advised_cycle_h"]
    assert found.parameters["cycles"] == pytest.approx(13_030 / cycle_h, rel=0.2)
    assert found.parameters["from_cycle"] == len(sets[0].cycles) + 1
    assert f"cycles of about {cycle_length(advised_h)}" in found.remedy
    sets[0] = replace(sets[0], next_cycle_h=advised_h)
    assert not warnings(sets)
    assert 8 <= len(sets[0].cycles) + (13_030 - len(sets[0].cycles) * cycle_h) / advised_h <= 20


def test_a_material_cannot_change_its_cycle_after_the_fourth():
    sets = sets_after(7500, CYCLE_H | {200: 1800})
    sets[0] = replace(sets[0], next_cycle_h=3000)
    found = warnings(sets, evaluate_material)["heading_for_few_cycles", 200]
    assert (found.parameters["min_cycles"], found.parameters["restart"]) == (9, True)


def test_a_programme_that_is_too_hot_is_told_what_to_start():
    found = warnings(sets_after(1500, {225: 288, 245: 96, 265: 36}))
    assert found.keys() == {("heading_below_5000_h", 225), ("heading_for_extrapolation", 225)}
    # By the true line, 205 °C gives 9670 h and 210 °C 7220 h.
    assert found["heading_below_5000_h", 225].parameters["advised_c"] in (205, 210)


def test_a_set_that_will_not_last_100_hours():
    sets = sets_after(1e5, {240: 96, 260: 48}) + sets_after(10, {310: 5})
    assert ("heading_below_100_h", 310) in warnings(sets)


def test_a_bending_line():
    found = warnings(sets_after(4000, cool_slope_k=6000))["line_bending", None]
    assert found.parameters["cooler_last_longer"] is False

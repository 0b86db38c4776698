import re
from dataclasses import replace

import pytest

from benchmarks.forecast.studies import DestructiveStudy, NonDestructiveStudy
from benchmarks.programmes import CYCLE_H, TRUE_TI, Design, Programme
from endurance import (
    AgedSet,
    Cycle,
    ForecastInputs,
    Life,
    evaluate_material,
    evaluate_wire,
    read_sets,
)
from endurance.wording import cycle_length
from tests.endurance.sets import lasting, timed, unfailed, valid_sets
from tests.references import published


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


@pytest.mark.parametrize("specimens", [11, 12])
@pytest.mark.parametrize(
    ("evaluate", "options"),
    [
        (evaluate_wire, {}),
        (evaluate_wire, {"estimator": "log-mean"}),
        (evaluate_wire, {"regression": "specimens"}),
        (evaluate_wire, {"index_h": 5000}),
        (evaluate_material, {}),
        (evaluate_material, {"estimator": "log-mean"}),
    ],
)
def test_a_foregone_end_gives_the_studys_own_final_ti(evaluate, options, specimens):
    design = Design(specimens=specimens, to_last_failure="estimator" in options)
    coolest, *finished = Programme(design, 3).after(1e5)[1:]
    # No survivor of 3000 h outlasts a further cycle of a year, and one specimen does not count.
    first = [Cycle(hours=2500, failed=(1, 2)), Cycle(hours=500, failed=(3,))]
    last = Cycle(hours=8760, failed=tuple(range(4, specimens + 1)))
    running, ended = (
        AgedSet.from_cycles(
            temperature_c=coolest.temperature_c,
            specimens=specimens + 1,
            cycles=cycles,
            withdrawn_after={specimens + 1: 1},
        )
        for cycles in (first, [*first, last])
    )
    found = evaluate([replace(running, next_cycle_h=8760), *finished], **options).forecast
    final = evaluate([ended, *finished], **options)
    assert found.ti == pytest.approx(final.ti, abs=1e-6)
    assert found.sets[0].time_to_failure_h == pytest.approx(final.sets[0].time_to_failure_h)
    assert found.sets[0].cycles_to_failure == pytest.approx(final.sets[0].cycles_to_failure)
    assert found.remaining_h == 8760


def test_survivors_that_outlast_the_line_raise_the_forecast():
    hot = sets_after(1e5, {240: 96, 260: 24})
    found = [evaluate_wire([unfailed(220, 1000, n), *hot]).forecast for n in (2, 6, 12)]
    # The hot sets point to 4100 h at 220 °C.
    assert found[0].sets[0].time_lower_h < 4100 < found[0].sets[0].time_upper_h
    assert [
        each.sets[0].time_lower_h > n for each, n in zip(found, (2e3, 6e3, 12e3), strict=True)
    ] == [True] * 3
    assert found[0].ti < found[1].ti < found[2].ti


def test_one_freak_failure_hardly_moves_it():
    sets = sets_after(4000)
    freak = replace(sets[0].lives[0], hours=588, failed=True, cycles=1, between_h=(0, 1176))
    with_freak = [replace(sets[0], lives=(freak, *sets[0].lives[1:])), *sets[1:]]
    assert evaluate_wire(with_freak).forecast.ti == pytest.approx(
        evaluate_wire(sets).forecast.ti, abs=1
    )


def test_the_chance_of_a_class_agrees_with_the_interval():
    sets = sets_after(4000)
    found = evaluate_wire(sets).forecast
    below, at, above = (
        evaluate_wire(sets, thermal_class=ti).forecast.class_probability
        for ti in (found.ti_lower, found.ti, found.ti_upper + 1e-6)
    )
    assert (below >= 0.95, at >= 0.5, above <= 0.05) == (True, True, True)


def test_a_study_without_a_finished_set():
    sets = [
        timed(240, 900, 1000, 1100, censored=[1150] * 8),
        timed(260, 350, 400, 430, censored=[440] * 8),
    ]
    found = evaluate_wire([timed(220, censored=[1150] * 11), *sets])
    assert found.ti is None
    assert found.forecast.ti_lower < TRUE_TI < found.forecast.ti_upper
    assert [each.cycles_to_failure for each in found.forecast.sets] == [None] * 3


@pytest.mark.parametrize(
    ("sets", "missing"),
    [
        ([], "needs sets at two temperatures"),
        ([lasting(240, 900)] * 2 + [unfailed(240, 96, 1)], "needs sets at two temperatures"),
        (sets_after(200), "3 failures in one set, and so far no specimen has failed"),
        ([unfailed(220, 96, 1), timed(240, 90, 95, censored=[96] * 9)], "240 °C has 2 failures"),
        (sets_after(600), "The next are expected at 240 °C"),
        (
            [unfailed(200, 96, 1), lasting(220, 1000), lasting(240, 3000)],
            "does not yet fall clearly enough.*Failures at 200 °C",
        ),
        (
            [AgedSet(temperature_c=200, lives=(Life(hours=9).withdraw(),)), *valid_sets()[1:]],
            "Every specimen at 200 °C is withdrawn",
        ),
    ],
)
def test_too_little_data_names_what_is_missing(sets, missing):
    found = evaluate_wire(sets, thermal_class=180).forecast
    assert re.search(missing, found.reason)
    assert (found.ti, found.class_probability, found.warnings) == (None, None, ())


@pytest.mark.parametrize("kind", [NonDestructiveStudy, DestructiveStudy])
def test_measured_properties(kind):
    study = kind(Design(specimens=5, cycle_h={200: 1176, 220: 336, 240: 120}), 2)
    early, late, final = (study.at(share) for share in (0.4, 0.9, 1))
    for each in (early.forecast, late.forecast):
        assert each.ti_lower <= final.ti <= each.ti_upper
        assert (
            each.sets[0].time_lower_h
            <= final.sets[0].time_to_failure_h
            <= each.sets[0].time_upper_h
        )
    # No set finishes in between, so it is the running set's values that narrow the interval.
    assert len(early.forecast.sets) == len(late.forecast.sets) == 1
    assert late.forecast.ti_lower > early.forecast.ti_lower + 1


def test_a_familys_slope_narrows_the_interval_unless_the_data_speaks_against_it():
    sets = sets_after(2400)
    alone, right, wrong = (
        evaluate_wire(sets, forecast_inputs=ForecastInputs(family_slope_k=slope_k)).forecast
        for slope_k in (None, 13_500, 27_000)
    )
    assert alone.family is None
    assert right.ti_upper - right.ti_lower < 0.75 * (alone.ti_upper - alone.ti_lower)
    assert (right.family.slope_k, right.family.weight > 0.8, wrong.family.weight < 0.2) == (
        13_500,
        True,
        True,
    )
    assert wrong.ti_lower < TRUE_TI < wrong.ti_upper


@pytest.mark.parametrize("evaluate", [evaluate_wire, evaluate_material])
def test_a_replay_of_the_class_h_motorettes_does_not_warn_of_extrapolation(evaluate):
    sets = read_sets(published("class-h-motorettes.csv"))
    # The coolest set, 190 °C, ends within 25 K of the TI.
    final_ti, forecasts = evaluate(sets).ti, 0
    for now_h in sorted(
        {x.hours for each in sets for x in each.lives} | set(range(2500, 9000, 500))
    ):
        so_far = [
            replace(
                each,
                lives=tuple(
                    Life(hours=min(x.hours, now_h), failed=x.hours <= now_h) for x in each.lives
                ),
            )
            for each in sets
        ]
        found = evaluate(so_far).forecast
        assert "heading_for_extrapolation" not in [each.code for each in found.warnings], now_h
        if found.ti:
            assert found.ti_lower <= final_ti <= found.ti_upper, now_h
            forecasts += 1
    assert forecasts > 10


@pytest.mark.parametrize(("cycle_h", "code"), [(3528, "few"), (392, "many")])
def test_following_the_advice_on_cycles_ends_the_warning(cycle_h, code):
    sets = sets_after(4000, CYCLE_H | {200: cycle_h})
    found = warnings(sets)[f"heading_for_{code}_cycles", 200]
    advised_h = found.parameters["advised_cycle_h"]
    assert found.parameters["cycles"] == pytest.approx(13_030 / cycle_h + 0.5, rel=0.2)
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
    found = warnings(sets_after(1500, {230: 240, 245: 96, 265: 36}))
    assert found.keys() == {("heading_below_5000_h", 230), ("heading_for_extrapolation", 230)}
    # By the true line, 205 °C gives 9670 h and 210 °C 7220 h.
    assert found["heading_below_5000_h", 230].parameters["advised_c"] in (205, 210)


def test_a_set_that_will_not_last_100_hours():
    sets = sets_after(1e5, {240: 96, 260: 48}) + sets_after(10, {310: 5})
    assert ("heading_below_100_h", 310) in warnings(sets)


def test_a_bending_line():
    found = warnings(sets_after(5000, cool_slope_k=6000))["line_bending", None]
    assert found.parameters["cooler_last_longer"] is False

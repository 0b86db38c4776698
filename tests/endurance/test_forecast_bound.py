"""What is certain before a study ends."""

import math
import random
from dataclasses import replace

import numpy as np
import pytest

from benchmarks.forecast.studies import DestructiveStudy
from benchmarks.programmes import Design
from endurance import AgedSet, Cycle, evaluate_material, evaluate_wire
from tests.endurance.sets import proof_tested, timed, unfailed, valid_sets

HOT_SETS = valid_sets()[1:]


def ti_through(lives_h):
    x = [1 / (c + 273) for c in lives_h]
    slope, intercept = np.polyfit(x, np.log(list(lives_h.values())), 1)
    return slope / (math.log(20_000) - intercept) - 273


def test_the_bound_is_the_line_through_the_hours_so_far():
    found = evaluate_wire([unfailed(200, 1176, 6), *HOT_SETS], thermal_class=180).forecast
    assert found.ti_at_least == pytest.approx(ti_through({200: 7056, 220: 3192, 240: 912}))
    assert (found.class_is_certain, found.class_probability, found.class_milestone) == (
        True,
        1,
        None,
    )


def test_it_needs_no_forecast():
    found = evaluate_wire([unfailed(200, 1176, 6), timed(240, 912)], estimator="log-mean").forecast
    assert found.ti_at_least == pytest.approx(ti_through({200: 7056, 240: 912}))


def random_history(rng, temperature_c, specimens):
    """Every state of a set, from no cycle to its last failure, with cycles of any length."""
    usual_h, left, cycles = (
        1176 * 0.29 ** ((temperature_c - 200) / 20),
        list(range(1, specimens + 1)),
        [],
    )
    while left:
        rng.shuffle(left)
        count = rng.choice([0, 0, 0, 1, 2, specimens]) * (len(cycles) > 3)
        cycles.append(
            Cycle(hours=usual_h * rng.choice([0.001, 1, 1, 3]), failed=tuple(left[:count]))
        )
        left = left[count:]
    return [
        AgedSet.from_cycles(temperature_c=temperature_c, specimens=specimens, cycles=cycles[:n])
        for n in range(len(cycles) + 1)
    ]


@pytest.mark.parametrize(
    ("evaluate", "options"),
    [
        (evaluate_wire, {}),
        (evaluate_wire, {"estimator": "log-mean"}),
        (evaluate_wire, {"estimator": "log-mean", "regression": "specimens"}),
        (evaluate_material, {"estimator": "log-mean"}),
    ],
)
def test_no_continuation_ends_below_it(evaluate, options):
    rng, gaps_k = random.Random(1), []
    for _ in range(40):
        histories = [random_history(rng, c, rng.randint(3, 8)) for c in (200, 215, 240, 260)]
        earlier = [
            rng.choice(each[-3:] if n < 2 else each[-1:] * 3 + each[-2:])
            for n, each in enumerate(histories)
        ]
        bound = evaluate(earlier, **options).forecast.ti_at_least
        final_ti = evaluate([each[-1] for each in histories], **options).ti
        if bound is not None and final_ti is not None:
            gaps_k.append(final_ti - bound)
    assert len(gaps_k) > 10
    assert 0 <= min(gaps_k) < 0.1


@pytest.mark.parametrize(
    ("evaluation", "why"),
    [
        (
            lambda: evaluate_wire([unfailed(200, 1176, 0), *HOT_SETS]),
            "A set has no hours on record yet, at 200 °C.",
        ),
        (
            lambda: evaluate_wire([*valid_sets()[:2], unfailed(240, 96, 9)]),
            "A longer life at 240 °C would lower the TI",
        ),
        (lambda: evaluate_wire([unfailed(200, 96, 1), *HOT_SETS]), "not yet outlasted"),
        (lambda: evaluate_material([unfailed(200, 1176, 6), *HOT_SETS]), "how many specimens fail"),
        (
            lambda: evaluate_wire([unfailed(200, 1176, 6), *HOT_SETS], regression="specimens"),
            "how many specimens fail",
        ),
        (lambda: DestructiveStudy(Design(), 0).at(0.8), "curves can move either way"),
    ],
)
def test_where_nothing_is_certain_it_says_why(evaluation, why):
    found = evaluation().forecast
    assert (found.ti_at_least, found.class_is_certain) == (None, False)
    assert why in found.no_bound_reason


@pytest.mark.parametrize(
    ("specimens", "failed", "estimator"),
    [(11, (), "median"), (12, (1, 2, 3, 4, 5, 6), "median"), (11, (1, 2), "log-mean")],
)
def test_the_class_becomes_certain_with_the_test_that_the_milestone_names(
    specimens, failed, estimator
):
    hot = [replace(each, lives=each.lives[:6]) for each in HOT_SETS]

    def after(further):
        cycles = [Cycle(hours=3000), Cycle(hours=500, failed=failed), *[Cycle(hours=500)] * further]
        coolest = AgedSet.from_cycles(temperature_c=200, specimens=specimens, cycles=cycles)
        return evaluate_wire([coolest, *hot], estimator=estimator, thermal_class=180).forecast

    milestone = after(0).class_milestone
    assert ti_through({200: milestone.life_h, 220: 3192, 240: 912}) == pytest.approx(180)
    further = round(milestone.remaining_h / 500)
    assert (after(further - 1).class_is_certain, after(further).class_is_certain) == (False, True)


def test_no_milestone_while_a_hot_set_runs_or_without_a_class():
    hot_running = [unfailed(200, 1176, 3), proof_tested(220, 336), unfailed(240, 96, 9)]
    assert evaluate_wire(hot_running, thermal_class=180).forecast.class_milestone is None
    running = [unfailed(200, 1176, 3), *HOT_SETS]
    assert evaluate_wire(running, thermal_class=180, index_h=5000).forecast.class_milestone is None

import math
from dataclasses import replace

import numpy as np
import pytest
from scipy import stats

from endurance import AgedSet, Cycle, evaluate_wire, lives_at, read_sets
from endurance.likelihood.observations import kaplan_meier_points, observe
from tests.endurance.sets import proof_tested, timed, unfailed, valid_sets
from tests.references import case_file, published

LIVES = {200: [9000, 11_000, 14_000], 220: [2000, 2500, 3000, 4000], 240: [700, 1100]}


def test_class_b_motorettes_agree_with_r():
    found = evaluate_wire(read_sets(published("class-b-motorettes.csv"))).likelihood
    for fit, expected in (
        (found.lognormal, (-13.8575, 9924.859, 0.59679)),
        (found.weibull, (-13.3530, 9723.879, 0.32544)),
    ):
        assert (fit.intercept, fit.slope, fit.sigma) == pytest.approx(expected, rel=2e-5)
    assert found.lognormal.log_likelihood == pytest.approx(-148.537, abs=5e-4)
    assert found.lognormal.activation_energy_ev == pytest.approx(9924.859 / 11_604.5, rel=1e-5)


def test_limits_for_complete_lognormal_data_are_students():
    x = np.array([1 / (c + 273.15) for c, hours in LIVES.items() for _ in hours])
    y = np.log([h for hours in LIVES.values() for h in hours])
    line = stats.linregress(x - 1 / (190 + 273.15), y)
    reach = stats.t.ppf(0.95, len(x) - 2) * line.intercept_stderr
    life = lives_at(evaluate_wire([timed(c, *h) for c, h in LIVES.items()]), 190).lognormal
    expected = np.exp(line.intercept + np.array([-reach, 0, reach]))
    assert [life.life_lower_h, life.life_h, life.life_upper_h] == pytest.approx(expected, rel=1e-5)


def test_a_percentile_of_the_weibull_life():
    evaluation = evaluate_wire(read_sets(case_file("statistics-median")))
    scale_h = math.exp(-18.14569 + 13_031.862 / (210 + 273.15))
    expected = stats.weibull_min.ppf(0.1, 1 / 0.13632316, scale=scale_h)
    assert lives_at(evaluation, 210, 10).weibull.life_h == pytest.approx(expected, rel=1e-5)
    assert "says too little about 100 °C" in lives_at(evaluation, 100).weibull.reason


def all_in(temperature_c, cycle_h, cycle):
    cycles = [Cycle(hours=cycle_h)] * (cycle - 1) + [Cycle(hours=cycle_h, failed=(1, 2, 3))]
    return AgedSet.from_cycles(temperature_c=temperature_c, specimens=3, cycles=cycles)


@pytest.mark.parametrize(
    ("sets", "words"),
    [
        ([timed(240, 700, 900), unfailed(220, 336, 2)], "failures at two temperatures"),
        ([all_in(200, 1176, 10), all_in(220, 336, 10), all_in(240, 96, 11)], "No fit is best"),
        ([proof_tested(220, 336), proof_tested(240, 96)], "No fit is best"),
        ([timed(220, 2000, 3000, 4000), all_in(240, 96, 1)], "No fit is best"),
        ([timed(200, 9000), timed(220, 3000)], "No fit is best"),
    ],
    ids=["one temperature", "each within a cycle", "on the edges", "all at once", "two points"],
)
def test_a_fit_that_does_not_exist_is_a_reason_and_no_number(sets, words):
    found = evaluate_wire(sets).likelihood
    for fit in (found.lognormal, found.weibull):
        assert (fit.slope, fit.sigma, fit.ti) == (None, None, None)
        assert words in fit.reason


def test_a_slope_lost_in_scatter_leaves_the_ti_unbounded():
    fit = evaluate_wire([timed(200, 900, 30_000), timed(220, 800, 9000)]).likelihood.lognormal
    assert (fit.ti_lower, "too scattered" in fit.reason) == (None, True)


def test_an_outlier_is_flagged_and_kept():
    sets = read_sets(case_file("statistics-median"))
    assert evaluate_wire(sets).likelihood.lognormal.outliers == ()
    damaged = AgedSet.from_cycles(
        temperature_c=200, specimens=1, cycles=[Cycle(hours=1176, failed=(1,))]
    )
    sets[0] = replace(sets[0], lives=sets[0].lives + damaged.lives)
    evaluation = evaluate_wire(sets)
    (outlier,) = evaluation.likelihood.lognormal.outliers
    assert (outlier.temperature_c, outlier.positions, outlier.early) == (200, (1,), True)
    assert evaluation.sets[0].specimens == 22


def test_plotting_positions_allow_for_survivors():
    exact = kaplan_meier_points([(10, 10, 1), (30, 30, 1), (20, None, 1), (40, None, 1)])
    assert [share for _, share in exact] == [1 / 8, (1 / 4 + 5 / 8) / 2]
    ((by_h, share),) = kaplan_meier_points(
        (o.after_h, o.by_h, o.count) for o in observe(valid_sets()[:1])
    )
    assert (by_h, share) == (11_760, pytest.approx(6 / 11))

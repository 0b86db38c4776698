"""Each temperature's own fit, against SciPy's, and the percentile lines."""

import math

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import stats

from endurance.files.evaluate import FileOptions, evaluate_file
from endurance.likelihood.distributions import Distribution
from endurance.likelihood.observations import Observation
from endurance.likelihood.own_fits import own_fits
from presentation.presenters import present

EXACT_H = {200: [5100, 6900, 8000, 9700], 220: [1500, 2100, 2300, 3400], 240: [480, 560, 790, 900]}


def fit_of(spans, distribution=Distribution.LOGNORMAL):
    observed = [Observation(temperature_c=200, after_h=a, by_h=b, count=n) for a, b, n in spans]
    (fit,) = own_fits(observed, distribution)
    return fit


def test_exact_lognormal_times_give_the_mean_and_deviation_of_their_logarithms():
    logs = np.log(EXACT_H[200])
    fit = fit_of([(h, h, 1) for h in EXACT_H[200]])
    assert (fit.location, fit.sigma) == pytest.approx((logs.mean(), logs.std()))
    assert fit.life_h(0.1) == pytest.approx(math.exp(logs.mean() - 1.281552 * logs.std()))


@pytest.mark.parametrize(
    ("distribution", "peer"),
    [(Distribution.LOGNORMAL, stats.lognorm), (Distribution.WEIBULL, stats.weibull_min)],
)
def test_cycles_and_survivors_agree_with_scipy(distribution, peer):
    spans = [(0, 600, 1), (600, 700, 2), (800, 900, 3), (900, 1000, 5), (1000, None, 10)]
    each = [(after, by) for after, by, count in spans for _ in range(count)]
    data = stats.CensoredData.interval_censored(
        [x or -np.inf for x, _ in each], [x or np.inf for _, x in each]
    )
    expected = peer(*peer.fit(data, 1, floc=0, scale=1000))
    fit = fit_of(spans, distribution)
    assert (fit.failures, fit.specimens) == (11, 21)
    shares = [0.1, 0.5, 0.9]
    assert [fit.life_h(x) for x in shares] == pytest.approx(expected.ppf(shares), rel=1e-4)


@pytest.mark.parametrize("distribution", Distribution)
@pytest.mark.parametrize(
    "spans",
    [
        [(100, None, 11)],
        [(100, 200, 1), (900, None, 10)],
        [(900, 1000, 6), (1000, None, 5)],
        [(800, 900, 5), (900, 1000, 6)],
        [(500, 500, 3)],
        [(0, 100, 3), (900, None, 8)],
    ],
)
def test_data_without_a_best_fit_gets_a_reason_and_no_figure(spans, distribution):
    fit = fit_of(spans, distribution)
    assert (fit.life_h(), fit.sigma) == (None, None)
    assert fit.reason


@given(
    st.lists(st.integers(1, 30), min_size=2, max_size=21),
    st.integers(1, 30),
    st.sampled_from(Distribution),
)
def test_a_fit_gives_finite_ordered_lives(cycles, stopped_after, distribution):
    spans = [
        (96 * (n - 1), 96 * n, 1) if n <= stopped_after else (96 * stopped_after, None, 1)
        for n in cycles
    ]
    fit = fit_of(spans, distribution)
    assert fit.reason or 0 < fit.life_h(0.1) < fit.life_h(0.5) < fit.life_h(0.9) < math.inf


def test_the_lines_are_the_quantiles_of_a_least_squares_fit_to_complete_lognormal_data(tmp_path):
    rows = [f"{c},{h}" for c, times_h in EXACT_H.items() for h in times_h]
    (tmp_path / "lives.csv").write_text("\n".join(["temperature_c,time_h", *rows]))
    evaluation = evaluate_file(tmp_path / "lives.csv", FileOptions())
    x = np.repeat([1 / (c + 273.15) for c in EXACT_H], 4)
    logs = np.log(list(EXACT_H.values())).ravel()
    line = np.polyfit(x, logs, 1)
    sigma = (logs - np.polyval(line, x)).std()
    lognormal, _, own, *_ = present(evaluation).statistics_page()
    series = {each.key: each.points for each in lognormal.blocks[0].charts[0].series}
    for percent, z in {10: -1.281552, 50: 0, 90: 1.281552}.items():
        at_240_h = math.exp(np.polyval(line, x[-1]) + z * sigma)
        assert series[f"percent-{percent}"][-1][1] == pytest.approx(at_240_h, rel=1e-5)
    assert series["percent-50"][0][1] == pytest.approx(20_000)
    assert own.blocks[0].rows[0][-2:] == [f"{np.log(EXACT_H[200]).std():.3f}", f"{sigma:.3f}"]

import json
import math

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import stats

from endurance import (
    DataError,
    Level,
    Life,
    compare_voltage,
    evaluate_voltage,
    plan_levels,
    read_file,
    voltage_life,
)
from endurance.kinds import read_evaluation
from endurance.voltage.observations import MeasuredVoltage
from tests.endurance.strategies import any_level
from tests.references import case_file, published

SPREAD = (0.6, 0.8, 0.9, 1, 1.1, 1.25, 1.6)


def level(voltage, life_h, spread=SPREAD, location="", **conditions):
    lives = tuple(Life(hours=life_h * each, location=location) for each in spread)
    return Level(voltage=voltage, lives=lives, **conditions)


def line(k=10, at_10_kv_h=4000, voltages=(10, 12.5, 16, 20), **conditions):
    return [level(v, at_10_kv_h * (10 / v) ** k, **conditions) for v in voltages]


def codes(result):
    return [each.code for each in result.findings]


class TestLaws:
    def test_each_is_recovered_from_its_own_lives(self):
        voltages = (10, 12, 15, 20)
        threshold = evaluate_voltage([level(v, 1e6 / (v - 7) ** 4) for v in voltages]).threshold_law
        assert (threshold.v0, threshold.k, threshold.log10_a) == pytest.approx((7, 4, 6), rel=1e-5)
        found = evaluate_voltage([level(v, 10 ** ((22 - v) / 3)) for v in voltages])
        assert (found.exponential_law.v0, found.exponential_law.n) == pytest.approx((22, 3))
        assert (found.straighter, evaluate_voltage(line()).straighter) == ("semi-log", "log-log")

    @pytest.mark.parametrize(
        ("estimator", "average"),
        [("mean", np.mean), ("median", np.median), ("log-mean", stats.gmean)],
    )
    def test_the_estimator_gives_the_points(self, estimator, average):
        levels = read_file(case_file("voltage-fixed")).levels
        points = np.log10([(x.voltage, average([life.hours for life in x.lives])) for x in levels])
        law = evaluate_voltage(levels, estimator=estimator).power_law
        assert (-law.k, law.log10_a) == pytest.approx(tuple(np.polyfit(*points.T, 1)))

    def test_v0_must_lie_under_every_level(self):
        with pytest.raises(DataError, match="V₀ is 10 kV, and a level is at 10 kV"):
            evaluate_voltage(line(), law="threshold", threshold_voltage=10)

    def test_three_levels_cannot_fit_v0(self):
        found = evaluate_voltage(line(voltages=(10, 14, 20)), law="threshold")
        assert (found.status, codes(found)) == ("not_valid", ["law_not_fitted"])


def test_limits_are_students_for_complete_lognormal_data():
    levels = read_file(case_file("voltage-fixed")).levels
    x, y = np.log([(each.voltage, life.hours) for each in levels for life in each.lives]).T
    fit = stats.linregress(x - math.log(9), y)
    t = stats.t.ppf(0.95, len(x) - 2)
    found = evaluate_voltage(levels)
    own = found.likelihood.lognormal
    life = voltage_life(found, voltage=9).lognormal
    sides = np.array([-t, t])
    assert [own.slope_lower, own.slope_upper] == pytest.approx(fit.slope + sides * fit.stderr, 1e-4)
    expected = np.exp(fit.intercept + sides * fit.intercept_stderr)
    assert [life.lower, life.upper] == pytest.approx(expected, 1e-4)
    assert voltage_life(found, life_h=life.lower).lognormal.lower == pytest.approx(9, 1e-4)


class TestExtrapolation:
    def test_both_ways_within_the_limit(self):
        found = evaluate_voltage(line())
        assert voltage_life(found, voltage=8).law.life_h == pytest.approx(4000 * 1.25**10)
        assert voltage_life(found, life_h=4000).law.voltage == pytest.approx(10)

    @pytest.mark.parametrize("asked", [{"voltage": 7.9}, {"life_h": 1e5}, {"voltage": 25}])
    def test_nothing_beyond_it(self, asked):
        lives = voltage_life(evaluate_voltage(line()), **asked)
        assert {p.reason[:33] for p in (lives.law, lives.lognormal, lives.weibull)} == {
            "That lies outside 8 kV to 24 kV: "
        }

    def test_nothing_from_a_bent_line(self):
        bent = evaluate_voltage([*line(), level(25, 0.001)])
        assert "the slope changes" in voltage_life(bent, voltage=9.9).law.reason


def measured(voltage, brief=False):
    return [
        level(10, 4000, measured=(MeasuredVoltage(voltage=voltage, wanted=10, brief=brief),)),
        *line()[1:],
    ]


@pytest.mark.parametrize(
    ("levels", "options", "expected"),
    [
        (line(), {"intended_life_h": 80_000}, []),
        (line(), {"intended_life_h": 81_000}, ["lowest_level_too_short"]),
        (line(voltages=[10]), {}, ["too_few_levels"]),
        (line(-10, 4), {}, ["no_ageing_trend"]),
        (line(k=5), {}, ["life_range_far_from_1000"]),
        (line(frequency_hz=1000), {}, []),
        (line(frequency_hz=1001), {}, ["frequency_above_1000_hz"]),
        (line(frequency_hz=60), {"service_frequency_hz": 50}, []),
        (line(frequency_hz=400), {"service_frequency_hz": 50}, ["frequency_unchecked"]),
        (measured(10.2), {}, []),
        (measured(9.79), {}, ["voltage_off"]),
        (measured(10.5, brief=True), {}, []),
        (measured(10.51, brief=True), {}, ["voltage_swing"]),
        ([*line()[:3], level(20, 0.5)], {}, ["slope_changes"]),
        ([*line()[:3], level(20, 3.9, [each**6 for each in SPREAD])], {}, ["scatter_changes"]),
        ([*line(location="slot")[:3], *line(location="end")[3:]], {}, ["failure_location_changes"]),
        (
            [*line(temperature_c=23)[:3], *line(temperature_c=90)[3:]],
            {},
            ["test_temperatures_differ"],
        ),
    ],
)
def test_findings(levels, options, expected):
    assert codes(evaluate_voltage(levels, **options)) == expected


def test_mylar_bends_at_its_highest_field():
    levels = read_file(published("mylar-polyurethane.csv")).levels
    (bend,) = (f for f in evaluate_voltage(levels).findings if f.code == "slope_changes")
    assert bend.parameters["voltage"] == 361.4
    rest = evaluate_voltage(levels[:-1])
    fit = rest.likelihood.lognormal
    assert (-fit.slope, fit.sigma) == pytest.approx((4.289111, 1.049793), rel=1e-6)
    assert "slope_changes" not in codes(rest)


@pytest.mark.parametrize(("shortened", "expected"), [(10, []), (3, ["frequencies_not_equivalent"])])
def test_a_higher_frequency_is_scaled_and_checked(shortened, expected):
    slow = line(voltages=(12.5, 16, 20), frequency_hz=50)
    found = evaluate_voltage([*slow, *line(10, 4000 / shortened, (10, 12.5), frequency_hz=500)])
    assert [code for code in codes(found) if "frequenc" in code] == expected
    assert found.equivalences[0].life_ratio == pytest.approx(shortened)
    assert [each.power_law.k for each in found.frequencies] == pytest.approx([10, 10])
    life = voltage_life(found, voltage=10).law
    assert life.life_h == (None if expected else pytest.approx(4000))


def test_levels_without_a_frequency_share_no_line_with_the_others():
    levels = [*line(voltages=(10, 12.5), frequency_hz=50), *line(voltages=(16, 20))]
    assert "frequency_missing" in codes(evaluate_voltage(levels))


class TestComparison:
    def test_parallel_lines_have_one_ratio(self):
        found = compare_voltage(evaluate_voltage(line(10, 12_000)), evaluate_voltage(line()))
        assert [each.ratio for each in found.ratios] == pytest.approx([3] * 3)
        assert (found.parallel, found.findings) == (True, ())

    def test_others_are_warned_of(self):
        found = compare_voltage(evaluate_voltage(line(k=8)), evaluate_voltage(line()))
        assert codes(found) == ["lines_not_parallel"]
        assert (found.ratios[0].ratio, found.ratios[-1].ratio) == pytest.approx((1, 4))

    @pytest.mark.parametrize(
        ("other", "reason"),
        [
            (evaluate_voltage(line(), unit="kV/mm"), "kV/mm"),
            (evaluate_voltage(line(1, voltages=(100, 150, 200))), "no voltage at which both"),
        ],
    )
    def test_some_cannot_be_compared(self, other, reason):
        found = compare_voltage(evaluate_voltage(line()), other)
        assert (found.status, found.ratios, reason in found.reason) == ("not_valid", (), True)


def test_levels_are_planned_from_the_service_voltage():
    assert plan_levels(5, lowest_multiple=2) == [10, 12, 14.4, 17.28]


@given(st.lists(any_level, max_size=6), st.sampled_from(["power", "threshold", "exponential"]))
def test_any_levels_give_plain_numbers_or_reasons(levels, law):
    evaluation = evaluate_voltage(levels, law=law)
    document = evaluation.as_document()
    assert read_evaluation(document) == evaluation
    answers = [voltage_life(document, voltage=11), voltage_life(document, life_h=100, percentile=1)]
    assert all(bool(each.law.reason) != bool(each.law.life_h) for each in answers)
    assert json.dumps(compare_voltage(document, evaluate_voltage(line())).as_document())

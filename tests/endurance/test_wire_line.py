import numpy as np
import pytest

from endurance import Status, evaluate_wire, read_sets
from tests.endurance.sets import codes, timed
from tests.references import published


def test_class_h_motorettes():
    sets = read_sets(published("class-h-motorettes.csv"))
    evaluation = evaluate_wire(sets)
    medians = [each.time_to_failure_h for each in evaluation.sets]
    assert medians == pytest.approx([9167, 2436, 1641, 1020], abs=0.5)
    assert evaluation.ti == pytest.approx(166.428, abs=5e-4)
    assert evaluation.r == pytest.approx(0.98811, abs=5e-6)
    assert {"too_few_specimens", "temperature_step_above_20"} <= codes(evaluation)
    assert evaluate_wire(sets, estimator="log-mean").ti == pytest.approx(165.307, abs=5e-4)


def test_class_b_motorettes_have_one_median_and_no_ti():
    evaluation = evaluate_wire(read_sets(published("class-b-motorettes.csv")))
    assert [each.time_to_failure_h for each in evaluation.sets] == [None, 4320, None, None]
    assert (evaluation.status, evaluation.ti) == (Status.INCOMPLETE, None)
    assert "only 170 °C has one" in evaluation.no_ti_reason


def test_regression_on_specimens_weighs_each_specimen():
    lives = {200: [9000, 11_000], 220: [2000, 2500, 3000, 4000], 240: [700]}
    x = [1 / (c + 273) for c, hours in lives.items() for _ in hours]
    y = np.log10([h for hours in lives.values() for h in hours])
    b, a = np.polyfit(x, y, 1)
    evaluation = evaluate_wire([timed(c, *h) for c, h in lives.items()], regression="specimens")
    assert (evaluation.a, evaluation.b) == pytest.approx((a, b))
    of_medians = np.corrcoef([1 / (c + 273) for c in lives], np.log10([10_000, 2750, 700]))
    assert evaluation.r == pytest.approx(of_medians[0, 1])


def test_two_temperatures_give_a_line_and_no_r():
    evaluation = evaluate_wire([timed(200, 10_000), timed(250, 2000)], index_h=10_000)
    assert (evaluation.ti, evaluation.temperature_at_2000_h) == pytest.approx((200, 250))
    assert evaluation.r is None

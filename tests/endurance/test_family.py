import math
import random

import pytest

from endurance.family import BatchLine, Expected, slope_over


def test_the_range_of_three_batches():
    lines = [BatchLine(190, 13_000), BatchLine(192, 13_000), BatchLine(194, 13_000)]
    assert Expected.after(lines[:2]) is None
    expected = Expected.after(lines)
    # Student's t for 6 degrees of freedom and 99 %, both sides, is 3.707.
    half_k = 3.707 * math.sqrt((8 + 4 * 2**2) / 6 * 4 / 3)
    assert expected.ti == pytest.approx((192 - half_k, 192 + half_k), abs=0.01)
    half_k = 3.707 * math.sqrt(4 * 650**2 / 6 * 4 / 3)
    assert expected.slope_k == pytest.approx((13_000 - half_k, 13_000 + half_k), abs=1)
    judged = [BatchLine(184, 13_000), BatchLine(183, 13_000), BatchLine(192, 10_000)]
    assert [expected.holds(each) for each in judged] == [True, False, False]


def test_few_batches_of_one_wire_are_marked():
    rng, marked = random.Random(0), 0
    for _ in range(1000):
        *earlier, new = (BatchLine(rng.gauss(190, 2), rng.gauss(13_000, 650)) for _ in range(5))
        marked += not Expected.after(earlier).holds(new)
    assert marked <= 20


def test_the_halving_interval():
    assert BatchLine(180, 13_000).hic == pytest.approx(1 / (1 / 453 - math.log(2) / 13_000) - 453)


def test_the_slope_is_that_over_the_same_temperatures():
    def bent(*temperatures_c):
        apart = {c: 1 / (c + 273) - 1 / 503 for c in temperatures_c}
        return [(c, 3000 * math.exp((9000 if c < 230 else 14_000) * x)) for c, x in apart.items()]

    earlier = [bent(190, 210, 230, 250, 270), bent(240, 260, 280)]
    assert slope_over([190, 210, 230], earlier) == pytest.approx(9000)
    assert slope_over([235, 255, 275], earlier) == pytest.approx(14_000)
    assert slope_over([130, 150, 170], earlier) is None
    assert slope_over([], earlier) is None

import math

import pytest

from endurance import evaluate_material, read_sets
from endurance.variance.censoring import weights
from tests.endurance.sets import lasting, timed, valid_sets
from tests.references import published


def scattered(sigma, *, ti=152, bend=0, temperatures=(165, 185, 205)):
    """Sets whose logarithms have this standard deviation about a line with a slope of 12 000 K."""
    errors = [(n - 5) / math.sqrt(11) for n in range(11)]
    return [
        timed(
            c,
            *(
                20_000
                * math.exp(
                    12_000 * (1 / (c + 273.15) - 1 / (ti + 273.15))
                    + sigma * e
                    + (bend if n == 1 else 0)
                )
                for e in errors
            ),
        )
        for n, c in enumerate(temperatures)
    ]


@pytest.mark.parametrize(
    ("m", "n", "expected"),
    [
        (11, 6, (0.250841, -0.016867, 0, 0.822975)),
        (21, 18, (0.063344, -0.002961, 0.748885, 0.893397)),
    ],
)
def test_weights_for_censored_sets(m, n, expected):
    assert tuple(vars(weights(m, n)).values()) == pytest.approx(expected, abs=1e-6)


def test_class_h_motorettes_agree_with_r():
    found = evaluate_material(read_sets(published("class-h-motorettes.csv"))).statistics
    figures = found.ti, found.hic, found.tc, found.f, found.chi_squared
    assert figures == pytest.approx((165.306, 18.426, 160.019, 3.124, 12.234), abs=5e-4)
    assert [check.passed for check in found.checks] == [True, True, True, False]


@pytest.mark.parametrize(
    ("sets", "options", "verdict", "statement"),
    [
        (scattered(0.2), {}, "confirmed", "TI (HIC): 152 (11)"),
        (scattered(0.2), {"index_h": 40_000}, "confirmed", "TI 40 kh (HIC): 142 (10)"),
        (scattered(2), {}, "unconfirmed", "TIg = 152, HICg = 11"),
        (scattered(0.2, temperatures=(185, 205, 225)), {}, "unconfirmed", "TIg = 152, HICg = 11"),
    ],
)
def test_verdicts_and_their_statements(sets, options, verdict, statement):
    found = evaluate_material(sets, **options).statistics
    assert (found.verdict, found.statement) == (verdict, statement)


def test_a_wide_scatter_lowers_the_stated_ti_and_the_class_is_held_against_that():
    evaluation = evaluate_material(scattered(1), thermal_class=151)
    found = evaluation.statistics
    assert (found.verdict, found.ti) == ("adjusted", pytest.approx(152))
    assert found.stated_ti == pytest.approx(found.tc + 0.6 * found.hic)
    assert [finding.code for finding in evaluation.findings] == ["below_class"]


def test_a_bent_line_widens_the_limit_and_cannot_be_adjusted():
    found = evaluate_material(scattered(0.1, bend=0.5)).statistics
    assert found.f > found.f_critical
    assert 0.6 < (found.ti - found.tc) / found.hic < 1.6
    assert found.verdict == "unconfirmed"


def test_the_band_meets_tc_at_the_index_time():
    found = evaluate_material(scattered(0.2)).statistics
    assert (found.band[0].time_h, found.band[0].lower_c) == pytest.approx((20_000, found.tc))


def test_without_scatter_there_is_no_limit_and_the_reason_is_given():
    found = evaluate_material(valid_sets()).statistics
    assert (found.tc, found.f, found.chi_squared, found.verdict) == (
        None,
        None,
        None,
        "unconfirmed",
    )
    assert "no set shows any scatter" in found.reason


def test_one_tied_set_only_costs_the_test_of_scatter():
    found = evaluate_material([*scattered(0.2)[:2], lasting(205, 870)]).statistics
    assert (found.chi_squared, found.verdict) == (None, "confirmed")
    assert "205 °C share one time" in found.reason

from decimal import Decimal

import pytest

from endurance import proof_voltage_v, propose_cycle, twist


@pytest.mark.parametrize(
    ("over_mm", "up_to_mm", "force_n", "twists"),
    [
        (0.10, 0.25, 0.85, 33),
        (0.25, 0.35, 1.7, 23),
        (0.35, 0.50, 3.4, 16),
        (0.50, 0.75, 7, 12),
        (0.75, 1.05, 13.5, 8),
        (1.05, 1.50, 27, 6),
        (1.50, 2.15, 54, 4),
        (2.15, 3.50, 108, 3),
    ],
)
def test_table_i_includes_each_upper_bound(over_mm, up_to_mm, force_n, twists):
    for diameter_mm in (over_mm + 0.001, up_to_mm, Decimal(str(up_to_mm))):
        assert (twist(diameter_mm).force_n, twist(diameter_mm).twists) == (force_n, twists)


@pytest.mark.parametrize(
    ("over_mm", "up_to_mm", "voltage_v"),
    [
        (0, 0.024, 300),
        (0.024, 0.035, 400),
        (0.035, 0.050, 500),
        (0.050, 0.070, 700),
        (0.070, 0.090, 1000),
        (0.090, 0.130, 1200),
    ],
)
def test_table_iii_includes_each_upper_bound(over_mm, up_to_mm, voltage_v):
    assert proof_voltage_v(over_mm + 0.0001) == proof_voltage_v(up_to_mm) == voltage_v


@pytest.mark.parametrize("size_mm", [0, -1, 3.501, float("nan"), float("inf")])
def test_nothing_is_guessed_outside_the_tables(size_mm):
    assert twist(size_mm) is None
    assert proof_voltage_v(size_mm) is None


@pytest.mark.parametrize(
    ("expected_ti", "coolest_c"),
    [(105, 130), (130, 150), (159, 170), (180, 200), (209.5, 220), (220, 240), (249, 260)],
)
def test_table_ii(expected_ti, coolest_c):
    proposals = [propose_cycle(expected_ti, coolest_c + 10 * step) for step in range(7)]
    assert [each.cycle_h / 24 for each in proposals] == [49, 28, 14, 7, 4, 2, 1]
    assert all(each.from_table for each in proposals)


@pytest.mark.parametrize(
    ("expected_ti", "temperature_c", "days"),
    [(140, 150, 49), (185, 215, 20), (185, 190, 98), (185, 270, 0.5)],
    ids=["no column", "between rows", "below the table", "above the table"],
)
def test_a_cycle_that_table_ii_lacks_is_marked_as_an_estimate(expected_ti, temperature_c, days):
    proposal = propose_cycle(expected_ti, temperature_c)
    assert (proposal.cycle_h, proposal.from_table) == (days * 24, False)

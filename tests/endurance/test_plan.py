import pytest
from hypothesis import given
from hypothesis import strategies as st

from endurance import DataError, evaluate_wire, plan_cooler_set, plan_wire
from tests.endurance.sets import lasting, proof_tested


def life_h(temperature_c, ti, hic):
    """On the Arrhenius line through 20 000 h at `ti`, and 10 000 h at `hic` above it."""
    x, at_ti, at_half = (1 / (c + 273) for c in (temperature_c, ti, ti + hic))
    return 20_000 / 2 ** ((at_ti - x) / (at_ti - at_half))


def check(ti, hic):
    plan = plan_wire(ti, hic=hic)
    cycles = [int(life_h(each.temperature_c, ti, hic) // each.cycle_h) + 1 for each in plan.sets]
    assert [each.expected_cycles for each in plan.sets] == cycles
    specimen_set = [
        proof_tested(each.temperature_c, each.cycle_h, n, specimens=each.specimens)
        for each, n in zip(plan.sets, cycles, strict=True)
    ]
    evaluation = evaluate_wire(specimen_set)
    assert (len(specimen_set), evaluation.status, evaluation.findings) == (4, "valid", ())
    assert 0 < plan.sets[0].temperature_c - ti <= 25
    assert all(each.from_table for each in plan.sets) or any(
        "Table II" in note for note in plan.notes
    )


def test_a_wire_that_is_as_expected_keeps_every_rule_at_every_ti():
    for ti in range(105, 251):
        check(ti, 10)


@given(st.floats(105, 250), st.floats(5, 20))
def test_and_between_them_at_any_slope(ti, hic):
    check(ti, hic)


def test_table_ii_is_kept_where_it_serves():
    plan = plan_wire(189, hic=14)
    assert [(s.temperature_c, s.cycle_h / 24) for s in plan.sets[:2]] == [(200, 49), (220, 14)]
    assert (plan.reserve, plan.wire_length_m) == (21, 105 * 0.4)


@pytest.mark.parametrize(("ti", "words"), [(120, "30 °C above the TI"), (140, "no column")])
def test_it_says_why_it_left_the_table(ti, words):
    assert words in " ".join(plan_wire(ti).notes)


def test_a_cooler_set_follows_the_two_coolest():
    (planned,) = plan_cooler_set(
        evaluate_wire([lasting(200, 6000), lasting(210, 3000), lasting(240, 50)])
    ).sets
    assert (planned.temperature_c, planned.expected_life_h) == (
        190,
        pytest.approx(life_h(190, 200, 10) * 0.3),
    )
    assert 9 <= planned.expected_cycles <= 18
    with pytest.raises(DataError, match="once two sets"):
        plan_cooler_set(evaluate_wire([lasting(200, 6000)]))

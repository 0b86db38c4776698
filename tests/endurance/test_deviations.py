"""A departure or a decision stands beside the result, with the result without it."""

from dataclasses import replace

import numpy as np
import pytest

from endurance import (
    AgedSet,
    Cycle,
    Life,
    MeasuredSet,
    Reading,
    evaluate_destructive,
    evaluate_material,
    evaluate_non_destructive,
    evaluate_voltage,
    evaluate_wire,
    relative_index,
)
from tests.endurance.sets import codes, lasting, proof_tested, timed, valid_sets
from tests.endurance.test_voltage import line
from tests.endurance.test_wire_rules import on_line
from tests.lab import VALID_TI


def ti_of(times_h, index_h=20_000):
    """By NumPy's own fit."""
    b, a = np.polyfit([1 / (c + 273) for c in times_h], np.log10(list(times_h.values())), 1)
    return pytest.approx(b / (np.log10(index_h) - a) - 273)


def deviation(evaluation, code):
    (found,) = (each for each in evaluation.deviations if each.code == code)
    return found


def one_a_cycle(temperature_c, cycle_h, withdrawn_after=None):
    """Specimen n of 21 fails in cycle n + 2, or with the last ones in cycle 20."""
    cycles = [Cycle(hours=cycle_h, failed=(n - 2,) if n > 2 else ()) for n in range(1, 20)]
    cycles.append(Cycle(hours=cycle_h, failed=(18, 19, 20, 21)))
    return AgedSet.from_cycles(
        temperature_c=temperature_c, specimens=21, cycles=cycles, withdrawn_after=withdrawn_after
    )


def test_a_clean_study_has_none():
    assert evaluate_wire(valid_sets()).deviations == ()


def test_withdrawing_the_first_failures():
    coolest = one_a_cycle(200, 1000, dict.fromkeys(range(1, 11), 20))
    sets = [
        replace(coolest, withdrawal_reason="Nicked"),
        one_a_cycle(220, 300),
        one_a_cycle(240, 90),
    ]
    evaluation = evaluate_wire(sets)
    found = deviation(evaluation, "failures_withdrawn")
    assert evaluation.ti == ti_of({200: 17_500, 220: 3750, 240: 1125})
    assert found.ti_without == ti_of({200: 12_500, 220: 3750, 240: 1125})
    assert (found.reason, found.status_without, evaluation.status) == ("Nicked", "valid", "valid")


def test_a_survivor_dropped_early_hides_neither_itself_nor_the_withdrawn_failures():
    cycles = [
        replace(x, failed=tuple(p for p in x.failed if p != 21))
        for x in one_a_cycle(1e2, 1e3).cycles
    ]
    coolest = AgedSet.from_cycles(
        temperature_c=200, specimens=21, cycles=cycles, withdrawn_after={1: 20, 21: 2}
    )
    evaluation = evaluate_wire([coolest, one_a_cycle(220, 300), one_a_cycle(240, 90)])
    # Of 20 pairs, numbers 10 and 11 give the median.
    without_failure = ti_of({200: 12_000, 220: 3750, 240: 1125})
    assert deviation(evaluation, "failures_withdrawn").ti_without == without_failure
    dropped = deviation(evaluation, "survivors_withdrawn")
    assert (dropped.ti_without, dropped.status_without) == (None, None)


@pytest.mark.parametrize("after_cycle", [0, 10])
def test_a_survivor_whose_withdrawal_cannot_matter_is_none(after_cycle):
    cycles = proof_tested(200, 1176, specimens=13).cycles
    coolest = AgedSet.from_cycles(
        temperature_c=200, specimens=13, cycles=cycles, withdrawn_after={13: after_cycle}
    )
    evaluation = evaluate_wire([coolest, *valid_sets()[1:]])
    assert (evaluation.status, evaluation.deviations) == ("valid", ())


def test_a_withdrawn_time_of_a_life_table():
    lives = [Life(hours=h) for h in range(9000, 15_500, 500)]
    coolest = AgedSet(temperature_c=200, lives=(*(x.withdraw() for x in lives[:2]), *lives[2:]))
    evaluation = evaluate_wire([coolest, lasting(220, 3000), lasting(240, 900)])
    assert evaluation.ti == ti_of({200: 12_500, 220: 3000, 240: 900})
    found = deviation(evaluation, "failures_withdrawn")
    assert found.ti_without == ti_of({200: 12_000, 220: 3000, 240: 900})


def test_excluding_a_set_with_no_cooler_one_added():
    times_h = {200: 6400, 220: 2000, 240: 640, 260: 2500}
    sets = [lasting(c, h) for c, h in times_h.items()]
    evaluation = evaluate_wire([*sets[:3], replace(sets[3], exclusion_reason="Odd")])
    found = deviation(evaluation, "set_excluded")
    assert (evaluation.status, found.status_without, found.reason) == ("valid", "not_valid", "Odd")
    assert found.ti_without == ti_of(times_h)


@pytest.mark.parametrize("typed_one_by_one", [False, True])
def test_the_exclusion_that_clause_8_3_allows_is_none(typed_one_by_one):
    bent = [lasting(200, 6400), lasting(220, 5700)]
    sets = [
        replace(lasting(190, 15_000), added_later=True),
        *(replace(each, added_later=typed_one_by_one) for each in bent),
        replace(lasting(240, 450), exclusion_reason="Clause 8.3"),
    ]
    assert evaluate_wire(sets).deviations == ()


def test_reading_a_wire_at_10_000_h_excuses_no_extrapolation():
    evaluation = evaluate_wire(on_line(172, [200, 220, 240]), index_h=10_000)
    assert 200 - evaluation.ti < 25
    assert (evaluation.status, "extrapolation_above_25" in codes(evaluation)) == ("not_valid", True)
    found = deviation(evaluation, "index_time")
    assert (found.ti_without, found.status_without) == (pytest.approx(172), "not_valid")


def test_a_material_may_be_read_at_another_time():
    found = evaluate_material(on_line(185, [200, 220, 240, 260]), index_h=10_000)
    assert found.deviations == ()


def read_at(off_k):
    cycles_h = {200: 1176, 220: 336, 240: 96}
    return [proof_tested(c, h, oven_temperature_c=c + off_k) for c, h in cycles_h.items()]


def test_ovens_measured_12_k_low():
    evaluation = evaluate_wire(read_at(-12))
    assert evaluation.ti == pytest.approx(VALID_TI, abs=1e-3)
    found = deviation(evaluation, "oven_off_set_point")
    assert found.ti_without == ti_of({188: 11_172, 208: 3192, 228: 912})
    assert evaluate_wire(read_at(-2)).deviations == ()


def test_a_graphical_index_needs_four_temperatures_and_the_measured_ones():
    evaluation = evaluate_material(read_at(-1))
    assert (evaluation.status, evaluation.statistics.verdict) == ("valid", "unconfirmed")
    assert deviation(evaluation, "graphical_from_few_temperatures").ti_without is None
    found = deviation(evaluation, "oven_off_set_point")
    assert found.ti_without == ti_of({199: 11_172, 219: 3192, 239: 912})
    assert evaluate_material([*read_at(0), proof_tested(260, 28)]).deviations == ()


def falling(temperature_c, life_h, shares, **values):
    """Five specimens, whose mean value is 50 after `life_h`."""
    readings = (
        Reading(time_h=life_h * share, value=50 - 20 * np.log(share) + off, position=position)
        for share in shares
        for position, off in enumerate((-2, -1, 0, 1, 2), start=1)
    )
    return MeasuredSet(temperature_c=temperature_c, readings=tuple(readings), **values)


LIVES_H = {200: 8000, 220: 2400, 240: 800, 260: 280}


@pytest.mark.parametrize(("shares", "weak"), [((0.5, 1.2, 1.5), True), ((0.5, 0.8, 1.5), False)])
def test_a_destructive_set_needs_two_groups_before_its_end_point(shares, weak):
    sets = [falling(c, h, shares) for c, h in LIVES_H.items()]
    evaluation = evaluate_destructive(sets, end_point="50", unaged=[100])
    code = "too_few_groups_before_end_point"
    assert (code in codes(evaluation), code in {x.code for x in evaluation.deviations}) == (
        weak,
        weak,
    )


def test_ageing_times_chosen_by_hand():
    sets = [falling(c, h, (0.3, 0.5, 0.8, 1.5)) for c, h in LIVES_H.items()]
    sets[0] = replace(sets[0], chosen_times_h=(2400, 12_000))
    found = deviation(evaluate_destructive(sets, end_point="50", unaged=[100]), "times_chosen")
    assert found.ti_without == ti_of(LIVES_H)


def test_withdrawn_readings():
    sets = [falling(c, h, [n / 9.5 for n in range(1, 12)]) for c, h in LIVES_H.items()]
    whole = evaluate_non_destructive(sets, end_point="50", unaged=[100])
    sets[0] = replace(sets[0], withdrawn=frozenset({1}))
    found = evaluate_non_destructive(sets, end_point="50", unaged=[100])
    assert found.ti > whole.ti == deviation(found, "failures_withdrawn").ti_without


def test_a_voltage_study_gives_its_coefficient_without_the_decision():
    levels = line(10)
    odd = replace(levels[0], voltage=levels[0].voltage * 0.9, exclusion_reason="Odd")
    found = deviation(evaluate_voltage([odd, *levels]), "set_excluded")
    voltages = [odd.voltage, *(each.voltage for each in levels)]
    medians = [np.median([x.hours for x in each.lives]) for each in (odd, *levels)]
    k = -np.polyfit(np.log(voltages), np.log(medians), 1)[0]
    assert (found.ti_without, found.result_without) == (None, f"k = {k:.1f}, valid")


def test_a_comparison_carries_its_studies_deviations():
    sets = [timed(c, *[h * x / 10 for x in range(5, 16)]) for c, h in LIVES_H.items()]
    odd = replace(timed(190, *[900 * x for x in range(5, 16)]), exclusion_reason="Odd")
    clean, decided = evaluate_material(sets), evaluate_material([odd, *sets])
    with_it = evaluate_material([replace(odd, exclusion_reason=""), *sets])
    for pair, sign in (((decided, clean), 1), ((clean, decided), -1)):
        found = deviation(relative_index(*pair, reference_ti=180), "set_excluded")
        assert found.ti_without == pytest.approx(180 + sign * (with_it.ti - clean.ti))

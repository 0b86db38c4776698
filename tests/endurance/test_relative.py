import pytest

from endurance import evaluate_material, relative_index
from tests.endurance.sets import codes, lasting, timed, unfailed


def material(ti, slope, temperatures=(180, 200, 220), more=()):
    lives = {c: 20_000 * 10 ** (slope / (c + 273) - slope / (ti + 273)) for c in temperatures}
    return evaluate_material([*(lasting(c, h) for c, h in lives.items()), *more])


def test_both_forms_of_the_rti():
    found = relative_index(material(160, 6000), material(148, 5000), reference_ti=155)
    assert (found.rti, found.statement) == (pytest.approx(155 + 160 - 148), "RTI = 167, HIC = 10")
    shift = 5000 * (1 / 428 - 1 / 421)
    assert found.correlation_time_h == pytest.approx(20_000 * 10**shift)
    assert found.rte == pytest.approx(1 / (1 / 433 + shift / 6000) - 273)


def test_2000_hours_are_only_advised_and_25_k_may_be_exceeded():
    reference = material(148, 5000)
    assert {"lowest_life_not_above_5000_h", "extrapolation_above_25"} <= codes(reference)
    assert relative_index(material(160, 6000), reference, reference_ti=155).status == "valid"
    short = relative_index(material(135, 5000), reference, reference_ti=155)
    assert (short.status, "lowest_life_not_above_2000_h" in codes(short)) == ("valid", True)


def test_other_errors_and_unfinished_sets_carry_over():
    reference = material(160, 6000)
    few = relative_index(material(160, 6000, (180, 200)), reference, reference_ti=155)
    assert (few.status, codes(few)) == ("not_valid", {"study_has_error", "temperatures_differ"})
    running = material(160, 6000, more=[unfailed(170, 1176, 1)])
    assert relative_index(running, reference, reference_ti=155).status == "incomplete"


def test_without_a_line_there_is_a_reason():
    found = relative_index(material(160, 6000), material(160, 6000, [180]), reference_ti=155)
    assert (found.rti, "The reference has no Arrhenius line" in found.reason) == (None, True)


def test_a_doubtful_reference_and_a_bent_line_are_warned_of():
    lives = {170: 7000, 190: 5000, 210: 500}
    bent = evaluate_material(timed(c, *(h + 10 * n for n in range(11))) for c, h in lives.items())
    found = relative_index(bent, material(150, 5000, lives), reference_ti=255)
    assert codes(found) == {"reference_far_from_its_ti", "line_not_straight"}

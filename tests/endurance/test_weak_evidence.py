"""Data that cannot check an assumption does not confirm it. The files are made up."""

from dataclasses import replace
from pathlib import Path

import pytest

from endurance import (
    Level,
    Life,
    OriginalLine,
    evaluate_non_destructive,
    evaluate_single_point,
    evaluate_steps,
    evaluate_voltage,
    evaluate_wire,
    read_file,
    read_sets,
    voltage_life,
)
from tests.endurance.sets import codes, timed
from tests.endurance.test_deviations import LIVES_H, deviation, falling

FILES = Path(__file__).parents[1] / "files"


@pytest.mark.parametrize("k", [5, 10, 20])
def test_groups_on_one_schedule_cannot_check_k(k):
    found = evaluate_steps(read_file(FILES / "rising-same-schedule.csv").groups, exponent=k)
    assert (found.status, found.power_law.k) == ("not_valid", None)
    assert "exponent_unchecked" in codes(found)
    assert voltage_life(found, voltage=10).law.life_h is None


def test_a_life_ratio_of_4_does_not_show_a_frequency_ratio_of_20():
    found = evaluate_voltage(read_file(FILES / "frequency-4x-for-20x.csv").levels)
    (check,) = found.equivalences
    assert (check.evidence, check.holds) == ("not_shown", None)
    assert "frequency_equivalence_not_shown" in codes(found)
    # The medians at 50 Hz are 1000, 160 and 9 h at 10, 12 and 16 kV.
    assert deviation(found, "frequencies_mixed").result_without == "k = 10.0, valid"


def level(voltage, life_h, hertz=50, spread=(0.8, 0.9, 1, 1.1, 1.25)):
    lives = tuple(Life(hours=life_h * each) for each in spread)
    return Level(voltage=voltage, frequency_hz=hertz, lives=lives)


@pytest.mark.parametrize(
    ("ratio", "evidence", "status"), [(20, "shown", "valid"), (4, "refuted", "not_valid")]
)
def test_close_lives_show_or_refute_it(ratio, evidence, status):
    levels = [level(10, 1000), level(12, 160), level(16, 9), level(10, 1000 / ratio, 1000)]
    found = evaluate_voltage(levels)
    assert (found.equivalences[0].evidence, found.status, found.deviations) == (
        evidence,
        status,
        (),
    )


def test_one_specimen_a_level_is_not_valid_but_one_thin_level_is_a_warning():
    lives_h = {10: 1000, 12: 160, 16: 9}
    lone = evaluate_voltage([level(v, h, spread=[1]) for v, h in lives_h.items()])
    assert (lone.status, "too_few_specimens" in codes(lone)) == ("not_valid", True)
    thin = evaluate_voltage([*(level(v, h) for v, h in lives_h.items()), level(20, 1, spread=[1])])
    assert (thin.status, codes(thin)) == ("valid", {"small_level"})


def single_point(temperature_c, life_h, objects):
    sets = [
        replace(timed(temperature_c, *[life_h] * objects), label=role)
        for role in ("reference", "candidate")
    ]
    return evaluate_single_point(sets, OriginalLine(slope_k=12_000, index_c=155))


# The line gives 20 000 h * exp(12 000/T - 12 000/428.15): 1391 h at 200 °C, 823 h at 210 °C and
# 188 h at 240 °C.
@pytest.mark.parametrize(
    ("test", "accepted", "errors", "deviations"),
    [
        ((200, 1400, 3), True, set(), 0),
        ((210, 800, 3), True, set(), 1),
        ((240, 193, 1), None, {"test_too_short", "too_few_specimens"}, 1),
        ((200, 193, 11), None, {"test_too_short"}, 1),
        ((200, 1400, 2), None, {"too_few_specimens"}, 0),
    ],
)
def test_procedure_c_needs_its_life_and_its_objects(test, accepted, errors, deviations):
    found = single_point(*test)
    assert {each.code for each in found.findings if each.severity == "error"} == errors
    assert (found.accepted, len(found.deviations)) == (accepted, deviations)


@pytest.mark.parametrize(
    ("shares", "too_few"),
    [((0.1, 0.2, 0.4, 0.8, 1.6), False), ((0.3, 0.6, 0.9, 1.2, 1.5), True), ((2, 4, 8), True)],
)
def test_reading_times_may_be_geometric(shares, too_few):
    sets = [falling(c, h, shares) for c, h in LIVES_H.items()]
    found = evaluate_non_destructive(sets, end_point="50", unaged=[100])
    assert ("cycles_below_9" in codes(found)) is too_few


def test_scatter_about_medians_that_lie_on_a_line_is_no_lack_of_linearity():
    found = evaluate_wire(read_sets(FILES / "wire-straight-scatter.csv"), regression="specimens")
    assert (found.status, found.r) == ("valid", pytest.approx(1, abs=1e-5))

"""Each finding carries the figures of its message. The expected ones follow from the input."""

import ast
import math
from dataclasses import replace
from pathlib import Path

import pytest
from pytest import approx  # noqa: PT013

import endurance
from endurance import (
    AgedSet,
    Cycle,
    Finding,
    OriginalLine,
    SteppedGroup,
    compare_voltage,
    evaluate_destructive,
    evaluate_material,
    evaluate_non_destructive,
    evaluate_single_point,
    evaluate_steps,
    evaluate_voltage,
    evaluate_wire,
    relative_index,
)
from endurance.documents import as_document, from_document
from tests.endurance import test_materials, test_relative, test_steps, test_voltage
from tests.endurance.sets import finding, lasting, proof_tested, timed, unfailed, valid_sets
from tests.endurance.test_forecast import sets_after, warnings
from tests.endurance.test_voltage import SPREAD, level, line
from tests.endurance.test_wire_rules import on_line

measured = test_materials.measured
WIRE_CYCLES = {"estimator": "median", "min_cycles": 8, "max_cycles": 20}
KV = {"unit": "kV"}


def parameters(evaluation, code):
    found = finding(evaluation, code)
    assert from_document(Finding, as_document(found)) == found
    return found.parameters


@pytest.mark.parametrize(
    ("sets", "code", "expected"),
    [
        (
            [proof_tested(240, 100, 6)],
            "cycles_below_8",
            {"cycles": 6, "finished": True, "advised_cycle_h": 55, **WIRE_CYCLES},
        ),
        (
            [unfailed(240, 100, 21)],
            "cycles_above_20",
            {"cycles": 22, "finished": False, "advised_cycle_h": 210, **WIRE_CYCLES},
        ),
        ([proof_tested(240, 100, 1)], "first_cycle_failure", {"specimens": 6}),
        ([lasting(240, 99)], "life_below_100_h", {"life_h": 99, "limit_h": 100}),
        (
            [timed(240, 1, 2)],
            "too_few_specimens",
            {"specimens": 2, "withdrawn": 0, "min_specimens": 11},
        ),
        ([lasting(240, 99)], "too_few_temperatures", {"temperatures": 1, "min_temperatures": 3}),
        (
            [lasting(240, 900)],
            "lowest_life_not_above_5000_h",
            {"life_h": 900, "limit_h": 5000, "advised_c": 230},
        ),
        (
            on_line(150, [200, 220, 240]),
            "extrapolation_above_25",
            {"extrapolation_k": approx(50), "limit_k": 25, "advised_c": 165},
        ),
        (
            [lasting(200, 900), lasting(230, 300)],
            "temperature_step_above_20",
            {"cooler_c": 200, "hotter_c": 230, "step_k": 30, "limit_k": 20, "advised_c": 215},
        ),
        (
            # The times of the validation case wire-curved.
            [lasting(200, 6384), lasting(220, 5712), lasting(240, 456)],
            "non_linear",
            {"r": approx(0.87286727), "min_r": 0.95, "advised_c": 190},
        ),
        (
            [proof_tested(220, 96, 3, oven_temperature_c=216.5)],
            "oven_out_of_tolerance",
            {"deviation_k": 3.5, "limit_k": 2, "cycle_numbers": [1, 2]},
        ),
        (
            [proof_tested(220, 96, 3, room_temperature_c=31)],
            "room_temperature",
            {"cycle_numbers": [1, 2], "min_c": 20, "max_c": 30},
        ),
    ],
)
def test_wire(sets, code, expected):
    assert parameters(evaluate_wire(sets), code) == expected


def test_wire_options():
    below = evaluate_wire(on_line(175, [200, 220, 240]), thermal_class=180)
    expected = {"ti": approx(175), "thermal_class": 180, "finished": True}
    assert parameters(below, "below_class") == expected
    on_specimens = evaluate_wire(valid_sets(), regression="specimens")
    assert parameters(on_specimens, "survivors_left_out") == {"survivors": 3 * 5}


def test_proof_tests():
    cycles = [Cycle(hours=h) for h in (100, 100, 100, 100, 200, 100)]
    changed = AgedSet.from_cycles(temperature_c=230, specimens=11, cycles=cycles)
    evaluation = evaluate_material([lasting(200, 9000), proof_tested(220, 100, 8), changed])
    steps = {"steps_k": [20, 10], "usual_step_k": 20, "min_step_k": 10}
    assert parameters(evaluation, "temperature_steps") == steps
    late = {"cycle_numbers": [5], "cycle_h": 100, "last_changed_cycle": 4}
    assert parameters(evaluation, "cycle_changed_late") == late
    few = parameters(evaluation, "cycles_below_9")
    assert (few["cycles"], few["min_cycles"], few["max_cycles"]) == (8, 9, None)


def test_readings():
    past = evaluate_non_destructive([measured({0: [100, 10, 100]})], end_point="50")
    assert parameters(past, "past_end_point_at_start") == {"positions": [2]}
    falling = measured({100: [70], 200: [60], 400: [50]}, chosen_times_h=(100, 200, 400))
    evaluation = evaluate_destructive([falling], end_point="48", unaged=[100])
    times = {"times_h": [100, 200, 400]}
    assert parameters(evaluation, "times_chosen") == times
    assert parameters(evaluation, "end_point_extrapolated") == times
    assert parameters(evaluation, "small_group") == {**times, "usual_group_size": 5}


@pytest.mark.parametrize(
    ("values_at", "options", "expected"),
    [
        (
            {100: [20], 200: [15], 400: [10]},
            {},
            {
                "cause": "extrapolation",
                "times_h": [100, 200, 400],
                "first_mean": 20,
                "last_mean": 10,
                "end_point_value": 50,
            },
        ),
        ({100: [40], 200: [50], 400: [60]}, {}, {"cause": "no_trend", "times_h": [100, 200, 400]}),
        ({100: [40]}, {}, {"cause": "too_few_times", "times_h": [100], "min_times": 3}),
        (
            {100: [40]},
            {"curve": "polynomial"},
            {"cause": "too_few_times", "times_h": [100], "min_times": 2},
        ),
        (
            {100: [60], 200: [40]},
            {"curve": "polynomial", "unaged": []},
            {"cause": "no_initial_value"},
        ),
    ],
)
def test_why_a_curve_gives_no_time(values_at, options, expected):
    options = {"end_point": "50", "unaged": [100], **options}
    evaluation = evaluate_destructive([measured(values_at)], **options)
    assert parameters(evaluation, "no_time_to_end_point") == expected


def test_relative_index():
    candidate = test_relative.material(135, 5000, (180, 200))
    found = relative_index(candidate, test_relative.material(160, 6000), reference_ti=180)
    far = {"reference_ti": 180, "measured_ti": approx(160)}
    assert parameters(found, "reference_far_from_its_ti") == far
    temperatures = {"candidate_c": [180, 200], "reference_c": [180, 200, 220]}
    assert parameters(found, "temperatures_differ") == temperatures
    assert parameters(found, "lowest_life_not_above_2000_h") == {
        "role": "candidate",
        "life_h": approx(20_000 * 10 ** (5000 / 453 - 5000 / 408)),
        "limit_h": 2000,
    }
    assert parameters(found, "study_has_error") == {
        "role": "candidate",
        "source_code": "too_few_temperatures",
        "temperatures": 2,
        "min_temperatures": 3,
    }
    unlike = relative_index(candidate, evaluate_wire(valid_sets()), reference_ti=180)
    assert parameters(unlike, "end_points_differ") == {
        "candidate_kind": "proof",
        "reference_kind": "wire",
        "candidate_end_point": None,
        "reference_end_point": None,
    }


def test_single_point():
    sets = [
        replace(proof_tested(200, 100, 3), label="reference"),
        replace(proof_tested(205, 120, 2), label="candidate"),
    ]
    found = evaluate_single_point(sets, OriginalLine(slope_k=5000, index_c=155))
    expected_h = approx(20_000 * math.exp(5000 / 473.15 - 5000 / 428.15))
    assert {each.code: each.parameters for each in found.findings} == {
        "not_aged_concurrently": {"reference_c": 200, "candidate_c": 205},
        "cycles_differ": {"cycle_numbers": [1, 2]},
        "test_life_outside_1000_2000_h": {
            "ageing_temperature_c": 200,
            "expected_h": expected_h,
            "min_h": 1000,
            "max_h": 2000,
        },
        "reference_far_from_its_line": {"life_h": 250, "expected_h": expected_h},
        "test_too_short": {"life_h": 250, "limit_h": 500},
        "failed_in_first_cycles": {"min_cycles": 4},
        "slope_unusual": {"slope_k": 5000, "halving_k": approx(math.log(2) * 428.15**2 / 5000)},
    }


def test_two_sets_in_one_faulty_oven_give_one_finding():
    sets = [
        replace(proof_tested(200, 150, oven_temperature_c=oven_c), label=role)
        for role, oven_c in {"reference": 203.001, "candidate": 203.002}.items()
    ]
    found = evaluate_single_point(sets, OriginalLine(slope_k=12_000, index_c=155))
    assert parameters(found, "oven_out_of_tolerance")["deviation_k"] == 3


@pytest.mark.parametrize(
    ("levels", "options", "code", "expected"),
    [
        (line(voltages=[10]), {}, "too_few_levels", {"levels": 1, "min_levels": 3}),
        (line(k=5), {}, "life_range_far_from_1000", {"life_ratio": approx(2**5)}),
        (
            line(),
            {"intended_life_h": 90_000},
            "lowest_level_too_short",
            {"voltage": 10, "life_h": 4000, "intended_life_h": 90_000, **KV},
        ),
        (line(voltages=(10, 14, 20)), {"law": "threshold"}, "law_not_fitted", {"law": "threshold"}),
        (
            test_voltage.measured(9.7),
            {},
            "voltage_off",
            {"wanted_voltage": 10, "measured_voltage": 9.7, "deviation_percent": approx(3), **KV},
        ),
        (
            [level(10, 900, temperature_c=23), level(12, 90, temperature_c=90)],
            {},
            "test_temperatures_differ",
            {"temperatures_c": [23, 90]},
        ),
        (
            line(frequency_hz=2000),
            {},
            "frequency_above_1000_hz",
            {"frequencies_hz": [2000], "limit_hz": 1000},
        ),
        (
            line(frequency_hz=400),
            {"service_frequency_hz": 50},
            "frequency_unchecked",
            {"frequencies_hz": [400], "reference_hz": 50},
        ),
        (
            [level(10, 900, frequency_hz=50), level(12, 90)],
            {},
            "frequency_missing",
            {"voltages": [12], "frequencies_hz": [50], **KV},
        ),
        (
            [level(10, 900, frequency_hz=50), level(10, 300, frequency_hz=500)],
            {},
            "frequencies_not_equivalent",
            {
                "voltage": 10,
                "lower_hz": 50,
                "higher_hz": 500,
                "life_ratio": approx(3),
                "expected_ratio": 10,
                **KV,
            },
        ),
        (
            [*line()[:3], level(20, 0.5)],
            {},
            "slope_changes",
            {"p_value": approx(0, abs=0.01), "voltage": 20, "k": approx(10), **KV},
        ),
        (
            [level(10, 900), level(20, 9, [each**6 for each in SPREAD])],
            {},
            "scatter_changes",
            {"scatter_ratio": approx(6), "widest_voltage": 20, "narrowest_voltage": 10, **KV},
        ),
        (
            [level(10, 900, location="slot"), level(20, 9, location="end")],
            {},
            "failure_location_changes",
            {"voltages": [10, 20], **KV},
        ),
    ],
)
def test_voltage(levels, options, code, expected):
    assert parameters(evaluate_voltage(levels, **options), code) == expected


def test_rising_steps():
    wrong = evaluate_steps(test_steps.groups(8), exponent=10)
    assert parameters(wrong, "steps_off_the_line") == {"k": 10, "suggested_k": approx(8)}
    times_h = enumerate((90, 92, 94, 950, 96, 98, 100), start=1)
    lives = tuple(test_steps.stepped((12, h), position=position) for position, h in times_h)
    slipped = evaluate_steps([SteppedGroup(lives=lives)], exponent=10)
    assert parameters(slipped, "group_has_outlier") == {"voltage": 12, "position": 4, **KV}


def test_voltage_comparison():
    found = compare_voltage(
        evaluate_voltage(line(k=8, temperature_c=23), unit="kV/mm"),
        evaluate_voltage(line(temperature_c=90)),
    )
    assert {each.code: each.parameters for each in found.findings} == {
        "not_comparable": {"condition": "unit", "candidate_unit": "kV/mm", "reference_unit": "kV"},
        "conditions_differ": {"condition": "temperature", "temperatures_c": [23, 90]},
        "lines_not_parallel": {
            "candidate_k": approx(8),
            "reference_k": approx(10),
            "p_value": approx(0, abs=0.05),
        },
    }


def test_early_warnings():
    def true_life_h(temperature_c):
        return 20_000 * math.exp(13_500 * (1 / (temperature_c + 273.15) - 1 / (193 + 273.15)))

    found = warnings(sets_after(1500, {225: 288, 245: 96, 265: 36}))
    short = found["heading_below_5000_h", 225].parameters
    assert (short["life_h"], short["limit_h"]) == (approx(true_life_h(225), rel=0.15), 5000)
    assert short["advised_cycle_h"] == approx(true_life_h(short["advised_c"]) / 10, rel=0.2)
    found = warnings(sets_after(1e5, {235: 168, 255: 48}) + sets_after(1500, {230: 240}))
    far = found["heading_for_extrapolation", 230].parameters
    assert (far["extrapolation_k"], far["limit_k"]) == (approx(230 - 193, abs=5), 25)
    found = warnings(sets_after(1e5, {240: 96, 260: 48}) + sets_after(10, {310: 5}))
    expected = {"life_h": approx(true_life_h(310), rel=0.25), "limit_h": 100}
    expected["probability"] = approx(1, abs=0.2)
    assert found["heading_below_100_h", 310].parameters == expected


def test_only_findings_without_figures_of_their_own_lack_parameters():
    lacking = {
        ast.unparse(node.func.value)
        for path in Path(endurance.__file__).parent.rglob("*.py")
        for node in ast.walk(ast.parse(path.read_text(encoding="utf-8")))
        if isinstance(node, ast.Call)
        and getattr(node.func, "attr", "") == "finding"
        and "parameters" not in [keyword.arg for keyword in node.keywords]
    }
    assert lacking == {"EXCLUDED", "NO_TREND", "SINGLE_SPECIMEN"}


def test_a_finding_is_hashable_and_reads_without_parameters():
    found = finding(evaluate_wire([lasting(240, 99)]), "life_below_100_h")
    stored = as_document(found)
    del stored["parameters"]
    assert from_document(Finding, stored).parameters == {}
    assert found in {found}

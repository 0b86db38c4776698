"""A standard is data. The profiles here are made up, and follow no real text."""

import json
from dataclasses import replace

import pytest

from endurance import (
    DataError,
    evaluate_material,
    evaluate_wire,
    make_profile,
    plan_cooler_set,
    plan_wire,
    proof_voltage_v,
    propose_cycle,
    read_profile,
    twist,
)
from endurance.profiles.documents import differences, profile_document, profile_values
from endurance.profiles.editions import EDITIONS, WIRE_1987
from labapp.cli import main
from presentation.presenters import present
from tests.endurance.sets import codes, finding, lasting, proof_tested, valid_sets
from tests.endurance.test_forecast import sets_after


def own(based_on="IEC 172:1987", **values):
    return make_profile({"name": "Own", "based_on": based_on, **values})


def test_ten_specimens_are_enough_if_the_profile_says_so():
    sets = [proof_tested(c, h, specimens=10) for c, h in ((200, 1176), (220, 336), (240, 96))]
    assert evaluate_wire(sets).status == "not_valid"
    found = evaluate_wire(sets, profile=own(min_specimens=10))
    assert (found.status, found.findings, found.deviations) == ("valid", (), ())
    assert found.profile == {"name": "Own", "based_on": "IEC 172:1987", "min_specimens": 10}


@pytest.mark.parametrize(
    ("values", "code", "words"),
    [
        ({"min_specimens": 12}, "too_few_specimens", "at least 12"),
        ({"min_cycles": 11}, "cycles_below_8", "Fewer than 11 cycles"),
        ({"max_cycles": 9}, "cycles_above_20", "More than 9 cycles"),
        ({"min_life_h": 1000}, "life_below_100_h", "Life below 1000 h"),
        ({"lowest_life_over_h": 12_000}, "lowest_life_not_above_5000_h", "above 12\xa0000 h"),
        ({"max_extrapolation_k": 8}, "extrapolation_above_25", "over 8 °C"),
        ({"min_temperatures": 4}, "too_few_temperatures", "at least 4"),
        ({"max_step_k": 15}, "temperature_step_above_20", "Step over 15 °C"),
        ({"min_correlation": 0.9999}, "non_linear", "at least 0.9999"),
        ({"oven_tolerance_k": 0.5}, "oven_out_of_tolerance", "0.5 °C is allowed"),
        ({"room_min_c": 23}, "room_temperature", "23 to 30"),
        ({"room_max_c": 21}, "room_temperature", "20 to 21"),
    ],
)
def test_each_limit_is_the_profiles(values, code, words):
    readings = {"room_temperature_c": 22, "oven_temperature_c": 201}
    sets = [proof_tested(200, 1176, **readings), *valid_sets()[1:]]
    assert codes(evaluate_wire(sets)) == set()
    labels = dict.fromkeys(WIRE_1987.clauses, "9.9")
    found = evaluate_wire(sets, profile=own(clauses=labels, **values)).findings
    first = next(each for each in found if each.code == code)
    assert (words in f"{first.title} {first.message}", first.clause) == (True, "9.9")


def test_a_materials_limits_are_its_profiles_too():
    profile = own("IEC 216-1:1987", min_cycles=11, graphical_temperatures=3)
    assert "cycles_below_9" in codes(evaluate_material(valid_sets(), profile=profile))
    assert evaluate_material(valid_sets(), profile=replace(profile, min_cycles=9)).deviations == ()
    with pytest.raises(DataError, match="for materials, and not for wire"):
        evaluate_wire(valid_sets(), profile=profile)


def test_the_index_time_is_the_profiles():
    found = evaluate_wire(valid_sets(), profile=own(index_h=10_000))
    assert (found.index_h, found.deviations) == (10_000, ())


def test_the_tables_are_the_profiles():
    profile = own(
        twist_table=[{"over_mm": 0.05, "up_to_mm": 0.1, "force_n": 0.4, "twists": 40}],
        voltage_table=[{"over_mm": 0, "up_to_mm": 0.05, "voltage_v": 250}],
        cycle_table=[{"ti_from": 140, "ti_to": 149, "coolest_c": 160, "days": [42, 21]}],
    )
    assert (twist(0.1, profile).twists, twist(1, profile)) == (40, None)
    assert (proof_voltage_v(0.05, profile), proof_voltage_v(0.051, profile)) == (250, None)
    assert vars(propose_cycle(145, 170, profile)) == {"cycle_h": 504, "from_table": True}
    assert proof_voltage_v(0.01, EDITIONS["IEC 172:1981"]) is None


@pytest.mark.parametrize(
    "values",
    [
        {"min_specimens": 25, "min_temperatures": 5, "max_step_k": 10},
        {"min_cycles": 14, "max_cycles": 16},
        {"min_cycles": 4, "max_cycles": 6},
        {"lowest_life_over_h": 10_000, "max_extrapolation_k": 10, "min_life_h": 500},
    ],
)
def test_a_plan_keeps_its_profile_if_the_wire_is_as_expected(values):
    profile = own(**values)
    sets = [
        proof_tested(x.temperature_c, x.cycle_h, x.expected_cycles, specimens=x.specimens)
        for x in plan_wire(185, profile=profile).sets
    ]
    assert codes(evaluate_wire(sets, profile=profile)) == set()


def test_the_cooler_set_the_forecast_and_the_graphs_follow_it():
    profile = own(cooler_step_k=15, min_cycles=17, max_cycles=30, lowest_life_over_h=7000)
    bent = evaluate_wire(
        [lasting(200, 6400), lasting(220, 5700), lasting(240, 450)], profile=profile
    )
    assert finding(bent, "non_linear").parameters["advised_c"] == 185
    assert plan_cooler_set(bent.as_document()).sets[0].temperature_c == 185
    running = sets_after(3500, {200: 1176, 220: 336, 240: 96, 260: 24})
    assert evaluate_wire(running).forecast.warnings == ()
    found = evaluate_wire(running, profile=profile)
    assert "heading_for_few_cycles" in {each.code for each in found.forecast.warnings}
    panels = present(found).panels()
    assert 7000 in [each.y for each in panels["endurance"].chart.levels]
    assert panels["progress"].chart.span == (17, 30, "17 to 30 cycles")


@pytest.mark.parametrize(
    ("values", "words"),
    [
        ({"based_on": "IEC 60172:2020"}, "based_on: Choose one of: IEC 172:1987"),
        ({"name": "iec 172:1987", "min_cycles": 7}, "name: That is the name of a built-in"),
        ({"min_specimen": 10}, "min_specimen: IEC 172:1987 has no such value"),
        ({"group_size": 3}, "has no such value"),
        ({"min_specimens": 10.5}, "not a whole number"),
        ({"min_specimens": "ten"}, "'ten' is not a number"),
        ({"min_specimens": None}, "is not a number"),
        ({"min_life_h": float("nan")}, "must lie between"),
        ({"min_correlation": 95}, "must lie between 0.5 and 0.9999"),
        ({"min_cycles": 21}, "min_cycles: “Fewest cycles to failure” cannot be more than"),
        ({"shapes": ["oval"]}, "List one or more of: round"),
        ({"clauses": {"colour": "1"}}, "Give labels under these keys"),
        ({"voltage_table": [{"up_to_mm": 1}]}, "Row 1: Give over_mm, up_to_mm, voltage_v"),
        ({"voltage_table": [{"over_mm": 0, "up_to_mm": 1, "voltage_v": 500}] * 2}, "Row 2 must"),
    ],
)
def test_a_wrong_value_is_named(values, words):
    with pytest.raises(DataError, match=words):
        own(**values)


@pytest.mark.parametrize("name", EDITIONS)
def test_a_copy_with_every_value_typed_again_has_no_differences(name):
    profile = own(name, **profile_values(EDITIONS[name]))
    assert (differences(profile), make_profile(profile_document(profile))) == ({}, profile)


def test_the_command_takes_a_profile(tmp_path, capsys):
    data, profile = tmp_path / "ten.csv", tmp_path / "own.json"
    rows = "".join(f"{c},{h}\n" for c, h in ((200, 9000), (220, 2700), (240, 900))) * 10
    data.write_text(f"temperature_c,time_h\n{rows}")
    profile.write_text(json.dumps(profile_document(own(min_specimens=10))))
    assert main(["evaluate", str(data), "--profile", str(profile)]) == 0
    printed = " ".join(capsys.readouterr().out.split())
    assert printed.startswith("VALID")
    assert "Own. Its limits, tables and clause numbers are the laboratory's own entries" in printed
    assert main(["evaluate", str(data), "--profile", str(data)]) == 2
    assert "not JSON" in capsys.readouterr().err
    assert read_profile("IEC 172:1981").is_built_in

from dataclasses import replace

import pytest

from endurance import Status, evaluate_wire
from tests.endurance.sets import codes, finding, lasting, proof_tested, unfailed, valid_sets


def test_a_study_that_keeps_every_rule_has_no_findings():
    evaluation = evaluate_wire(valid_sets(), thermal_class=180)
    assert (evaluation.status, evaluation.findings) == (Status.VALID, ())


@pytest.mark.parametrize(
    ("code", "kept", "broken"),
    [
        ("cycles_below_8", [proof_tested(220, 96, 8)], [proof_tested(220, 96, 7)]),
        ("cycles_above_20", [proof_tested(220, 96, 20)], [proof_tested(220, 96, 21)]),
        ("cycles_above_20", [unfailed(220, 96, 19)], [unfailed(220, 96, 20)]),
        ("life_below_100_h", [lasting(220, 100)], [lasting(220, 99.99)]),
        ("lowest_life_not_above_5000_h", [lasting(220, 5000.1)], [lasting(220, 5000)]),
        ("too_few_specimens", [proof_tested(220, 96)], [proof_tested(220, 96, specimens=10)]),
        ("too_few_temperatures", valid_sets(), [*valid_sets()[:2], proof_tested(220, 300)]),
        ("first_cycle_failure", [proof_tested(220, 96, 2)], [proof_tested(220, 96, 1)]),
        (
            "temperature_step_above_20",
            [lasting(200.1, 900), lasting(220.1, 300)],
            [lasting(200, 900), lasting(220.1, 300)],
        ),
        (
            "oven_out_of_tolerance",
            [proof_tested(220, 96, oven_temperature_c=218)],
            [proof_tested(220, 96, oven_temperature_c=222.1)],
        ),
        (
            "room_temperature",
            [proof_tested(220, 96, room_temperature_c=30)],
            [proof_tested(220, 96, room_temperature_c=19.9)],
        ),
        (
            "no_ageing_trend",
            [lasting(200, 900), lasting(220, 300)],
            [lasting(200, 900), lasting(220, 900)],
        ),
    ],
)
def test_each_rule_at_its_limit(code, kept, broken):
    assert code not in codes(evaluate_wire(kept))
    assert code in codes(evaluate_wire(broken))


def on_line(ti, temperatures_c):
    return [
        lasting(c, 20_000 * 10 ** (5000 / (c + 273) - 5000 / (ti + 273))) for c in temperatures_c
    ]


@pytest.mark.parametrize(("ti", "too_far"), [(175.01, False), (174.99, True)])
def test_extrapolation_of_25_degrees(ti, too_far):
    evaluation = evaluate_wire(on_line(ti, [200, 220, 240]))
    assert evaluation.ti == pytest.approx(ti)
    assert ("extrapolation_above_25" in codes(evaluation)) is too_far


def test_extrapolation_is_not_judged_while_a_set_runs():
    evaluation = evaluate_wire([*on_line(150, [200, 220, 240]), unfailed(190, 1176, 1)])
    assert evaluation.status is Status.INCOMPLETE
    assert "extrapolation_above_25" not in codes(evaluation)


def test_a_ti_that_rounds_up_to_its_class_is_still_below_it():
    evaluation = evaluate_wire(on_line(179.999, [200, 220, 240]), thermal_class=180)
    assert (
        "179.99 is below the batch's thermal class, 180"
        in finding(evaluation, "below_class").message
    )


def test_the_remedy_for_few_cycles_aims_at_ten():
    found = finding(evaluate_wire([proof_tested(240, 100, 6)]), "cycles_below_8")
    assert (found.temperature_c, found.clause) == (240, "6")
    assert found.remedy == "Repeat the set with cycles of about 55 h."


def test_the_remedy_for_a_short_lowest_life_is_cool_enough():
    found = finding(evaluate_wire(on_line(150, [200, 220, 240])), "lowest_life_not_above_5000_h")
    assert found.parameters["advised_c"] == 165


def test_regression_on_specimens_warns_of_the_survivors_it_leaves_out():
    evaluation = evaluate_wire(valid_sets(), regression="specimens")
    assert finding(evaluation, "survivors_left_out").parameters["survivors"] == 15


class TestExclusion:
    bent = [lasting(200, 6400), lasting(220, 5700), lasting(240, 450)]
    cooler = replace(lasting(190, 15_000), added_later=True)

    def deviations(self, sets, drop_c):
        sets = [
            replace(s, exclusion_reason="Why" if s.temperature_c == drop_c else "") for s in sets
        ]
        evaluation = evaluate_wire(sets)
        assert drop_c not in [each.temperature_c for each in evaluation.sets]
        return [each.deviation for each in evaluation.excluded_sets]

    def test_the_hottest_set_of_a_bent_line_may_go_for_a_cooler_one(self):
        assert self.deviations([*self.bent, self.cooler], 240) == [False]

    def test_not_without_the_cooler_one(self):
        assert self.deviations(self.bent, 240) == [True]

    def test_nor_another_set(self):
        assert self.deviations([*self.bent, self.cooler], 220) == [True]

    def test_nor_from_a_straight_line(self):
        assert self.deviations([*valid_sets(), self.cooler], 240) == [True]

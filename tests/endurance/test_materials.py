import math
from dataclasses import replace

import pytest

from endurance import (
    AgedSet,
    Cycle,
    MeasuredSet,
    Reading,
    destructive_specimens,
    evaluate_destructive,
    evaluate_material,
    evaluate_non_destructive,
    read_file,
)
from tests.endurance.sets import codes, finding, lasting, proof_tested
from tests.references import published


def measured(values_at, **options):
    """`values_at` maps hours to the values of specimens 1, 2 and so on."""
    readings = tuple(
        Reading(time_h=time_h, value=value, position=position)
        for time_h, values in values_at.items()
        for position, value in enumerate(values, start=1)
    )
    return MeasuredSet(temperature_c=200, readings=readings, **options)


def lives(evaluation):
    return [failure.time_h for failure in evaluation.sets[0].failures]


class TestRules:
    def test_nine_cycles_are_needed_and_there_is_no_most(self):
        assert "cycles_below_9" in codes(evaluate_material([proof_tested(220, 96, 8)]))
        for cycles in (9, 30):
            found = codes(evaluate_material([proof_tested(220, 96, cycles)]))
            assert not {code for code in found if code.startswith("cycles")}

    @pytest.mark.parametrize(("first_longer", "late"), [(4, False), (5, True)])
    def test_a_length_may_only_change_before_the_fourth_cycle(self, first_longer, late):
        cycles = [Cycle(hours=200 if n >= first_longer else 100) for n in range(1, 8)]
        specimen_set = AgedSet.from_cycles(temperature_c=220, specimens=11, cycles=cycles)
        assert ("cycle_changed_late" in codes(evaluate_material([specimen_set]))) is late

    @pytest.mark.parametrize(
        ("temperatures", "usual"),
        [((200, 210, 220), True), ((200, 220, 230), False), ((200, 205, 210), False)],
    )
    def test_temperature_steps(self, temperatures, usual):
        evaluation = evaluate_material([lasting(c, 1e6 / c) for c in temperatures])
        assert ("temperature_steps" not in codes(evaluation)) is usual

    @pytest.mark.parametrize(("percent", "expected"), [(True, 210), (False, 200)])
    def test_the_count_of_destructive_specimens(self, percent, expected):
        plan = {"group_size": 5, "ageing_times": 10, "temperatures": 4}
        assert destructive_specimens(percent=percent, **plan) == expected


class TestNonDestructive:
    def test_the_first_crossing_counts_and_the_rest_are_censored(self):
        specimen_set = measured(
            {0: [90, 110, 100], 100: [40, 70, 90], 200: [60, 30, 80], 300: [20, 20, 70]}
        )
        evaluation = evaluate_non_destructive([specimen_set], end_point="50%")
        assert lives(evaluation) == [80, 150]
        assert evaluation.likelihood.observations[-1].after_h == 300

    def test_a_rising_property(self):
        evaluation = evaluate_non_destructive([measured({100: [1], 200: [3]})], end_point="2.5")
        assert (evaluation.ageing.falling, lives(evaluation)) == (False, [175])

    def test_a_withdrawn_specimen_leaves_the_count(self):
        specimen_set = measured(
            {0: [100, 100], 100: [0, 60], 200: [0, 40]}, withdrawn=frozenset([1])
        )
        assert (
            evaluate_non_destructive([specimen_set], end_point="50").sets[0].time_to_failure_h
            == 150
        )

    def test_carbon_film_resistors(self):
        data = read_file(published("carbon-film-resistors.csv"))
        evaluation = evaluate_non_destructive(data.measured, end_point="2")
        assert [each.failed for each in evaluation.sets] == [0, 6, 9]
        assert finding(evaluation, "past_end_point_at_start").parameters["positions"] == [2, 6]


class TestDestructive:
    # The means fall by 10 with each doubling of time, but for the first and the last.
    values_at = {100: [99, 99], 200: [71, 69], 400: [61, 59], 800: [51, 49], 1600: [5, 5]}

    def evaluate(self, end_point, until_h=1600, curve="log-linear", **options):
        specimen_set = measured(
            {h: v for h, v in self.values_at.items() if h <= until_h}, **options
        )
        return evaluate_destructive([specimen_set], end_point=end_point, unaged=[100], curve=curve)

    def test_two_times_before_the_crossing_and_one_after(self):
        evaluation = self.evaluate("55%")
        assert evaluation.ageing.curves[0].fitted_times_h == (200, 400, 800)
        assert evaluation.sets[0].time_to_failure_h == pytest.approx(400 * math.sqrt(2))
        assert lives(evaluation) == pytest.approx([400 * 2**0.4] * 3 + [400 * 2**0.6] * 3)

    def test_the_first_three_if_fewer_precede(self):
        assert self.evaluate("80").ageing.curves[0].fitted_times_h == (100, 200, 400)

    def test_the_engineers_choice_is_used_and_noted(self):
        evaluation = self.evaluate("65", chosen_times_h=(200, 400, 800))
        assert evaluation.sets[0].time_to_failure_h == pytest.approx(200 * math.sqrt(2))
        assert "times_chosen" in codes(evaluation)

    def test_a_quarter_of_the_span_may_be_extrapolated_once_the_set_has_stopped(self):
        evaluation = self.evaluate("45", until_h=800)
        assert evaluation.sets[0].time_to_failure_h == pytest.approx(800 * math.sqrt(2))
        assert "end_point_extrapolated" in codes(evaluation)
        for unfinished in (self.evaluate("44.9", 800), self.evaluate("45", 800, running=True)):
            assert (unfinished.sets[0].time_to_failure_h, unfinished.sets[0].time_at_least_h) == (
                None,
                800,
            )

    def test_three_points_give_a_quadratic_and_only_a_graphical_index(self):
        sets = [
            replace(measured({h: [75], 2 * h: [0]}), temperature_c=c)
            for c, h in ((200, 6000), (220, 2000), (240, 700))
        ]
        evaluation = evaluate_destructive(sets, end_point="50%", unaged=[100], curve="polynomial")
        assert evaluation.sets[0].time_to_failure_h == pytest.approx(6000 * math.sqrt(2))
        assert evaluation.statistics.statement.startswith("TIg = ")
        assert "none for a specimen" in evaluation.likelihood.weibull.reason

    def test_a_percentage_waits_for_the_unaged_values(self):
        evaluation = evaluate_destructive([measured(self.values_at)], end_point="50%")
        assert "needs the unaged values" in evaluation.no_ti_reason

    def test_adhesive_bond_b_agrees_with_r(self):
        data = read_file(published("adhesive-bond-b.csv"))
        options = {"end_point": "70%", "unaged": data.unaged, "index_h": 100_000}
        evaluation = evaluate_destructive(data.measured, curve="polynomial", **options)
        times_h = [each.time_to_failure_h for each in evaluation.sets]
        assert times_h == pytest.approx([2063.09, 797.19, 206.17], abs=0.005)
        assert evaluation.ti == pytest.approx(21.57, abs=0.005)
        log_linear = evaluate_destructive(data.measured, **options)
        assert log_linear.forecast.ti is None
        refusal = finding(log_linear, "no_time_to_end_point")
        assert (refusal.temperature_c, refusal.parameters["cause"]) == (70, "extrapolation")

    def test_breakdown_strength_agrees_with_r(self):
        data = read_file(published("breakdown-strength.csv"))
        evaluation = evaluate_destructive(
            data.measured, end_point="70%", unaged=[16], curve="polynomial"
        )
        times_h = [each.time_to_failure_h for each in evaluation.sets]
        assert times_h == pytest.approx([None, 4046.18, 2925.26, 615.88], abs=0.005)
        assert evaluation.ti == pytest.approx(193.27, abs=0.01)

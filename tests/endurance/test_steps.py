import pytest

from endurance import (
    DataError,
    Life,
    Step,
    SteppedGroup,
    SteppedLife,
    evaluate_steps,
    plan_steps,
    voltage_life,
)
from endurance.voltage.plan import median_puncture_h, steps_until


def stepped(*pairs, **fate):
    return SteppedLife(steps=tuple(Step(voltage=v, hours=h) for v, h in pairs), **fate)


def groups(true_k):
    """Whose specimens all fail on the first step, about a line of this exponent."""
    return [
        SteppedGroup(
            lives=tuple(
                stepped((v, 1000 * (10 / v) ** true_k * x)) for x in (0.8, 0.9, 1, 1.1, 1.25)
            )
        )
        for v in (10, 14, 20)
    ]


def test_each_step_doubles_the_rate_and_lasts_a_tenth():
    steps = plan_steps(10, exponent=10, first_step_h=500, steps=2)
    assert [(each.voltage, each.hours) for each in steps] == [(10, 500), (10.72, 50), (11.49, 50)]
    assert [each.hours for each in steps_until(steps, 500)] == [500]
    assert [each.hours for each in steps_until(steps, 700)] == [500, 50, 150]


def test_the_first_step_ends_with_the_median_puncture():
    failed = [Life(hours=h) for h in (30, 10, 20)]
    running = [Life(hours=30, failed=False)]
    assert [median_puncture_h(failed + running * n) for n in (1, 2, 3)] == [30, 30, None]


def test_an_even_group_takes_the_mean_of_its_middle_times():
    # With k = 1, 100 h at 1 kV are 50 h at 2 kV. The two lives are 80 h at 1 kV and 60 h at 2 kV.
    group = SteppedGroup(lives=(stepped((1, 100), (2, 10)), stepped((1, 80))))
    (found,) = evaluate_steps([group], exponent=1).groups
    assert (found.median_time_h, found.mean_voltage) == pytest.approx((70, (80 + 120) / 2 / 70))


def test_the_right_exponent_allows_extrapolation():
    found = evaluate_steps(groups(10), exponent=10)
    assert (found.status, found.findings) == ("valid", ())
    assert voltage_life(found, voltage=9).law.life_h == pytest.approx(1000 / 0.9**10, rel=0.01)


def test_a_wrong_exponent_forbids_it():
    found = evaluate_steps(groups(8), exponent=10)
    assert (found.status, found.power_law.k) == ("not_valid", None)
    assert found.findings[0].parameters["suggested_k"] == pytest.approx(8)
    assert "95 % limits" in voltage_life(found, voltage=12).law.reason


def test_a_survivor_leaves_its_group_unfinished():
    found = evaluate_steps(
        [SteppedGroup(lives=(stepped((1, 5)), stepped((1, 9), failed=False)))], exponent=9
    )
    assert (found.status, found.groups[0].mean_voltage) == ("incomplete", None)


def test_bad_input_names_its_cause():
    with pytest.raises(DataError, match="step 2 is at 9 after 10"):
        stepped((10, 5), (9, 5))
    with pytest.raises(DataError, match="need the voltage endurance coefficient"):
        evaluate_steps(groups(10))


def test_a_mistyped_time_is_pointed_out():
    times_h = (90, 92, 94, 950, 96, 98, 100)
    slipped = SteppedGroup(lives=tuple(stepped((12, h)) for h in times_h))
    found = evaluate_steps([*groups(10), slipped], exponent=10).findings
    assert [f.parameters["voltage"] for f in found if f.code == "group_has_outlier"] == [12]

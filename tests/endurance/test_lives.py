import pytest

from endurance import AgedSet, Cycle, DataError, evaluate_wire
from tests.endurance.sets import timed


def result(specimen_set, **options):
    return evaluate_wire([specimen_set], **options).sets[0]


def cycled(*cycles, specimens=3, **options):
    cycles = [Cycle(hours=hours, failed=failed) for hours, failed in cycles]
    return AgedSet.from_cycles(temperature_c=220, specimens=specimens, cycles=cycles, **options)


def test_a_specimen_fails_in_the_middle_of_its_last_cycle():
    specimen_set = cycled((100, (2,)), (50, ()), (20, (1,)))
    assert [(life.hours, life.failed) for life in specimen_set.lives] == [
        (160, True),
        (50, True),
        (170, False),
    ]


def test_the_median_of_an_even_set_is_the_mean_of_the_middle_two():
    found = result(cycled((100, (1,)), (100, (2,)), (100, (3,)), specimens=4))
    assert (found.time_to_failure_h, found.cycles_to_failure) == (200, 2.5)


def test_an_even_set_needs_both_middle_failures():
    found = result(cycled((100, (1,)), (100, (2,)), specimens=4))
    assert (found.time_to_failure_h, found.time_at_least_h) == (None, 175)


def test_a_survivor_with_fewer_hours_leaves_the_median_unknown():
    evaluation = evaluate_wire([timed(220, 100, 300, censored=[200])])
    assert evaluation.sets[0].time_to_failure_h is None
    assert "whose own time is unknown" in evaluation.notes[-1]


def test_a_survivor_with_equal_hours_does_not():
    assert result(timed(220, 100, 300, censored=[300])).time_to_failure_h == 300


def test_the_log_mean_needs_every_specimen():
    assert result(timed(220, 10, 100, 1000), estimator="log-mean").time_to_failure_h == 100
    unfinished = timed(220, 10, 100, censored=[1000])
    assert result(unfinished, estimator="log-mean").time_to_failure_h is None


def test_a_withdrawn_specimen_leaves_the_count_and_keeps_the_hours_it_passed():
    specimen_set = cycled(
        (100, (1,)), (100, (2,)), (100, (3,)), specimens=4, withdrawn_after={2: 3}
    )
    assert (specimen_set.lives[1].hours, specimen_set.lives[1].failed) == (100, False)
    found = result(specimen_set)
    assert (found.specimens, found.withdrawn, found.time_to_failure_h) == (3, 1, 250)


@pytest.mark.parametrize(
    ("cycles", "message"),
    [
        ([(100, (1,)), (100, (1,))], "specimen 1 has already failed"),
        ([(100, (4,))], "no position 4"),
        ([(0, ())], "must lie between"),
        ([(float("nan"), ())], "must lie between"),
    ],
)
def test_impossible_cycles_are_refused(cycles, message):
    with pytest.raises(DataError, match=message):
        cycled(*cycles)

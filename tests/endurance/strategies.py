"""Any input that the limits allow, with a bias towards ties and other awkward data."""

from hypothesis import strategies as st

from endurance import (
    AgedSet,
    Cycle,
    Level,
    Life,
    MeasuredSet,
    Reading,
    evaluate_destructive,
    evaluate_material,
    evaluate_non_destructive,
    evaluate_wire,
)
from tests.endurance.sets import timed

times = st.floats(0.001, 100_000) | st.sampled_from([100.0, 5000.0])
temperatures = st.sampled_from([200, 220, 240, 260]) | st.integers(20, 1000)
estimators = st.sampled_from(["median", "log-mean"])


@st.composite
def timed_sets(draw):
    failed = draw(st.lists(times, max_size=6))
    censored = draw(st.lists(times, max_size=3))
    return timed(draw(temperatures), *failed, censored=censored)


@st.composite
def cycled_sets(draw):
    cycle_h = draw(st.sampled_from([24, 96, 336, 1176]) | st.floats(0.01, 8760))
    fails_in = draw(st.lists(st.integers(1, 12), min_size=1, max_size=11))
    cycles = [
        Cycle(hours=cycle_h, failed=tuple(at for at, n in enumerate(fails_in, 1) if n == number))
        for number in range(1, draw(st.integers(0, 12)) + 1)
    ]
    return AgedSet.from_cycles(
        temperature_c=draw(temperatures), specimens=len(fails_in), cycles=cycles
    )


values = st.integers(0, 10).map(float) | st.floats(-1e20, 1e20)


@st.composite
def measured_sets(draw):
    readings = [
        Reading(time_h=time_h, value=draw(values), position=position)
        for time_h in draw(st.lists(times | st.just(0.0), max_size=5, unique=True))
        for position in range(1, draw(st.integers(1, 3)) + 1)
    ]
    return MeasuredSet(
        temperature_c=draw(temperatures), readings=tuple(readings), running=draw(st.booleans())
    )


any_sets = st.lists(timed_sets(), max_size=5) | st.lists(cycled_sets(), max_size=5)
_measured = {
    "sets": st.lists(measured_sets(), max_size=4),
    "end_point": st.sampled_from(["5", "50%", "150%", "0"]),
    "unaged": st.sampled_from([(), (10.0,), (0.0,)]),
}
any_evaluation = st.one_of(
    st.builds(
        evaluate_wire,
        any_sets,
        estimator=estimators,
        regression=st.sampled_from(["sets", "specimens"]),
        thermal_class=st.just(180),
    ),
    st.builds(evaluate_material, any_sets, estimator=estimators),
    st.builds(evaluate_non_destructive, estimator=estimators, **_measured),
    st.builds(
        evaluate_destructive, curve=st.sampled_from(["log-linear", "polynomial"]), **_measured
    ),
)

_lives = st.builds(
    Life, hours=st.floats(0.001, 1e5) | st.just(100.0), failed=st.booleans() | st.just(True)
)
any_level = st.builds(
    Level,
    voltage=st.sampled_from([10, 12, 15, 20]) | st.floats(0.001, 10_000),
    lives=st.lists(_lives, min_size=1, max_size=5).map(tuple),
    frequency_hz=st.sampled_from([None, 50, 50, 2000]),
)

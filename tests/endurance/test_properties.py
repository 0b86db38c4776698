import math
import random
from dataclasses import replace

import pytest
from hypothesis import assume, given, settings
from hypothesis import strategies as st

from endurance import evaluate_wire, lives_at, relative_index
from endurance.files.evaluate import FileOptions, evaluate_file
from tests.endurance.sets import codes, timed
from tests.endurance.strategies import any_evaluation, any_sets
from tests.references import assert_agrees, case_file

pytestmark = pytest.mark.filterwarnings("error")


@settings(max_examples=300)
@given(any_evaluation)
def test_any_input_gives_figures_or_reasons_and_never_nan(evaluation):
    document = evaluation.as_document()
    assert (document["ti"] is None) == bool(document["no_ti_reason"])
    fits = [document["likelihood"][name] for name in ("lognormal", "weibull")]
    for part in fits:
        assert part["reason"] or part["ti_lower"] < part["ti"] < part["ti_upper"]
    forecast = evaluation.forecast
    if not forecast.reason:
        assert (
            (forecast.ti_at_least or -273) <= forecast.ti_lower <= forecast.ti <= forecast.ti_upper
        )
        assert (forecast.ti_at_least is None) == bool(forecast.no_bound_reason)
    assert document["statistics"]["reason"] or document["statistics"]["tc"] is not None
    life = lives_at(document, 200, 10).weibull
    assert life.reason or life.life_lower_h <= life.life_h <= life.life_upper_h
    against_itself = relative_index(document, document, reference_ti=180).as_document()
    assert against_itself["reason"] or against_itself["rti"] == pytest.approx(180)


@given(any_sets)
def test_the_order_of_sets_and_specimens_changes_nothing(sets):
    turned = [replace(specimen_set, lives=specimen_set.lives[::-1]) for specimen_set in sets[::-1]]
    forwards = evaluate_wire(sets)
    backwards = evaluate_wire(turned)
    assert (forwards.status, codes(forwards)) == (backwards.status, codes(backwards))
    assert forwards.b == pytest.approx(backwards.b, abs=1e-6)
    assert forwards.likelihood == backwards.likelihood
    assert forwards.statistics.tc == pytest.approx(backwards.statistics.tc)


@pytest.mark.parametrize(
    ("name", "end_point"),
    [
        ("statistics-running", None),
        ("measured-destructive", "50%"),
        ("measured-non-destructive", "5"),
    ],
)
def test_the_order_of_rows_changes_nothing(name, end_point, tmp_path):
    header, *rows = case_file(name).read_text().splitlines()
    random.Random(1).shuffle(rows)
    (tmp_path / "shuffled.csv").write_text("\n".join([header, *rows]))
    original, shuffled = (
        evaluate_file(path, FileOptions(end_point=end_point)).as_document()
        for path in (case_file(name), tmp_path / "shuffled.csv")
    )
    assert_agrees(shuffled, original)


lives = st.lists(st.integers(10, 10_000), min_size=3, max_size=6)


@given(st.tuples(lives, lives, lives), st.floats(0.01, 50))
def test_scaling_all_times_shifts_only_the_intercept(lives_h, factor):
    def evaluation(scale):
        return evaluate_wire(
            timed(c, *(scale * h for h in hours), censored=[scale * max(hours)])
            for c, hours in zip((200, 220, 240), lives_h, strict=True)
        )

    plain = evaluation(1)
    scaled = evaluation(factor)
    assume(plain.likelihood.lognormal.slope is not None)
    for name in ("lognormal", "weibull"):
        one = getattr(plain.likelihood, name)
        other = getattr(scaled.likelihood, name)
        assert other.intercept - one.intercept == pytest.approx(math.log(factor), abs=1e-5)
        assert (other.slope, other.sigma) == pytest.approx((one.slope, one.sigma), abs=1e-3)

"""The headline's index has its own limit and band, and every other estimate is named as one."""

import statistics

import pytest

from benchmarks.lower_limit import coverage, finished_studies, margins_k
from benchmarks.programmes import Design
from endurance import evaluate_material, evaluate_wire, read_sets, relative_index
from endurance.line import Line
from endurance.wording import index_text
from presentation.presenters import present
from presentation.text import as_text
from tests.endurance.sets import codes, lasting, timed
from tests.endurance.test_deviations import ti_of
from tests.endurance.test_weak_evidence import FILES
from tests.endurance.test_wire_rules import on_line


def text_of(evaluation):
    presenter = present(evaluation)
    return " ".join(as_text(presenter.headline(), presenter.sections()).split())


@pytest.mark.parametrize("sigma", [0.2, 0.35])
def test_the_limit_in_the_reference_simulation(sigma):
    studies = list(finished_studies(Design(sigma=sigma), 300))
    margins = margins_k(studies)
    assert min(margins) > 0
    assert statistics.median(margins) <= 3
    assert coverage(studies) >= 0.93
    for each in studies:
        line = Line(each.a, each.b)
        assert each.band
        assert all(x.lower_c < line.temperature_c(x.time_h) < x.upper_c for x in each.band)


def test_the_limit_of_logarithmic_means_is_near_the_textbook_one():
    found = evaluate_wire(read_sets(FILES / "wire-straight-scatter.csv"), estimator="log-mean")
    # The variance analysis is Fieller's limit on all specimens, which tests/oracle reproduces.
    assert found.ti_lower == pytest.approx(found.statistics.tc, abs=0.1)


def test_sets_that_miss_the_line_widen_the_limit():
    def margin_k(middle_h):
        lives_h = {200: 9000, 220: middle_h, 240: 900}
        found = evaluate_wire(
            timed(c, *[h * x / 50 for x in range(45, 56)]) for c, h in lives_h.items()
        )
        return found.ti - found.ti_lower

    assert margin_k(4200) > 3 * margin_k(2720)


def test_a_wire_states_one_index():
    found = next(x for x in finished_studies(Design(sigma=0.35), 9) if x.status == "valid")
    text = text_of(found)
    assert f"lower 95 % confidence limit is {found.ti_lower:.1f}" in text
    assert f"Cross-check by variance analysis {found.statistics.ti:.1f}" in text
    assert not any(words in text for words in ("TI (HIC)", "onfirmed", "TC"))
    band = next(each for each in present(found).chart().series if each.key == "band")
    assert len(band.points) == 2 * len(found.band)


def test_a_material_lists_the_times_that_its_line_goes_through():
    sets = read_sets(FILES / "material-median.csv")
    found = evaluate_material(sets)
    means_h = {x.temperature_c: statistics.geometric_mean(y.hours for y in x.lives) for x in sets}
    assert (found.ti, dict(found.line_points)) == (ti_of(means_h), pytest.approx(means_h))
    assert found.cross_checks[0].ti == ti_of({200: 6901, 220: 2168, 240: 745, 260: 278})
    text = text_of(found)
    assert f"6901 h – {means_h[200]:.0f} h" in text
    assert "Cross-check by the median 183.0" in text


@pytest.mark.parametrize(
    ("ti", "text"), [(179.97, "179.97"), (179.999, "179.99"), (179.94, "179.9"), (180, "180.0")]
)
def test_an_index_is_not_rounded_up_to_its_class(ti, text):
    assert index_text(ti, 180) == text


@pytest.mark.parametrize("evaluate", [evaluate_wire, evaluate_material])
def test_nothing_shown_rounds_up_to_the_class(evaluate):
    presenter = present(evaluate(on_line(179.97, [195, 210, 225, 240]), thermal_class=180))
    headline = presenter.headline()
    assert "180" not in headline.statement + headline.short
    assert "179.9" in dict(presenter.class_facts(180))["Statement of class"]
    assert "180.0" not in text_of(presenter.evaluation)


def scattered(temperature_c, life_h):
    return timed(temperature_c, *[life_h * x / 100 for x in range(95, 106)])


def test_an_absurd_index_is_withheld():
    # This line reaches 20 000 h at over 2000 °C.
    level = [scattered(200, 30_000), scattered(220, 29_390), scattered(240, 28_840)]
    found = evaluate_wire(level)
    assert Line(found.a, found.b).temperature_c(20_000) > 2000
    assert (found.status, "no_ageing_trend" in codes(found)) == ("not_valid", True)
    indices = (found.ti, found.ti_lower, found.statistics.ti, found.likelihood.lognormal.ti)
    assert {*indices, *(each.ti for each in found.cross_checks)} == {None}
    assert relative_index(found, found, reference_ti=180).rti is None


def test_an_index_far_above_the_hottest_set_is_an_extrapolation():
    found = evaluate_wire([lasting(200, 90_000), lasting(220, 66_000), lasting(240, 50_000)])
    assert (found.ti > 265, codes(found)) == (True, {"extrapolation_above_25"})

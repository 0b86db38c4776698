"""A small sample of `benchmarks.forecast`, with limits wide enough for its size."""

import statistics
from collections import defaultdict

import pytest

from benchmarks.forecast import measures
from benchmarks.forecast.scenarios import MAIN, borderline

# These need no database, and take seconds.
pytestmark = pytest.mark.any_database


def pooled(measure, scenario, studies):
    values = defaultdict(list)
    for seed in range(studies):
        for name, value in measure(scenario(seed)):
            values[name].append(value)
    return values


def test_the_interval_holds_the_final_ti_in_the_realistic_mix():
    values = pooled(lambda study: measures.interval(study, (0.3,)), MAIN["mixed"], 100)
    # An interval for one exact line holds it in about 70 %.
    assert 0.85 <= statistics.fmean(values["cover at 30%"]) < 1
    assert statistics.median(values["width at 30%"]) <= 14.5
    assert not any(values["bound broken"])


def test_most_warnings_come_true_and_most_breaches_are_foretold():
    values = pooled(measures.warnings, borderline, 80)
    assert statistics.fmean(values["warning is false"]) <= 0.2
    assert statistics.fmean(values["breach is missed"]) <= 0.45


def test_sets_that_only_miss_a_straight_line_are_no_bend():
    studies = map(MAIN["ovens 0.1"], range(30))
    codes = [x.code for each in studies for x in each.at(0.9).forecast.warnings]
    assert codes.count("line_bending") <= 2

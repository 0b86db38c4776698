"""The percentile lines of the life distributions, and each temperature's own fit."""

import math
from collections.abc import Iterator, Sequence

from endurance import Evaluation
from endurance.likelihood.distributions import Distribution
from endurance.likelihood.own_fits import OwnFit, own_fits
from endurance.wording import celsius, rough_hours
from presentation import blocks
from presentation.blocks import Block, Section
from presentation.charts.diagnostics import own_fits_chart
from presentation.charts.percentiles import percentile_chart

_COLUMNS = ["Failed", "Own median", "Common median", "Own sigma", "Common sigma"]


def percentile_sections(evaluation: Evaluation) -> Iterator[Section]:
    """Yield the sections, unless no line has been fitted along which life falls with heat."""
    likelihood = evaluation.likelihood
    fitted = [each for each in Distribution if (likelihood.fit(each).slope or 0) > 0]
    if not fitted:
        return
    fits = [own_fits(likelihood.observations, each) for each in fitted]
    caution = (
        "The lines are the maximum-likelihood fit of all temperatures together. They are no part "
        "of the study’s result, and no service life."
    )
    for each in fits:
        title = f"{each[0].distribution.label} times for 10, 50 and 90 % to fail"
        chart = blocks.graphs(percentile_chart(evaluation, each))
        yield Section(title, [chart, blocks.text(caution, minor=True)])
    yield Section("Each temperature’s own fit", list(_own_fits(evaluation, fits)))


def _own_fits(evaluation: Evaluation, fits: Sequence[Sequence[OwnFit]]) -> Iterator[Block]:
    for of_distribution in fits:
        columns = [of_distribution[0].distribution.label, *_COLUMNS]
        rows = [_row(evaluation, each) for each in of_distribution]
        yield blocks.table(columns, rows, figures=range(1, len(columns)))
    reasons = (
        f"{celsius(x.temperature_c)} has no fit of its own. {x.reason}"
        for each in fits
        for x in each
        if x.reason
    )
    yield from map(blocks.text, dict.fromkeys(reasons))
    yield blocks.graphs(*(own_fits_chart(evaluation, each) for each in fits))
    yield blocks.text(
        "Solid lines are the common fit, with one sigma and medians on an Arrhenius line. Dashed "
        "lines are the temperatures’ own. A different slope or place may mean another way of "
        "failing, but few failures make an own fit very uncertain.",
        minor=True,
    )


def _row(evaluation: Evaluation, own: OwnFit) -> list[str]:
    common = evaluation.likelihood.fit(own.distribution)
    log_median = common.log_life(own.temperature_c, own.distribution.error.quantile(0.5))
    median_h = own.life_h()
    return [
        celsius(own.temperature_c),
        f"{own.failures} of {own.specimens}",
        rough_hours(median_h) if median_h else "–",
        rough_hours(math.exp(log_median)),
        f"{own.sigma:.3f}" if own.sigma else "–",
        f"{common.sigma:.3f}",
    ]

"""The Arrhenius plot of a life distribution: the times by which 10, 50 and 90 % fail."""

import math
from collections.abc import Sequence
from typing import Literal

from endurance import Evaluation
from endurance.likelihood.life import MAX_EXTRAPOLATION_K
from endurance.likelihood.own_fits import OwnFit
from endurance.wording import celsius, hours, rough_hours
from presentation import colours
from presentation.charts.chart import Chart, Level, Marker, Series
from presentation.charts.endurance import failure_marks
from presentation.charts.paper import endurance_paper

PERCENTILES: dict[int, Literal["solid", "dash", "dot"]] = {10: "dash", 50: "solid", 90: "dot"}


def percentile_chart(evaluation: Evaluation, fits: Sequence[OwnFit]) -> Chart:
    """Draw the common fit of a distribution as lines, and each temperature's own as a bar."""
    distribution = fits[0].distribution
    common = evaluation.likelihood.fit(distribution)
    coolest_c, hottest_c = fits[0].temperature_c, fits[-1].temperature_c
    to_index_c = coolest_c if common.ti is None else max(common.ti, coolest_c - MAX_EXTRAPOLATION_K)
    ends_c = (min(to_index_c, coolest_c), hottest_c)
    series = [failure_marks(evaluation)]
    for percent, line in PERCENTILES.items():
        error = distribution.error.quantile(percent / 100)
        points = [(c, math.exp(common.log_life(c, error))) for c in ends_c]
        series.append(
            Series(
                key=f"percent-{percent}",
                name=f"{percent} % failed",
                points=points,
                line=line,
                colour=colours.ACCENT,
                hover=[
                    f"{celsius(round(c, 1))}: {percent} % by {rough_hours(h)}" for c, h in points
                ],
            )
        )
    for n, fit in enumerate(each for each in fits if each.sigma):
        lives = {percent: fit.life_h(percent / 100) or 0 for percent in PERCENTILES}
        series.append(
            Series(
                key=f"own-{n}",
                name="" if n else "Own fit: 10, 50, 90 %",
                points=[(fit.temperature_c, each) for each in lives.values()],
                line="solid",
                width=1,
                marker=Marker.CIRCLE,
                size=[5, 9, 5],
                hover=[f"Own fit: {p} % by {rough_hours(h)}" for p, h in lives.items()],
            )
        )
    index = Level(evaluation.index_h, f"{hours(evaluation.index_h)}: the index")
    return endurance_paper(f"{distribution.label} percentiles", series, levels=[index])

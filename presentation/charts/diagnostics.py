"""How well a life distribution fits: its probability plot and its residuals."""

import math
from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

from endurance import Evaluation
from endurance.likelihood.arrhenius import LifeFit
from endurance.likelihood.distributions import Distribution
from endurance.likelihood.observations import Observation, kaplan_meier_points
from endurance.likelihood.own_fits import OwnFit
from endurance.voltage.results import VoltageObservation
from endurance.wording import celsius, count, hours, number
from presentation import colours
from presentation.charts.chart import (
    CENSORED,
    Axis,
    Chart,
    Level,
    Marker,
    Series,
    hours_axis,
    style,
)

_PERCENT_TICKS = (1, 5, 10, 25, 50, 75, 90, 99)
_LINE_ENDS = (0.02, 0.98)


class Sample(NamedTuple):
    """One set's observations, with the set's index among all sets, which decides its colour."""

    set_index: int
    name: str
    log_life: float
    observations: Sequence[Observation | VoltageObservation]


def probability_chart(evaluation: Evaluation, distribution: Distribution) -> Chart:
    fit = evaluation.likelihood.fit(distribution)
    observations = evaluation.likelihood.observations
    set_indexes = {each.temperature_c: n for n, each in enumerate(evaluation.sets)}
    samples = []
    for temperature_c, index in set_indexes.items():
        of_set = [each for each in observations if each.temperature_c == temperature_c]
        samples.append(Sample(index, celsius(temperature_c), fit.log_life(temperature_c), of_set))
    return probability_paper(distribution, fit.sigma or 0, samples)


def own_fits_chart(evaluation: Evaluation, fits: Sequence[OwnFit]) -> Chart:
    """Return the probability plot, with each temperature's own fit dashed beside the common one."""
    distribution = fits[0].distribution
    chart = probability_chart(evaluation, distribution)
    set_indexes = {each.temperature_c: n for n, each in enumerate(evaluation.sets)}
    own_lines = [
        Series(
            key=f"own-{set_indexes[fit.temperature_c]}",
            points=[(fit.life_h(p), distribution.error.quantile(p)) for p in _LINE_ENDS],
            line="dash",
            width=1.5,
            colour=style(set_indexes[fit.temperature_c])["colour"],
        )
        for fit in fits
        if fit.sigma
    ]
    return _on_probability_paper(distribution, [*chart.series, *own_lines])


def probability_paper(distribution: Distribution, sigma: float, samples: Iterable[Sample]) -> Chart:
    quantile = distribution.error.quantile
    series: list[Series] = []
    for index, name, log_life, observations in samples:
        points = list(kaplan_meier_points((o.after_h, o.by_h, o.count) for o in observations))
        if not points:
            continue
        ends = [quantile(each) for each in _LINE_ENDS]
        series += [
            Series(
                key=f"fit-{index}",
                points=[(math.exp(log_life + sigma * z), z) for z in ends],
                line="solid",
                width=1,
                colour=style(index)["colour"],
            ),
            Series(
                key=f"shares-{index}",
                name=name,
                points=[(h, quantile(share)) for h, share in points],
                size=7,
                hover=[f"{name}: {share:.0%} failed by {hours(h)}" for h, share in points],
                **style(index),
            ),
        ]
    return _on_probability_paper(distribution, series)


def _on_probability_paper(distribution: Distribution, series: Sequence[Series]) -> Chart:
    quantile = distribution.error.quantile
    times_h = [h for each in series for h, _ in each.points]
    return Chart(
        title=f"{distribution.label} probability plot",
        x=hours_axis(min(times_h), max(times_h), narrow=True),
        y=Axis("Failed, %", [(quantile(each / 100), str(each)) for each in _PERCENT_TICKS]),
        series=series,
    )


def residual_chart(evaluation: Evaluation, distribution: Distribution) -> Chart:
    fit = evaluation.likelihood.fit(distribution)
    observations = evaluation.likelihood.observations
    flagged = {(each.temperature_c, each.after_h, each.by_h) for each in fit.outliers}
    temperatures = sorted({each.temperature_c for each in observations})
    outliers = [
        each for each in observations if (each.temperature_c, each.after_h, each.by_h) in flagged
    ]
    others = [each for each in observations if each not in outliers]
    failed = [each for each in others if each.by_h]
    censored = [each for each in others if not each.by_h]
    return Chart(
        title=f"{distribution.label} residuals",
        x=Axis("Temperature, °C", [(c, number(c)) for c in temperatures]),
        y=Axis("Standardised residual"),
        series=[
            _residuals("failed", "Failed", failed, fit, Marker.CIRCLE, colours.ACCENT),
            _residuals("at-least", CENSORED, censored, fit, Marker.TRIANGLE, colours.INK),
            _residuals("outlier", "Outlier", outliers, fit, Marker.CROSS, colours.ERROR),
        ],
        corners=[(temperatures[0] - 5, -2), (temperatures[-1] + 5, 2)],
        levels=[Level(distribution.error.quantile(0.5), "")],
    )


def _residuals(
    key: str, name: str, observations: list[Observation], fit: LifeFit, marker: Marker, colour: str
) -> Series:
    def points() -> Iterator[tuple[float, float]]:
        for each in observations:
            middle_h = (each.after_h + (each.by_h or each.after_h)) / 2
            residual = math.log(middle_h) - fit.log_life(each.temperature_c)
            yield each.temperature_c, residual / (fit.sigma or 1)

    return Series(
        key=key,
        name=name,
        points=list(points()),
        marker=marker,
        hollow=marker is not Marker.CROSS,
        colour=colour,
        size=[5 + 3 * math.sqrt(min(each.count, 50)) for each in observations],
        hover=[f"{count(each.count, 'specimen')} {each.when}" for each in observations],
    )

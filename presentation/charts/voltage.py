"""Life against voltage, on log-log or semi-log paper."""

import math
from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import replace

import numpy as np

from endurance import Status, VoltageEvaluation
from endurance.errors import NoResultError
from endurance.likelihood.distributions import Distribution
from endurance.voltage.laws import line_of
from endurance.voltage.results import ExposureResult, FrequencyLaw, GroupResult
from endurance.voltage.settings import Law, Scale, voltage_text
from endurance.wording import figure, hours, number
from presentation import colours
from presentation.charts.chart import CENSORED, XY, Axis, Chart, Marker, Series, hours_axis, style
from presentation.charts.diagnostics import Sample, probability_paper

_CURVE_POINTS = 24


def voltage_chart(evaluation: VoltageEvaluation, *, logarithmic: bool = True) -> Chart:
    """Chart all sets at the reference frequency, with the study's law.

    The graph also shows the law that is a straight line on its axes.
    """
    sets = evaluation.included_sets
    unit = evaluation.settings.unit
    study_law = evaluation.settings.law
    straight_law = Law.POWER if logarithmic else Law.EXPONENTIAL
    series = [_specimens(sets, unit), *_limits(evaluation.groups)]
    status = evaluation.status
    name = study_law.label.capitalize()
    series.append(
        Series(
            key=study_law,
            name=name if status is Status.VALID else f"{name} ({status.label})",
            points=_curve(evaluation, study_law),
            line="solid" if status is Status.VALID else "dash",
            colour=colours.BY_STATUS[status],
        )
    )
    if straight_law != study_law:
        series.append(
            Series(
                key=straight_law,
                name=straight_law.label.capitalize(),
                points=_curve(evaluation, straight_law),
                line="dot",
                colour=colours.MUTED,
            )
        )
    frequencies = sorted({each.frequency_hz or 0 for each in sets})
    for n, hz in enumerate(frequencies):
        name = f"From {number(hz)} Hz" if hz and len(frequencies) > 1 else "Time to failure"
        points = _points([each for each in sets if (each.frequency_hz or 0) == hz])
        series.append(_markers(f"times-{n}", name, points, unit, style(n)["marker"]))
    censored = _markers("at-least", CENSORED, _censored_points(sets), unit, Marker.TRIANGLE)
    excluded = _markers(
        "excluded", "Excluded", _points(evaluation.excluded_sets), unit, Marker.CROSS
    )
    series += [replace(censored, hollow=True), replace(excluded, hollow=True)]
    title = "Log-log graph" if logarithmic else "Semi-log graph"
    scaled = any(each.time_scale != 1 for each in sets)
    at_hz = evaluation.reference_frequency_hz if scaled else None
    voltages = [each.effective_voltage for each in sets]
    return _life_chart(title, series, unit, voltages, logarithmic=logarithmic, at_hz=at_hz)


def frequency_chart(evaluation: VoltageEvaluation, frequency: FrequencyLaw) -> Chart:
    """Chart the levels at one frequency, with their times as measured."""
    hz = frequency.frequency_hz
    unit = evaluation.settings.unit
    sets = [replace(each, time_scale=1) for each in evaluation.levels if each.frequency_hz == hz]
    line = _curve(replace(evaluation, power_law=frequency.power_law, levels=tuple(sets)), Law.POWER)
    series = [
        _specimens(sets, unit),
        Series(key="law", name="Life law", points=line, line="solid", colour=colours.ACCENT),
        _markers("levels", "Levels", _points(sets), unit, Marker.CIRCLE),
    ]
    return _life_chart(f"At {number(hz)} Hz", series, unit, [s.effective_voltage for s in sets])


def systems_chart(candidate: VoltageEvaluation, reference: VoltageEvaluation) -> Chart:
    unit = candidate.settings.unit
    series: list[Series] = []
    for index, name, evaluation in ((0, "Candidate", candidate), (3, "Reference", reference)):
        if evaluation.settings.unit == unit:
            system_style = style(index)
            points = _points(evaluation.included_sets)
            series += [
                Series(
                    key=f"line-{index}",
                    points=_curve(evaluation),
                    line="solid",
                    colour=system_style["colour"],
                ),
                replace(
                    _markers(f"times-{index}", name, points, unit, system_style["marker"]),
                    colour=system_style["colour"],
                ),
            ]
    return _life_chart("Life against voltage", series, unit, [])


def voltage_probability_chart(evaluation: VoltageEvaluation, distribution: Distribution) -> Chart:
    fit = evaluation.likelihood.fit(distribution)
    observations = evaluation.likelihood.observations
    law = evaluation.settings.law
    scale = Scale(law, (evaluation.threshold_law.v0 or 0) if law is Law.THRESHOLD else 0)
    samples = [
        Sample(
            n,
            voltage_text(voltage, evaluation.settings.unit),
            (fit.intercept or 0) + (fit.slope or 0) * scale.x(voltage),
            [each for each in observations if each.voltage == voltage],
        )
        for n, voltage in enumerate(sorted({each.voltage for each in observations}))
    ]
    return probability_paper(distribution, fit.sigma or 0, samples)


def _points(sets: Sequence[ExposureResult]) -> list[XY]:
    return [
        (each.effective_voltage, each.time_to_failure_h * each.time_scale)
        for each in sets
        if each.time_to_failure_h
    ]


def _censored_points(sets: Sequence[ExposureResult]) -> list[XY]:
    return [
        (each.effective_voltage, each.time_at_least_h * each.time_scale)
        for each in sets
        if each.time_at_least_h
    ]


def _curve(evaluation: VoltageEvaluation, law: Law | None = None) -> list[XY]:
    with suppress(NoResultError):
        line = line_of(evaluation, law)
        voltages = [v for v, _ in _points(evaluation.included_sets)]
        curve_voltages = np.geomspace(min(voltages), max(voltages), _CURVE_POINTS).tolist()
        return [(voltage, line.hours(voltage)) for voltage in curve_voltages]
    return []


def _markers(key: str, name: str, points: list[XY], unit: str, marker: Marker) -> Series:
    texts = [f"{voltage_text(v, unit)}: {hours(h)}" for v, h in points]
    return Series(key=key, name=name, points=points, marker=marker, hover=texts)


def _specimens(sets: Sequence[ExposureResult], unit: str) -> Series:
    points = {
        (time.voltage, time.time_h * each.time_scale)
        for each in sets
        for time in each.times
        if time.failed
    }
    markers = _markers("specimens", "Specimens", sorted(points), unit, Marker.DASH)
    return replace(markers, hollow=True, colour=colours.FAINT, size=14)


def _limits(groups: Sequence[GroupResult]) -> Iterator[Series]:
    for n, each in enumerate(s for s in groups if s.voltage_lower):
        time_h = (each.median_time_h or 0) * each.time_scale
        yield Series(
            key=f"limits-{n}",
            name="" if n else "95 % limits",
            points=[(each.voltage_lower, time_h), (each.voltage_upper, time_h)],
            line="solid",
        )


def _life_chart(
    title: str,
    series: Sequence[Series],
    unit: str,
    include_voltages: Sequence[float],
    *,
    logarithmic: bool = True,
    at_hz: float | None = None,
) -> Chart:
    points = [point for each in series for point in each.points]
    voltages = [*(v for v, _ in points), *include_voltages] or [10]
    times_h = [h for _, h in points] or [1, 1000]
    low, high = min(voltages) / 1.04, max(voltages) * 1.04
    low_h, high_h = min(times_h) / 1.7, max(times_h) * 1.7
    quantity = "Field" if "/" in unit else "Voltage"
    y = hours_axis(low_h, high_h)
    ticks = [(voltage, figure(voltage)) for voltage in _ticks(low, high)]
    if logarithmic:
        x = Axis(f"{quantity}, {unit} (logarithmic scale)", ticks, "log")
    else:
        x = Axis(f"{quantity}, {unit}")
    if at_hz:
        y = replace(y, title=f"Time at {number(at_hz)} Hz, h (logarithmic scale)")
    return Chart(
        title=title,
        x=x,
        y=y,
        series=series,
        corners=[(low, low_h), (high, high_h)],
    )


def _ticks(low: float, high: float) -> list[float]:
    """Return round values: evenly spaced over a narrow range, and 1, 2, 5 over a wide one."""
    decades = range(
        math.floor(math.log10(min(low, high - low))) - 1, math.ceil(math.log10(high)) + 1
    )
    round_values = [digit * 10.0**decade for decade in decades for digit in (1, 2, 5)]
    if high / low > 8:
        return [each for each in round_values if low <= each <= high]
    step = next(each for each in round_values if (high - low) / each <= 7)
    return [n * step for n in range(math.ceil(low / step), math.floor(high / step) + 1)]

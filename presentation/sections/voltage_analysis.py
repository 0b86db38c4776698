"""A voltage study's laws, fits and frequencies, and what is read from its line."""

from collections.abc import Iterator

from endurance import VoltageEvaluation
from endurance.likelihood.distributions import Distribution
from endurance.voltage.life import LinePoint, VoltageLives
from endurance.voltage.settings import Law, voltage_text
from endurance.wording import number, rough_hours
from presentation import blocks
from presentation.blocks import Block, Section
from presentation.charts.voltage import frequency_chart, voltage_probability_chart
from presentation.sections.voltage import law_text


def analysis_sections(evaluation: VoltageEvaluation) -> Iterator[Section]:
    if not evaluation.levels:
        return
    laws = [
        (law.formula, law_text(evaluation.fitted_law(law), evaluation.settings.unit)) for law in Law
    ]
    content = [blocks.facts(laws)]
    if evaluation.straighter:
        content.append(blocks.text(f"Linearity is better on {evaluation.straighter} axes."))
    yield Section("Life laws", content)
    yield Section("Lognormal and Weibull fits", list(_fits(evaluation)))
    if len(evaluation.frequencies) > 1:
        yield Section("Frequencies", list(_frequencies(evaluation)))


def _fits(evaluation: VoltageEvaluation) -> Iterator[Block]:
    fits = {each: evaluation.likelihood.fit(each) for each in Distribution}
    for reason in dict.fromkeys(fit.reason for fit in fits.values() if fit.reason):
        yield blocks.text(reason)
    if not (fitted := {each: fit for each, fit in fits.items() if not fit.reason}):
        return
    slope = (
        f"Fall of ln h for 1 {evaluation.settings.unit}"
        if evaluation.settings.law == Law.EXPONENTIAL
        else "Coefficient k"
    )
    rows = [
        [
            each.label,
            _negated_slope(fit.slope),
            f"{_negated_slope(fit.slope_upper)} to {_negated_slope(fit.slope_lower)}",
            _sigma(each, fit.sigma or 0),
            f"{fit.log_likelihood:.1f}",
        ]
        for each, fit in fitted.items()
    ]
    yield blocks.table(
        ["Fit", slope, "90 % confidence limits", "Sigma", "Log-likelihood"],
        rows,
        figures=range(1, 5),
    )
    yield blocks.text(
        "They use every specimen, censored ones too, with the study's law.", minor=True
    )
    yield blocks.graphs(*(voltage_probability_chart(evaluation, each) for each in fitted))


def _sigma(distribution: Distribution, sigma: float) -> str:
    if distribution is Distribution.WEIBULL:
        return f"{sigma:.3f} (shape {1 / sigma:.2f})"
    return f"{sigma:.3f}"


def _negated_slope(slope: float | None) -> str:
    return "no limit" if slope is None else f"{-slope:.3g}"


def _frequencies(evaluation: VoltageEvaluation) -> Iterator[Block]:
    charts = [frequency_chart(evaluation, each) for each in evaluation.frequencies]
    yield from (blocks.graphs(*charts[n : n + 2]) for n in range(0, len(charts), 2))
    unit = evaluation.settings.unit
    laws = [
        (f"At {number(each.frequency_hz)} Hz", law_text(each.power_law, unit))
        for each in evaluation.frequencies
    ]
    yield blocks.facts(laws)
    rows = []
    for each in evaluation.equivalences:
        frequency_ratio = (
            f"{number(each.higher_hz)} Hz / {number(each.lower_hz)} Hz = "
            f"{each.higher_hz / each.lower_hz:.3g}"
        )
        life_ratio = "–"
        if each.life_ratio and each.life_ratio_lower and each.life_ratio_upper:
            limits = f"{each.life_ratio_lower:.3g} to {each.life_ratio_upper:.3g}"
            life_ratio = f"{each.life_ratio:.3g} ({limits})"
        voltage = voltage_text(each.voltage, unit)
        rows.append([voltage, frequency_ratio, life_ratio, each.evidence.label])
    if rows:
        yield blocks.table(
            ["At", "Ratio of frequencies", "Ratio of lives (99 % limits)", "Equivalence"], rows
        )


def voltage_life_section(lives: VoltageLives, unit: str) -> Section:
    def value_text(value: float | None) -> str:
        if value is None:
            return "no limit"
        return rough_hours(value) if lives.voltage else voltage_text(float(f"{value:.3g}"), unit)

    def text(point: LinePoint, *, bounded: bool = True) -> str:
        bounds = f" ({value_text(point.lower)} to {value_text(point.upper)})" if bounded else ""
        return value_text(point.life_h if lives.voltage else point.voltage) + bounds

    share = f"{number(lives.percentile)} % failed"
    points = {
        "The study's law": lives.law,
        f"Lognormal, {share}": lives.lognormal,
        f"Weibull, {share}": lives.weibull,
    }
    rows = [
        (name, text(p, bounded=p is not lives.law)) for name, p in points.items() if not p.reason
    ]
    reasons = dict.fromkeys(point.reason for point in points.values() if point.reason)
    limits = "Limits are at 90 %. " if len(rows) > 1 else ""
    content = []
    if rows:
        content = [blocks.facts(rows), blocks.text(f"{limits}It is no service life.", minor=True)]
    if lives.voltage:
        title = f"Life at {voltage_text(lives.voltage, unit)}"
    else:
        title = f"Voltage for {number(lives.life_h or 0, 4)} h"
    return Section(title, [*content, *map(blocks.text, reasons)])

"""A voltage study's result, and the times that it rests on."""

from collections.abc import Iterator

from endurance import Status, VoltageEvaluation
from endurance.voltage.results import ExponentialLaw, ExposureResult, PowerLaw, ThresholdLaw
from endurance.voltage.settings import voltage_text
from endurance.wording import figure, number
from presentation import blocks
from presentation.blocks import Section
from presentation.charts.voltage import voltage_chart
from presentation.sections.result import findings_section
from presentation.summary import Facts, Headline, error_count, finished_sets

COMPARATIVE = "It serves to compare insulations, and gives no service life."


def voltage_headline(evaluation: VoltageEvaluation) -> Headline:
    status = evaluation.status
    settings = evaluation.settings
    law = evaluation.fitted_law(settings.law)
    if law.reason:
        statement = "No life law yet" if status is Status.INCOMPLETE else "No life law"
        return Headline.of(status, statement, law.reason)
    if isinstance(law, ExponentialLaw):
        name = "Slope of the exponential law"
        constant = f"N = {law.n:.3g} {settings.unit}"
    else:
        is_threshold_law = isinstance(law, ThresholdLaw)
        name = (
            "Exponent of the threshold law" if is_threshold_law else "Voltage endurance coefficient"
        )
        constant = f"k = {law.k:.1f}"
    if status is Status.NOT_VALID:
        explanation = f"Do not quote it: the study has {error_count(evaluation)}."
        return Headline.of(status, f"The life line gives {constant}", explanation)
    if status is Status.INCOMPLETE:
        explanation = (
            f"{finished_sets(evaluation)} of {len(evaluation.included_sets)} sets are finished, "
            "and the line may still move."
        )
        return Headline.of(status, f"Provisionally {constant}", explanation)
    explanation = COMPARATIVE
    if evaluation.groups:
        explanation = f"The groups agree with the given coefficient. {COMPARATIVE}"
    return Headline.of(status, f"{name} {constant}", explanation, short=constant, caption=name)


def law_text(law: PowerLaw | ExponentialLaw, unit: str) -> str:
    """Return a fitted law's constants, or the reason why it has none."""
    if law.reason:
        return law.reason
    parts = []
    if isinstance(law, ThresholdLaw | ExponentialLaw):
        parts.append(f"V₀ = {voltage_text(law.v0 or 0, unit)}")
    if isinstance(law, ExponentialLaw):
        parts.append(f"N = {voltage_text(law.n or 0, unit)}")
    else:
        parts += [f"k = {law.k:.2f}", f"log10 A = {law.log10_a:.3f}"]
    if law.r:
        parts.append(f"r = {law.r:.4f}")
    return ", ".join(parts).replace("-", "−")


def voltage_facts(evaluation: VoltageEvaluation) -> Facts:
    settings = evaluation.settings
    law = evaluation.fitted_law(settings.law)
    facts = [("Life law", settings.law.formula)]
    if not law.reason:
        facts.append(("Constants", law_text(law, settings.unit)))
    if settings.exponent:
        facts.append(("Given coefficient k", number(settings.exponent, 4)))
    else:
        facts.append(("Time to failure", settings.estimator.label))
    if evaluation.straighter:
        facts.append(("Better linearity", evaluation.straighter))
    if evaluation.reference_frequency_hz:
        facts.append(("Reference frequency", f"{number(evaluation.reference_frequency_hz)} Hz"))
    limit = f"{number(settings.extrapolation_percent)} % of the voltage, the laboratory's own"
    return [*facts, ("Extrapolation limit", limit)]


def set_label(result: ExposureResult, unit: str) -> str:
    hertz = f", {number(result.frequency_hz)} Hz" if result.frequency_hz else ""
    return voltage_text(result.voltage, unit) + hertz


def voltage_sections(evaluation: VoltageEvaluation) -> Iterator[Section]:
    unit = evaluation.settings.unit
    yield Section("Life against voltage, log-log", [blocks.graphs(voltage_chart(evaluation))])
    if evaluation.levels:
        semi_log = voltage_chart(evaluation, logarithmic=False)
        yield Section("Life against voltage, semi-log", [blocks.graphs(semi_log)])
    yield sets_section(evaluation)
    yield Section("Calculation", [blocks.facts(voltage_facts(evaluation))])
    yield findings_section(evaluation)
    excluded = [[set_label(each, unit), each.exclusion_reason] for each in evaluation.excluded_sets]
    if excluded:
        yield Section("Excluded sets", [blocks.table(["Set", "Reason"], excluded)])


def sets_section(evaluation: VoltageEvaluation) -> Section:
    unit = evaluation.settings.unit
    if evaluation.groups:
        title = "Groups of steps"
        columns = [
            "First step",
            "Failed",
            "Median time, h",
            f"Mean, {unit}",
            "Standard deviation",
            "95 % from",
            "to",
        ]
        rows = []
        for group in evaluation.groups:
            voltages = (
                group.mean_voltage,
                group.voltage_sd,
                group.voltage_lower,
                group.voltage_upper,
            )
            rows.append(_set_row(group, unit, group.median_time_h, *voltages))
    else:
        title = "Levels"
        columns = ["Level", "Failed", "Mean, h", "Log mean, h", "Median, h"]
        rows = [
            _set_row(each, unit, each.mean_h, each.log_mean_h, each.median_h)
            for each in evaluation.levels
        ]
    return Section(title, [blocks.table(columns, rows, figures=range(1, len(columns)))])


def _set_row(result: ExposureResult, unit: str, *figures: float | None) -> list[str]:
    return [
        set_label(result, unit),
        f"{result.failed} of {result.specimens}",
        *("–" if each is None else number(float(figure(each, 4)), 6) for each in figures),
    ]


def times_sections(evaluation: VoltageEvaluation) -> Iterator[Section]:
    unit = evaluation.settings.unit
    stepped = bool(evaluation.groups)

    rows = [
        [
            set_label(each, unit),
            str(time.position or "–"),
            *([voltage_text(time.voltage, unit)] if stepped else []),
            f"{'' if time.failed else 'over '}{figure(time.time_h, 4 if stepped else 7)}",
            time.location or ("–" if time.failed else "censored"),
        ]
        for each in evaluation.included_sets
        for time in each.times
    ]
    time_columns = ["Last step", "Equivalent time there, h"] if stepped else ["Time, h"]
    columns = ["Set", "Specimen", *time_columns, "Failure location"]
    if rows:
        yield Section(
            "Specimen times to failure",
            [blocks.table(columns, rows, figures=range(len(columns) - 1))],
        )

"""The variance analysis and the life distributions."""

from collections.abc import Callable, Iterator

from endurance import Evaluation, Status, Verdict
from endurance.likelihood.arrhenius import LifeFit, Outlier
from endurance.likelihood.distributions import Distribution
from endurance.likelihood.life import Lives
from endurance.profiles.profile import WIRE
from endurance.wording import celsius, count, index_text, number, numbered, rough_hours
from presentation import blocks
from presentation.blocks import Block, Section
from presentation.charts.diagnostics import probability_chart, residual_chart

_VERDICTS = {
    Verdict.CONFIRMED: "Confirmed: the data supports this index.",
    Verdict.ADJUSTED: "Adjusted: the index is lowered until its lower limit is close enough.",
    Verdict.UNCONFIRMED: "Not confirmed: the index may only be given as a graphical one, TIg.",
}
_OUTCOMES = {True: "Passed", False: "Failed", None: "Not made"}
_NOT_CHECKED = "In the manner of IEC 60216-3, not checked against its text."
_WIRE_CROSS_CHECK = (
    "It fits another line, through logarithmic means that allow for survivors. Its index is not "
    "the wire's TI, and its tests decide nothing."
)
_TIES = "Failures in one cycle share one time, which makes both tests fail by chance more often."
# Log-likelihoods closer than this are within what chance gives.
_CLEARLY_BETTER = 2


def variance_section(evaluation: Evaluation) -> Section:
    is_cross_check = evaluation.standard == WIRE
    title = "Cross-check by variance analysis" if is_cross_check else "Variance analysis"
    return Section(title, list(_variance(evaluation)))


def variance_facts(evaluation: Evaluation) -> list[tuple[str, str]]:
    """Give a material's verdict. For a wire, the analysis is a cross-check of another estimator."""
    statistics = evaluation.statistics
    if evaluation.standard == WIRE:
        if statistics.ti is None:
            return []
        index = index_text(statistics.ti, evaluation.thermal_class)
        return [("Cross-check by variance analysis", index)]
    if statistics.verdict is None:
        return []
    if evaluation.status is not Status.VALID:
        return [("Statement", "none, as the study has errors")]
    return [("Statement", statistics.statement or ""), ("Verdict", _VERDICTS[statistics.verdict])]


def _variance(evaluation: Evaluation) -> Iterator[Block]:
    statistics = evaluation.statistics
    facts = variance_facts(evaluation)
    if not statistics.checks:
        if facts:
            yield blocks.facts(facts)
        yield blocks.text(statistics.reason or "")
        return
    checks = statistics.checks
    if evaluation.standard == WIRE:
        yield blocks.text(_WIRE_CROSS_CHECK)
        checks = tuple(each for each in checks if each.code in {"linearity", "scatter"})
    elif evaluation.ti_lower is not None:
        lower = index_text(evaluation.ti_lower, evaluation.thermal_class)
        facts.append(("Lower confidence limit, TC", lower))
    for name, value, critical in (
        ("F", statistics.f, statistics.f_critical),
        ("χ²", statistics.chi_squared, statistics.chi_squared_critical),
    ):
        if value is not None:
            facts.append((name, f"{value:z.2f}; the limit is {critical:.2f}"))
    yield blocks.facts(facts)
    rows = [[each.title, _OUTCOMES[each.passed], each.explanation] for each in checks]
    yield blocks.table(["Test", "Outcome", "What it means"], rows)
    yield from (blocks.advice(each.advice) for each in checks if each.advice)
    has_cycles = any(each.cycle_hours for each in evaluation.sets) and not evaluation.ageing
    yield blocks.text(f"{_NOT_CHECKED} {_TIES}" if has_cycles else _NOT_CHECKED, minor=True)


def likelihood_section(evaluation: Evaluation, *, probability_plots: bool = True) -> Section:
    content = _likelihood(evaluation, probability_plots=probability_plots)
    return Section("Cross-check by maximum likelihood", list(content))


def _likelihood(evaluation: Evaluation, *, probability_plots: bool) -> Iterator[Block]:
    fits = {each: evaluation.likelihood.fit(each) for each in Distribution}
    fitted = [each for each, fit in fits.items() if fit.slope is not None]
    if fitted:
        rows = [
            [label, *(format_fit(fits[each]) if each in fitted else "–" for each in Distribution)]
            for label, format_fit in _fit_rows(evaluation.thermal_class).items()
        ]
        yield blocks.table(["", *(each.label for each in Distribution)], rows, figures=range(1, 3))
    yield from _reasons({each: fit.reason for each, fit in fits.items()})
    if not fitted:
        return
    if len(fitted) == len(fits):
        log_likelihoods = {each: fit.log_likelihood or 0 for each, fit in fits.items()}
        worse, better = sorted(fitted, key=log_likelihoods.__getitem__)
        clear = log_likelihoods[better] - log_likelihoods[worse] > _CLEARLY_BETTER
        yield blocks.text(
            f"The {better.label} distribution fits better."
            if clear
            else "Both fit about equally well."
        )
    yield from _outliers(fits)
    yield blocks.text(
        "The model is ln h = intercept + slope / K + sigma·e. Every specimen counts: as failed "
        "within its interval, or as a survivor. These fits are no part of the study's result.",
        minor=True,
    )
    if probability_plots:
        yield blocks.graphs(*(probability_chart(evaluation, each) for each in fitted))
    yield blocks.graphs(*(residual_chart(evaluation, each) for each in fitted))


def _fit_rows(thermal_class: float | None) -> dict[str, Callable[[LifeFit], str]]:
    def index(value: float | None) -> str:
        return "–" if value is None else index_text(value, thermal_class)

    return {
        "Index of the median life": lambda fit: index(fit.ti),
        "90 % confidence interval": lambda fit: f"{index(fit.ti_lower)} to {index(fit.ti_upper)}",
        "Activation energy, eV": lambda fit: f"{fit.activation_energy_ev:.2f}",
        "Activation energy, kJ/mol": lambda fit: f"{fit.activation_energy_kj_per_mol:.0f}",
        "Intercept": lambda fit: f"{fit.intercept:.3f}",
        "Slope, K": lambda fit: number(fit.slope or 0, 0),
        "Sigma": lambda fit: f"{fit.sigma:.3f}",
        "Log-likelihood": lambda fit: f"{fit.log_likelihood:.1f}",
    }


def _reasons(reasons: dict[Distribution, str | None]) -> Iterator[Block]:
    shared = len(set(reasons.values())) == 1
    texts = [text if shared else f"{each.label}: {text}" for each, text in reasons.items() if text]
    yield from map(blocks.text, dict.fromkeys(texts))


def _outliers(fits: dict[Distribution, LifeFit]) -> Iterator[Block]:
    flagged_by: dict[str, list[str]] = {}
    for distribution, fit in fits.items():
        for each in fit.outliers:
            flagged_by.setdefault(outlier_text(each), []).append(distribution.label)
    if not flagged_by:
        yield blocks.text("No specimen is an outlier.")
        return
    rows = [[text, " and ".join(labels)] for text, labels in flagged_by.items()]
    yield blocks.table(["Outlier", "Flagged by"], rows)
    yield blocks.text("Outliers stay in every calculation.")
    yield blocks.advice("Examine them, and withdraw one only for a cause such as damage.")


def outlier_text(outlier: Outlier) -> str:
    specimens = (
        numbered("specimen", outlier.positions)
        if outlier.positions
        else count(outlier.count, "specimen")
    )
    verdict = "unusually early" if outlier.early else "unusually late"
    return f"At {celsius(outlier.temperature_c)}, {specimens} {outlier.when}: {verdict}."


def life_section(lives: Lives) -> Section:
    estimates = {Distribution.LOGNORMAL: lives.lognormal, Distribution.WEIBULL: lives.weibull}
    rows = [
        (name.label, f"{_rough(e.life_h)} ({_rough(e.life_lower_h)} to {_rough(e.life_upper_h)})")
        for name, e in estimates.items()
        if e.life_h
    ]
    caution = (
        "With 90 % limits, under this test's conditions, and if the Arrhenius line stays linear. "
        "It is no service life."
    )
    content = [blocks.facts(rows), blocks.text(caution, minor=True)] if rows else []
    content += _reasons({name: each.reason for name, each in estimates.items()})
    title = f"Time for {number(lives.percentile)} % to fail at {celsius(lives.temperature_c)}"
    return Section(title, content)


def _rough(value_h: float | None) -> str:
    return rough_hours(value_h) if value_h else "no limit"

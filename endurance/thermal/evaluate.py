"""From sets and their line to the whole evaluation, under either standard."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace

from endurance import limits
from endurance.errors import NoResultError
from endurance.estimators import Estimator
from endurance.evaluation import Evaluation, Kind
from endurance.findings import Finding, Severity
from endurance.forecast.forecast import forecast
from endurance.forecast.results import Forecast
from endurance.likelihood.arrhenius import LifeFit, Likelihood, fit_temperatures, summarise_fit
from endurance.likelihood.distributions import Distribution
from endurance.likelihood.observations import observe
from endurance.lives import AgedSet
from endurance.results import ExcludedSet, SetResult, Status
from endurance.standards import INDEX_H, MATERIAL, WIRE, Standard
from endurance.thermal.fit import Fit
from endurance.thermal.set_rules import life_findings, oven_findings
from endurance.thermal.study_rules import (
    EXTRAPOLATION,
    LOWEST_LIFE,
    class_findings,
    line_findings,
    programme_findings,
)
from endurance.variance.analysis import VarianceAnalysis
from endurance.variance.verdict import Statistics, Verdict, assess, statement
from endurance.version import __version__
from endurance.wording import celsius


def check_options(index_h: float, thermal_class: float | None) -> None:
    """Raise a `DataError` if the index time in hours or the thermal class is implausible."""
    limits.INDEX_HOURS.check(index_h)
    if thermal_class is not None:
        limits.TEMPERATURE_INDEX.check(thermal_class)


def evaluate(
    kind: Kind,
    sets: Sequence[AgedSet],
    fit: Fit,
    *,
    estimator: Estimator,
    thermal_class: float | None,
    excluded: Sequence[ExcludedSet],
    own_findings: Iterable[Finding],
) -> Evaluation:
    """Complete an evaluation with the shared findings, the statistics and the forecast.

    `sets` are the included ones, in the order of `fit.results`. `own_findings` are those that only
    the caller's standard or kind of test has.
    """
    standard = WIRE if kind is Kind.WIRE else MATERIAL
    # A class is a temperature at 20 000 h, and says nothing about another time.
    thermal_class = thermal_class if fit.index_h == INDEX_H else None
    findings = [*own_findings, *programme_findings(fit, standard), *line_findings(fit)]
    for specimen_set, result in zip(sets, fit.results, strict=True):
        findings += [*life_findings(result, standard), *oven_findings(specimen_set, standard)]
    statistics = _statistics(sets, fit, findings)
    stated_ti = fit.ti if standard is WIRE else statistics.stated_ti or fit.ti
    findings += class_findings(stated_ti, thermal_class, complete=fit.complete)
    findings.sort(key=lambda finding: (finding.temperature_c or 0, finding.severity, finding.code))
    likelihood, study_forecast = _fit_lives(sets, fit, standard, estimator, thermal_class)
    line = fit.line
    return Evaluation(
        standard=standard.name,
        kind=kind,
        status=status_of(findings, complete=fit.complete),
        ti=fit.ti,
        no_ti_reason=_no_ti_reason(fit),
        hic=line.halving_interval_k(fit.index_h) if line else None,
        temperature_at_2000_h=line.temperature_c(2000) if line else None,
        a=line.a if line else None,
        b=line.b if line else None,
        r=fit.r,
        estimator=estimator,
        regression=fit.regression,
        index_h=fit.index_h,
        sets=tuple(fit.results),
        excluded_sets=tuple(excluded),
        findings=tuple(findings),
        notes=tuple(_notes(fit.results, standard)) if kind is not Kind.DESTRUCTIVE else (),
        statistics=statistics,
        likelihood=likelihood,
        forecast=study_forecast,
        program_version=__version__,
    )


def status_of(findings: Iterable[Finding], *, complete: bool) -> Status:
    """Return a study's status: incomplete, or else not valid if any finding is an error."""
    if not complete:
        return Status.INCOMPLETE
    if any(finding.severity is Severity.ERROR for finding in findings):
        return Status.NOT_VALID
    return Status.VALID


def _statistics(sets: Sequence[AgedSet], fit: Fit, findings: Sequence[Finding]) -> Statistics:
    if not fit.complete:
        return Statistics(reason="The analysis waits until every set has its time to failure.")
    broken = {finding.code for finding in findings} & {LOWEST_LIFE.code, EXTRAPOLATION.code}
    try:
        return assess(VarianceAnalysis(sets), fit.index_h, within_limits=not broken)
    except NoResultError as error:
        unconfirmed = Statistics(reason=str(error))
    hic = fit.line.halving_interval_k(fit.index_h) if fit.line else None
    if fit.ti is None or hic is None:
        return unconfirmed
    return replace(
        unconfirmed,
        verdict=Verdict.UNCONFIRMED,
        stated_ti=fit.ti,
        statement=statement(fit.ti, hic, fit.index_h, passed=False),
    )


def _fit_lives(
    sets: Sequence[AgedSet],
    fit: Fit,
    standard: Standard,
    estimator: Estimator,
    thermal_class: float | None,
) -> tuple[Likelihood, Forecast]:
    observations = observe(sets)
    models = {}
    fits = {}
    for distribution in Distribution:
        try:
            models[distribution] = fit_temperatures(observations, distribution)
            fits[distribution] = summarise_fit(
                models[distribution], sets, observations, fit.index_h
            )
        except NoResultError as error:
            fits[distribution] = LifeFit(reason=str(error))
    likelihood = Likelihood(
        lognormal=fits[Distribution.LOGNORMAL],
        weibull=fits[Distribution.WEIBULL],
        observations=observations,
    )
    model = models.get(Distribution.LOGNORMAL)
    return likelihood, forecast(sets, fit, model, likelihood, standard, estimator, thermal_class)


def _no_ti_reason(fit: Fit) -> str | None:
    if fit.ti is not None:
        return None
    if fit.line:
        return "The times to failure do not fall enough with rising temperature."
    finished = [result for result in fit.results if result.time_to_failure_h is not None]
    so_far = f"only {celsius(finished[0].temperature_c)} has one" if finished else "none has one"
    return f"An Arrhenius line needs times to failure at two temperatures, and {so_far}."


def _notes(results: Sequence[SetResult], standard: Standard) -> Iterator[str]:
    if any(failure.cycle is None for result in results for failure in result.failures):
        yield (
            f"The data gives no cycles, so the rule of {standard.cycles_needed} cycles "
            "was not checked."
        )
    for result in results:
        if result.time_to_failure_h is None and 0 < result.failures_needed <= result.failed:
            yield (
                f"{celsius(result.temperature_c)} has no time to failure, because a specimen "
                "whose own time is unknown could decide it."
            )

"""From sets and their line to the whole evaluation, under either standard."""

import math
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace

from endurance.errors import NoResultError
from endurance.evaluation import Evaluation, Kind
from endurance.findings import Finding, Severity
from endurance.forecast.forecast import forecast
from endurance.forecast.results import Forecast
from endurance.likelihood.arrhenius import LifeFit, Likelihood, fit_temperatures, summarise_fit
from endurance.likelihood.distributions import Distribution
from endurance.likelihood.observations import observe
from endurance.line import within_reach
from endurance.lives import AgedSet
from endurance.profiles.documents import profile_document
from endurance.profiles.profile import Profile
from endurance.results import ExcludedSet, SetResult, Status
from endurance.thermal.confidence import LineLimits
from endurance.thermal.fit import Fit, set_points
from endurance.thermal.options import Options
from endurance.thermal.set_rules import life_findings, oven_findings
from endurance.thermal.study_rules import (
    EXTRAPOLATION,
    LOWEST_LIFE,
    class_findings,
    line_findings,
    programme_findings,
)
from endurance.variance.analysis import VarianceAnalysis
from endurance.variance.verdict import BandPoint, Statistics, Verdict, assess, band_of, statement
from endurance.version import __version__
from endurance.wording import celsius


def evaluate(
    kind: Kind,
    sets: Sequence[AgedSet],
    fit: Fit,
    options: Options,
    *,
    excluded: Sequence[ExcludedSet],
    own_findings: Iterable[Finding],
) -> Evaluation:
    """Complete an evaluation with the shared findings, the statistics and the forecast.

    `sets` are the included ones, in the order of `fit.results`. `own_findings` are those that only
    the caller's standard or kind of test has.
    """
    profile = options.profile
    findings = [*own_findings, *programme_findings(fit, profile), *line_findings(fit)]
    for specimen_set, result in zip(sets, fit.results, strict=True):
        findings += [*life_findings(result, profile), *oven_findings(specimen_set, profile)]
    statistics = _statistics(sets, fit, findings, options)
    adjusted = not profile.for_wire and statistics.verdict is Verdict.ADJUSTED
    stated_ti = statistics.stated_ti if adjusted else fit.ti
    findings += class_findings(stated_ti, options.thermal_class, complete=fit.complete)
    findings.sort(key=lambda finding: (finding.temperature_c or 0, finding.severity, finding.code))
    likelihood = _fit_lives(sets, fit)
    ti_lower, band = _confidence_limits(sets, fit, options, statistics, likelihood)
    line = fit.line
    return Evaluation(
        standard=profile.standard,
        profile=profile_document(profile),
        kind=kind,
        status=status_of(findings, complete=fit.complete),
        ti=fit.ti,
        ti_lower=within_reach(ti_lower, fit.temperatures_c),
        band=band,
        stated_ti=stated_ti,
        thermal_class=options.thermal_class,
        no_ti_reason=_no_ti_reason(fit),
        hic=line.halving_interval_k(fit.index_h) if line and fit.ti is not None else None,
        temperature_at_2000_h=fit.temperature_c(2000),
        a=line.a if line else None,
        b=line.b if line else None,
        r=fit.r,
        estimator=options.estimator,
        regression=fit.regression,
        index_h=fit.index_h,
        sets=tuple(fit.results),
        excluded_sets=tuple(excluded),
        findings=tuple(findings),
        notes=tuple(_notes(fit.results, profile)) if kind is not Kind.DESTRUCTIVE else (),
        statistics=statistics,
        likelihood=likelihood,
        forecast=forecast(sets, fit, options) if options.needs_forecast else Forecast(),
        program_version=__version__,
    )


def status_of(findings: Iterable[Finding], *, complete: bool) -> Status:
    """Return a study's status: incomplete, or else not valid if any finding is an error."""
    if not complete:
        return Status.INCOMPLETE
    if any(finding.severity is Severity.ERROR for finding in findings):
        return Status.NOT_VALID
    return Status.VALID


def _statistics(
    sets: Sequence[AgedSet], fit: Fit, findings: Sequence[Finding], options: Options
) -> Statistics:
    if not fit.complete:
        return Statistics(reason="The analysis waits until every set has its time to failure.")
    broken = {finding.code for finding in findings} & {LOWEST_LIFE.code, EXTRAPOLATION.code}
    hic = fit.line.halving_interval_k(fit.index_h) if fit.line else None
    try:
        statistics = assess(
            VarianceAnalysis(sets), fit.index_h, options.profile, within_limits=not broken
        )
    except NoResultError as error:
        statistics = Statistics(reason=str(error))
        if fit.ti is not None and hic is not None:
            statistics = replace(statistics, verdict=Verdict.UNCONFIRMED, stated_ti=fit.ti)
    if statistics.stated_ti is None:
        return statistics
    # A material's line is that of the analysis, but for the rounded offset of its kelvins.
    of_the_line = not options.profile.for_wire and statistics.verdict is not Verdict.ADJUSTED
    text = statement(
        (of_the_line and fit.ti) or statistics.stated_ti,
        statistics.hic or hic or 0,
        fit.index_h,
        passed=statistics.verdict is not Verdict.UNCONFIRMED,
        thermal_class=options.thermal_class,
    )
    return replace(statistics, statement=text)


def _confidence_limits(
    sets: Sequence[AgedSet],
    fit: Fit,
    options: Options,
    statistics: Statistics,
    likelihood: Likelihood,
) -> tuple[float | None, tuple[BandPoint, ...]]:
    """Return the TI's lower limit in °C and the line's band, by the estimator of that line."""
    if not fit.complete or fit.ti is None:
        return None, ()
    if statistics.means and not options.profile.for_wire:
        return statistics.tc, statistics.band
    if not all(result.failures for result in fit.results):
        return None, ()
    sigma = likelihood.lognormal.sigma
    # Where no fit exists, failures that fall in different cycles still show that there is scatter.
    if sigma is None and any(len({x.time_h for x in each.failures}) > 2 for each in fit.results):
        return None, ()
    limits = LineLimits(sets, fit, options.estimator, sigma or 0)
    logs = [math.log(hours) for _, hours in set_points(fit.results)]
    return limits.limits_c(fit.index_h)[0], band_of(limits.limits_c, fit.index_h, logs)


def _fit_lives(sets: Sequence[AgedSet], fit: Fit) -> Likelihood:
    observations = observe(sets)
    fits = {}
    for distribution in Distribution:
        try:
            model = fit_temperatures(observations, distribution)
            fits[distribution] = summarise_fit(model, sets, observations, fit.index_h)
        except NoResultError as error:
            fits[distribution] = LifeFit(reason=str(error))
    return Likelihood(
        lognormal=fits[Distribution.LOGNORMAL],
        weibull=fits[Distribution.WEIBULL],
        observations=observations,
    )


def _no_ti_reason(fit: Fit) -> str | None:
    if fit.ti is not None:
        return None
    if fit.line:
        return "The times to failure do not fall enough with rising temperature."
    finished = [result for result in fit.results if result.time_to_failure_h is not None]
    so_far = f"only {celsius(finished[0].temperature_c)} has one" if finished else "none has one"
    return f"An Arrhenius line needs times to failure at two temperatures, and {so_far}."


def _notes(results: Sequence[SetResult], profile: Profile) -> Iterator[str]:
    if any(failure.cycle is None for result in results for failure in result.failures):
        yield (
            f"The data gives no cycles, so the rule of {profile.cycles_needed} cycles "
            "was not checked."
        )
    for result in results:
        if result.time_to_failure_h is None and 0 < result.failures_needed <= result.failed:
            yield (
                f"{celsius(result.temperature_c)} has no time to failure, because a specimen "
                "whose own time is unknown could decide it."
            )

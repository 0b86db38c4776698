"""From aged sets of twisted pairs to the wire's Temperature Index."""

from collections.abc import Iterable, Iterator, Sequence

from endurance import limits
from endurance.estimators import Estimator
from endurance.evaluation import CrossCheck, Evaluation, Regression, SetResult, Status
from endurance.findings import Finding, Severity
from endurance.lives import AgedSet
from endurance.version import __version__
from endurance.wire.exclusions import excluded_sets, exclusion_findings
from endurance.wire.fit import Fit, fit_sets
from endurance.wire.set_rules import MAX_CYCLES, MIN_CYCLES, set_findings
from endurance.wire.study_rules import line_findings, programme_findings
from endurance.wording import celsius

INDEX_H = 20_000


def evaluate_wire(
    sets: Iterable[AgedSet],
    *,
    estimator: Estimator | str = Estimator.MEDIAN,
    regression: Regression | str = Regression.SETS,
    index_h: float = INDEX_H,
    thermal_class: float | None = None,
) -> Evaluation:
    """Calculate the TI by IEC 60172 and check the study against its rules."""
    limits.INDEX_HOURS.check(index_h)
    if thermal_class is not None:
        limits.TEMPERATURE_INDEX.check(thermal_class)
    estimator, regression = Estimator(estimator), Regression(regression)
    ordered = sorted(sets, key=lambda aged: aged.temperature_c)
    included = [aged for aged in ordered if not aged.exclusion_reason]
    results = tuple(SetResult.of(aged, estimator) for aged in included)
    excluded = excluded_sets(ordered, estimator, regression, index_h)
    fit = fit_sets(results, regression, index_h)

    findings = [*programme_findings(fit), *line_findings(fit, thermal_class)]
    for aged, result in zip(included, results, strict=True):
        findings += set_findings(aged, result, estimator)
    findings += exclusion_findings(excluded)
    findings.sort(key=lambda found: (found.temperature_c or 0, found.severity))

    line = fit.line
    at_half_time = line.temperature_c(index_h / 2) if line else None
    return Evaluation(
        status=_status(fit, findings),
        ti=fit.ti,
        no_ti_reason=_no_ti_reason(fit),
        hic=None if at_half_time is None or fit.ti is None else at_half_time - fit.ti,
        temperature_at_2000_h=line.temperature_c(2000) if line else None,
        a=line.a if line else None,
        b=line.b if line else None,
        r=fit.r,
        estimator=estimator,
        regression=regression,
        index_h=index_h,
        sets=results,
        excluded_sets=excluded,
        cross_checks=tuple(_cross_checks(included, index_h)),
        findings=tuple(findings),
        notes=tuple(_notes(results)),
        program_version=__version__,
    )


def _status(fit: Fit, findings: Sequence[Finding]) -> Status:
    if not fit.complete:
        return Status.INCOMPLETE
    if any(finding.severity is Severity.ERROR for finding in findings):
        return Status.NOT_VALID
    return Status.VALID


def _no_ti_reason(fit: Fit) -> str | None:
    if fit.ti is not None:
        return None
    if fit.line:
        return "The times to failure do not fall enough with rising temperature."
    finished = [result for result in fit.results if result.time_to_failure_h is not None]
    so_far = f"only {celsius(finished[0].temperature_c)} has one" if finished else "none has one"
    return f"A line needs times to failure at two temperatures, and {so_far}."


def _cross_checks(sets: Sequence[AgedSet], index_h: float) -> Iterator[CrossCheck]:
    for estimator, regression in (
        (Estimator.MEDIAN, Regression.SETS),
        (Estimator.LOG_MEAN, Regression.SETS),
        (Estimator.LOG_MEAN, Regression.SPECIMENS),
    ):
        fit = fit_sets([SetResult.of(aged, estimator) for aged in sets], regression, index_h)
        yield CrossCheck(
            estimator=estimator, regression=regression, ti=fit.ti if fit.complete else None
        )


def _notes(results: Sequence[SetResult]) -> Iterator[str]:
    if any(failure.cycle is None for result in results for failure in result.failures):
        yield (
            f"The data gives no cycles, so the rule of {MIN_CYCLES} to {MAX_CYCLES} cycles "
            "was not checked."
        )
    for result in results:
        if result.time_to_failure_h is None and 0 < result.failures_needed <= result.failed:
            yield (
                f"{celsius(result.temperature_c)} has no median, because a survivor has fewer "
                "hours than the middle failure and could have failed before it."
            )

"""From aged sets of twisted pairs to the wire's Temperature Index."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace

from endurance.estimators import Estimator
from endurance.evaluation import Evaluation, Kind
from endurance.lives import AgedSet
from endurance.results import CrossCheck, Regression, SetResult
from endurance.standards import INDEX_H, WIRE
from endurance.thermal.evaluate import check_options, evaluate
from endurance.thermal.fit import fit_sets
from endurance.thermal.set_rules import cycle_findings, size_findings
from endurance.wire.exclusions import excluded_sets, exclusion_findings
from endurance.wire.rules import room_findings, wire_line_findings


def evaluate_wire(
    sets: Iterable[AgedSet],
    *,
    estimator: Estimator | str = Estimator.MEDIAN,
    regression: Regression | str = Regression.SETS,
    index_h: float = INDEX_H,
    thermal_class: float | None = None,
) -> Evaluation:
    """Calculate a wire's TI by IEC 60172, and check the study against that standard's rules.

        log10(hours) = a + b / (°C + 273),  TI = b / (log10(index_h) − a) − 273

    The line is fitted by least squares (8.4 and Appendix A) to each set's median or logarithmic
    mean (8.2), or with `regression="specimens"` to each failure time. `index_h` is in hours; the
    standard defines the TI at 20 000 h only (3). `thermal_class` is in °C, and a TI below it gives
    a warning.
    """
    check_options(index_h, thermal_class)
    estimator = Estimator(estimator)
    regression = Regression(regression)
    ordered = sorted(sets, key=lambda specimen_set: specimen_set.temperature_c)
    included = [specimen_set for specimen_set in ordered if not specimen_set.exclusion_reason]
    excluded = excluded_sets(ordered, estimator, regression, index_h)
    fit = fit_sets(
        [SetResult.of(specimen_set, estimator) for specimen_set in included], regression, index_h
    )
    findings = [*wire_line_findings(fit), *exclusion_findings(excluded)]
    for specimen_set, result in zip(included, fit.results, strict=True):
        findings += cycle_findings(result, estimator, WIRE)
        findings += [*size_findings(result, WIRE), *room_findings(specimen_set)]
    evaluation = evaluate(
        Kind.WIRE,
        included,
        fit,
        estimator=estimator,
        thermal_class=thermal_class,
        excluded=excluded,
        own_findings=findings,
    )
    return replace(evaluation, cross_checks=tuple(_cross_checks(included, index_h)))


def _cross_checks(sets: Sequence[AgedSet], index_h: float) -> Iterator[CrossCheck]:
    for estimator, regression in (
        (Estimator.MEDIAN, Regression.SETS),
        (Estimator.LOG_MEAN, Regression.SETS),
        (Estimator.LOG_MEAN, Regression.SPECIMENS),
    ):
        fit = fit_sets(
            [SetResult.of(specimen_set, estimator) for specimen_set in sets], regression, index_h
        )
        yield CrossCheck(
            estimator=estimator, regression=regression, ti=fit.ti if fit.complete else None
        )

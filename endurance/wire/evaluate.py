"""From aged sets of twisted pairs to the wire's Temperature Index."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace

from endurance.deviations import Deviation
from endurance.estimators import Estimator
from endurance.evaluation import Evaluation, Kind
from endurance.forecast.inputs import ForecastInputs
from endurance.lives import AgedSet
from endurance.profiles.profile import WIRE, Profile
from endurance.results import CrossCheck, ExcludedSet, Regression, SetResult
from endurance.thermal.deviations import INDEX_TIME, thermal_deviations
from endurance.thermal.evaluate import evaluate
from endurance.thermal.fit import cross_check, fit_sets
from endurance.thermal.options import Options
from endurance.thermal.set_rules import cycle_findings, size_findings
from endurance.wire.exclusions import allowed_exclusions, exclusion_findings
from endurance.wire.rules import room_findings, wire_line_findings
from endurance.wording import hours


def evaluate_wire(
    sets: Iterable[AgedSet],
    *,
    estimator: Estimator | str = Estimator.MEDIAN,
    regression: Regression | str = Regression.SETS,
    index_h: float | None = None,
    thermal_class: float | None = None,
    profile: Profile | None = None,
    forecast_inputs: ForecastInputs | None = None,
) -> Evaluation:
    """Calculate a wire's TI by IEC 60172, and check the study against that standard's rules.

        log10(hours) = a + b / (°C + 273),  TI = b / (log10(index_h) − a) − 273

    The line is fitted by least squares (8.4 and Appendix A) to each set's median or logarithmic
    mean (8.2), or with `regression="specimens"` to each failure time. The limits are those of
    `profile`, by default IEC 172:1987. That defines the TI at 20 000 h only (3), so another
    `index_h` is a deviation. `thermal_class` is in °C, and a TI below it gives a warning.
    `forecast_inputs` tell the forecast of an unfinished study what else the laboratory knows.
    """
    options = Options.checked(
        WIRE,
        profile,
        estimator=estimator,
        regression=regression,
        index_h=index_h,
        thermal_class=thermal_class,
        forecast_inputs=forecast_inputs,
    )
    sets = list(sets)
    evaluation = _evaluate(sets, options)
    deviations = thermal_deviations(
        sets,
        evaluation,
        lambda other_sets: _evaluate(other_sets, options.for_outcome).outcome,
        options.profile,
        allowed=allowed_exclusions(sets, options),
    )
    return replace(
        evaluation,
        deviations=(*deviations, *_index_deviations(sets, options)),
        cross_checks=tuple(_cross_checks(_included(sets), options.index_h)),
    )


def _included(sets: Sequence[AgedSet]) -> list[AgedSet]:
    kept = (each for each in sets if not each.exclusion_reason)
    return sorted(kept, key=lambda each: each.temperature_c)


def _evaluate(sets: Sequence[AgedSet], options: Options) -> Evaluation:
    profile, estimator = options.profile, options.estimator
    included = _included(sets)
    allowed = allowed_exclusions(sets, options)
    excluded = [
        ExcludedSet(
            **vars(SetResult.of(each, estimator)),
            reason=each.exclusion_reason,
            deviation=each not in allowed,
        )
        for each in sorted(sets, key=lambda each: each.temperature_c)
        if each.exclusion_reason
    ]
    results = [SetResult.of(specimen_set, estimator) for specimen_set in included]
    fit = fit_sets(results, options.regression, options.index_h)
    findings = [*wire_line_findings(fit, profile), *exclusion_findings(excluded, profile)]
    for specimen_set, result in zip(included, results, strict=True):
        findings += cycle_findings(result, estimator, profile)
        findings += [*size_findings(result, profile), *room_findings(specimen_set, profile)]
    return evaluate(Kind.WIRE, included, fit, options, excluded=excluded, own_findings=findings)


def _index_deviations(sets: Sequence[AgedSet], options: Options) -> Iterator[Deviation]:
    defined_h = options.profile.index_h
    if options.index_h != defined_h:
        yield INDEX_TIME.deviation(
            f"The line is read at {hours(options.index_h)}. A wire's TI is defined at "
            f"{hours(defined_h)} only.",
            clause=options.profile.clause("index"),
            parameters={"index_h": options.index_h, "defined_h": defined_h},
        ).without(_evaluate(sets, replace(options.for_outcome, index_h=defined_h)).outcome)


def _cross_checks(sets: Sequence[AgedSet], index_h: float) -> Iterator[CrossCheck]:
    for estimator, regression in (
        (Estimator.MEDIAN, Regression.SETS),
        (Estimator.LOG_MEAN, Regression.SETS),
        (Estimator.LOG_MEAN, Regression.SPECIMENS),
    ):
        yield cross_check(sets, estimator, regression, index_h)

"""How a thermal endurance study was calculated, and what its line and sets came to."""

from collections.abc import Sequence

from endurance import Evaluation, Regression
from endurance.results import SetResult
from endurance.wording import celsius, figure
from presentation.summary import Facts, cycles_to_failure, degrees, time_to_failure

SET_COLUMNS = ("Temperature", "Specimens", "Failed", "Time to failure", "Cycles to failure")


def equation(evaluation: Evaluation) -> str:
    if evaluation.b is None:
        return "none"
    sign = "−" if evaluation.b < 0 else "+"
    text = f"log10 h = {evaluation.a:.4f} {sign} {abs(evaluation.b):.1f} / (°C + 273)"
    return text.replace("-", "−")


def calculation_facts(evaluation: Evaluation, *, regression: str | None) -> Facts:
    """List the line, the method and the cross-checks. `regression` says what the line fits."""
    facts = _line_facts(evaluation)
    ageing = evaluation.ageing
    method = f"from {ageing.curve.label}" if ageing and ageing.curve else evaluation.estimator.label
    facts.append(("Time to failure", method))
    if regression:
        facts.append(("Regression", regression))
    if ageing:
        values = {"Initial value": ageing.initial_value, "End point": ageing.end_point_value}
        facts += [
            (label, "not known" if value is None else figure(value))
            for label, value in values.items()
        ]
    return facts + _cross_check_facts(evaluation)


def _line_facts(evaluation: Evaluation) -> Facts:
    if evaluation.b is None:
        return []
    r = evaluation.r
    return [
        ("Halving interval, HIC", degrees(evaluation.hic)),
        ("Temperature at 2000 h", degrees(evaluation.temperature_at_2000_h)),
        ("Correlation coefficient, r", "needs three different points" if r is None else f"{r:.4f}"),
        ("Arrhenius line", equation(evaluation)),
    ]


def _cross_check_facts(evaluation: Evaluation) -> Facts:
    """List the TIs that the same data gives in the ways that the study does not use."""
    facts = []
    for check in evaluation.cross_checks:
        by_sets = check.regression is Regression.SETS
        used = check.regression is evaluation.regression and (
            not by_sets or check.estimator is evaluation.estimator
        )
        if check.ti is not None and not used:
            method = f"the {check.estimator.label}" if by_sets else "single specimens"
            facts.append((f"Cross-check by {method}", f"{check.ti:.1f}"))
    return facts


def set_rows(sets: Sequence[SetResult]) -> list[list[str]]:
    """Return a row for each set, with a cell for each of `SET_COLUMNS`."""
    return [
        [
            celsius(result.temperature_c),
            str(result.specimens),
            str(result.failed),
            time_to_failure(result),
            cycles_to_failure(result),
        ]
        for result in sets
    ]

"""The headline of a study that ends in an Arrhenius line."""

from endurance import Evaluation, Status, Verdict
from endurance.standards import INDEX_H
from endurance.wording import count, hours, index_text
from presentation.summary import Headline, error_count, finished_sets


def no_ti_headline(evaluation: Evaluation) -> Headline:
    statement = "No TI yet" if evaluation.status is Status.INCOMPLETE else "No TI"
    return Headline.of(evaluation.status, statement, evaluation.no_ti_reason or "")


def provisional_headline(evaluation: Evaluation, ti: float) -> Headline:
    explanation = (
        f"Not a TI yet: {finished_sets(evaluation)} of {len(evaluation.sets)} sets have "
        "their time to failure, and the line may still move."
    )
    index = index_text(ti, evaluation.thermal_class)
    return Headline.of(
        Status.INCOMPLETE, f"Provisionally {index}", explanation, short=f"{index} (provisional)"
    )


def not_valid_headline(evaluation: Evaluation, ti: float) -> Headline:
    explanation = f"Do not quote this as a TI: the study has {error_count(evaluation)}."
    index = index_text(ti, evaluation.thermal_class)
    return Headline.of(
        Status.NOT_VALID,
        f"The Arrhenius line gives {index}",
        explanation,
        short=f"{index} (not valid)",
    )


def valid_wire_headline(evaluation: Evaluation, ti: float) -> Headline:
    """State the TI of the wire's line."""
    statement = f"TI {index_text(ti, evaluation.thermal_class)}"
    if evaluation.index_h != INDEX_H:
        statement += f" at {hours(evaluation.index_h)}"
    return Headline.of(Status.VALID, statement, _standing(evaluation) + _lower_limit(evaluation))


def valid_material_headline(evaluation: Evaluation, ti: float) -> Headline:
    """State the index that the material's statistics allow."""
    statistics = evaluation.statistics
    index = index_text(ti, evaluation.thermal_class)
    if statistics.verdict is Verdict.CONFIRMED:
        word = "Valid"
        short = f"TI {index}"
        verdict_text = "The statistics confirm it."
    elif statistics.verdict is Verdict.ADJUSTED:
        word = "Valid, adjusted"
        short = f"{index} (before adjustment)"
        verdict_text = f"For its scatter, the index is lowered from the line's {index}."
    else:
        word = "Valid as TIg only"
        short = f"TIg {index}"
        why = (
            "The statistics do not confirm it" if statistics.checks else "No statistics can be made"
        )
        verdict_text = f"{why}, so it is only a graphical index."
    explanation = f"{_standing(evaluation)} {verdict_text}{_lower_limit(evaluation)}"
    return Headline.of(
        Status.VALID, statistics.statement or short, explanation, word=word, short=short
    )


def _standing(evaluation: Evaluation) -> str:
    """Say that no rule is broken only if nothing at all speaks against the result."""
    if evaluation.deviations:
        return "Quote it only together with its deviations."
    if warnings := len(evaluation.findings):
        return f"Every set has its time to failure, with no error and {count(warnings, 'warning')}."
    return "Every set has its time to failure, and no rule is broken."


def _lower_limit(evaluation: Evaluation) -> str:
    if evaluation.ti_lower is None:
        return ""
    lower = index_text(evaluation.ti_lower, evaluation.thermal_class)
    return f" Its lower 95 % confidence limit is {lower}."

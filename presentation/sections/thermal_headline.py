"""The headline of a study that ends in an Arrhenius line."""

from endurance import Evaluation, Status, Verdict
from endurance.standards import INDEX_H
from endurance.wording import hours
from presentation.summary import Headline, error_count, finished_sets

_NO_RULE_BROKEN = "Every set has its time to failure, and no rule is broken."


def no_ti_headline(evaluation: Evaluation) -> Headline:
    statement = "No TI yet" if evaluation.status is Status.INCOMPLETE else "No TI"
    return Headline.of(evaluation.status, statement, evaluation.no_ti_reason or "")


def provisional_headline(evaluation: Evaluation, ti: float) -> Headline:
    explanation = (
        f"Not a TI yet: {finished_sets(evaluation)} of {len(evaluation.sets)} sets have "
        "their time to failure, and the line may still move."
    )
    return Headline.of(
        Status.INCOMPLETE, f"Provisionally {ti:.1f}", explanation, short=f"{ti:.1f} (provisional)"
    )


def not_valid_headline(evaluation: Evaluation, ti: float) -> Headline:
    explanation = f"Do not quote this as a TI: the study has {error_count(evaluation)}."
    return Headline.of(
        Status.NOT_VALID,
        f"The Arrhenius line gives {ti:.1f}",
        explanation,
        short=f"{ti:.1f} (not valid)",
    )


def valid_wire_headline(evaluation: Evaluation, ti: float) -> Headline:
    """State the TI of the wire's line."""
    statement = f"TI {ti:.1f}"
    if evaluation.index_h != INDEX_H:
        statement += f" at {hours(evaluation.index_h)}"
    return Headline.of(Status.VALID, statement, _NO_RULE_BROKEN)


def valid_material_headline(evaluation: Evaluation, ti: float) -> Headline:
    """State the index that the material's statistics allow."""
    statistics = evaluation.statistics
    if statistics.verdict is Verdict.CONFIRMED:
        word = "Valid"
        short = f"TI {ti:.1f}"
        verdict_text = "The statistics confirm it."
    elif statistics.verdict is Verdict.ADJUSTED:
        word = "Valid, adjusted"
        short = f"{ti:.1f} (before adjustment)"
        verdict_text = f"For its scatter, the index is lowered from the line's {ti:.1f}."
    else:
        word = "Valid as TIg only"
        short = f"TIg {ti:.1f}"
        why = (
            "The statistics do not confirm it" if statistics.checks else "No statistics can be made"
        )
        verdict_text = f"{why}, so it is only a graphical index."
    explanation = f"{_NO_RULE_BROKEN} {verdict_text}"
    return Headline.of(
        Status.VALID, statistics.statement or short, explanation, word=word, short=short
    )

"""A comparison's RTI, with the conditions that only the laboratory's records can show."""

from collections.abc import Iterator
from itertools import product
from typing import cast

from django.db.models import QuerySet

from ageing.comparisons.models import Comparison
from ageing.studies.evaluations import EvaluationSource, latest_evaluation
from ageing.studies.models import SpecimenSet, Study
from endurance import (
    Evaluation,
    Finding,
    Severity,
    VoltageEvaluation,
    compare_voltage,
    relative_index,
)
from endurance.findings import Rule
from endurance.voltage.compare import CONDITIONS_DIFFER
from endurance.wording import number, series
from presentation.presenters.comparisons import (
    ComparisonPresenter,
    LifeRatioPresenter,
    RtiPresenter,
)
from presentation.sections import voltage_comparison

THICKNESS = Rule("thickness_differs", Severity.ERROR, "Thickness differs")
NO_THICKNESS = Rule("thickness_unknown", Severity.WARNING, "Thickness not stated")
PROPERTY = Rule("properties_differ", Severity.WARNING, "Properties differ")
NOT_AGED_TOGETHER = Rule("not_aged_together", Severity.WARNING, "No record of ageing together")


def with_studies(comparisons: QuerySet[Comparison]) -> QuerySet[Comparison]:
    roles = ("candidate", "reference")
    parts = ("evaluation", "wire_batch", "material")
    related = (f"{role}__{part}" for role in roles for part in parts)
    return comparisons.select_related(*related).prefetch_related(*(f"{r}__sets" for r in roles))


def compare(
    comparison: Comparison, evaluation_of: EvaluationSource = latest_evaluation
) -> ComparisonPresenter:
    """Compare the two studies' evaluations. The presenter holds the outcome as `result`."""
    if comparison.reference_ti is None:
        return _life_ratio(comparison, evaluation_of)
    return compare_thermal(comparison, evaluation_of)


def compare_thermal(
    comparison: Comparison, evaluation_of: EvaluationSource = latest_evaluation
) -> RtiPresenter:
    studies = comparison.candidate, comparison.reference
    candidate, reference = (evaluation_of(each, Evaluation) for each in studies)
    conditions = [] if comparison.of_systems else list(_specimen_findings(*studies))
    result = relative_index(
        candidate,
        reference,
        reference_ti=cast(float, comparison.reference_ti),
        index_h=comparison.index_h,
        conditions=[*conditions, *_oven_findings(*studies)],
    )
    return RtiPresenter(result, candidate, reference)


def conditions_checked(comparison: Comparison) -> str:
    if comparison.reference_ti is None:
        return voltage_comparison.CHECKED
    same = (
        "property and end point" if comparison.of_systems else "property, end point and thickness"
    )
    return (
        "Three or more temperatures; lives over 2000 h at the coolest and of 100 h at the hottest; "
        f"the same {same}; ageing in the same ovens at the same time."
    )


def _life_ratio(comparison: Comparison, evaluation_of: EvaluationSource) -> LifeRatioPresenter:
    studies = comparison.candidate, comparison.reference
    candidate, reference = (evaluation_of(each, VoltageEvaluation) for each in studies)
    result = compare_voltage(candidate, reference, conditions=_voltage_findings(*studies))
    return LifeRatioPresenter(result, candidate, reference)


def _voltage_findings(candidate: Study, reference: Study) -> Iterator[Finding]:
    labels = {"environment": "environment", "criterion": "criterion", "end_point": "end point"}
    for name, label in labels.items():
        if getattr(candidate, name).casefold() != getattr(reference, name).casefold():
            yield CONDITIONS_DIFFER.finding(
                f"The two studies differ in their {label}.",
                "Lives compare only under the same conditions.",
                clause="8",
                parameters={"condition": name},
            )


def _specimen_findings(candidate: Study, reference: Study) -> Iterator[Finding]:
    candidate_mm = _thickness_mm(candidate)
    reference_mm = _thickness_mm(reference)
    if candidate_mm is None or reference_mm is None:
        yield NO_THICKNESS.finding(
            "Both must be tested in the same thickness, and a study does not give its own.",
            "Edit the study, and enter the thickness.",
            clause="6",
        )
    elif candidate_mm != reference_mm:
        yield THICKNESS.finding(
            f"The candidate is {number(candidate_mm, 5)} mm thick, and the reference "
            f"{number(reference_mm, 5)} mm. Thickness changes the rate of ageing.",
            "Test both in the same nominal thickness.",
            clause="6",
            parameters={"candidate_mm": candidate_mm, "reference_mm": reference_mm},
        )
    if candidate.property_name.casefold() != reference.property_name.casefold():
        yield PROPERTY.finding(
            "The two studies name different properties.",
            "An RTI means something only if the properties are the same, or close.",
            clause="4.3",
        )


def _thickness_mm(study: Study) -> float | None:
    return study.wire_batch.diameter_increase_mm / 2 if study.wire_batch else study.thickness_mm


def _oven_findings(candidate: Study, reference: Study) -> Iterator[Finding]:
    pairs = [
        (candidate_set, reference_set)
        for candidate_set, reference_set in product(candidate.sets.all(), reference.sets.all())
        if candidate_set.temperature_c == reference_set.temperature_c
        and not (candidate_set.exclusion_reason or reference_set.exclusion_reason)
    ]
    together = {
        candidate_set.temperature_c
        for candidate_set, reference_set in pairs
        if aged_together(candidate_set, reference_set)
    }
    if apart := sorted({candidate_set.temperature_c for candidate_set, _ in pairs} - together):
        yield NOT_AGED_TOGETHER.finding(
            f"At {series(map(number, apart))} °C, the records do not show both materials in one "
            "oven at one time.",
            "If they had to be kept apart, say in the notes how the ovens were matched.",
            clause="9",
            parameters={"temperatures_c": apart},
        )


def aged_together(one: SpecimenSet, other: SpecimenSet) -> bool:
    both_in = max(one.created_at, other.created_at)
    overlap = all(each.stopped_at is None or each.stopped_at > both_in for each in (one, other))
    return one.oven_id is not None and one.oven_id == other.oven_id and overlap

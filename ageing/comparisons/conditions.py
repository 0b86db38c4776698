"""The conditions of a comparison that its studies' evaluations cannot show."""

from collections import defaultdict
from collections.abc import Iterator
from itertools import product

from ageing.studies.models import SpecimenSet, Study
from endurance import Finding, Profile, Severity
from endurance.findings import Rule
from endurance.voltage.compare import CONDITIONS_DIFFER
from endurance.wording import number, series

THICKNESS = Rule("thickness_differs", Severity.ERROR, "Thickness differs")
NO_THICKNESS = Rule("thickness_unknown", Severity.WARNING, "Thickness not stated")
PROPERTY = Rule("properties_differ", Severity.WARNING, "Properties differ")
NOT_AGED_TOGETHER = Rule("not_aged_together", Severity.WARNING, "No record of ageing together")
TOGETHER_UNKNOWN = Rule("ageing_together_unknown", Severity.WARNING, "No oven times")


def voltage_findings(candidate: Study, reference: Study) -> Iterator[Finding]:
    labels = {"environment": "environment", "criterion": "criterion", "end_point": "end point"}
    for name, label in labels.items():
        if getattr(candidate, name).casefold() != getattr(reference, name).casefold():
            yield CONDITIONS_DIFFER.finding(
                f"The two studies differ in their {label}.",
                "Lives compare only under the same conditions.",
                clause="8",
                parameters={"condition": name},
            )


def specimen_findings(candidate: Study, reference: Study, profile: Profile) -> Iterator[Finding]:
    candidate_mm = _thickness_mm(candidate)
    reference_mm = _thickness_mm(reference)
    if candidate_mm is None or reference_mm is None:
        yield NO_THICKNESS.finding(
            "Both must be tested in the same thickness, and a study does not give its own.",
            "Edit the study, and enter the thickness.",
            clause=profile.clause("thickness"),
        )
    elif candidate_mm != reference_mm:
        yield THICKNESS.finding(
            f"The candidate is {number(candidate_mm, 5)} mm thick, and the reference "
            f"{number(reference_mm, 5)} mm. Thickness changes the rate of ageing.",
            "Test both in the same nominal thickness.",
            clause=profile.clause("thickness"),
            parameters={"candidate_mm": candidate_mm, "reference_mm": reference_mm},
        )
    if candidate.property_name.casefold() != reference.property_name.casefold():
        yield PROPERTY.finding(
            "The two studies name different properties.",
            "An RTI means something only if the properties are the same, or close.",
            clause=profile.clause("comparability"),
        )


def _thickness_mm(study: Study) -> float | None:
    return study.wire_batch.diameter_increase_mm / 2 if study.wire_batch else study.thickness_mm


def oven_findings(candidate: Study, reference: Study, profile: Profile) -> Iterator[Finding]:
    answers: dict[float, set[bool | None]] = defaultdict(set)
    for one, other in product(candidate.sets.all(), reference.sets.all()):
        excluded = one.exclusion_reason or other.exclusion_reason
        if one.temperature_c == other.temperature_c and not excluded:
            together = aged_together(one, other)
            has_begun = one.cycles_recorded and other.cycles_recorded
            answers[one.temperature_c].add(together if has_begun else together is not False)
    clause = profile.clause("ageing_together")
    if apart := sorted(c for c, found in answers.items() if found == {False}):
        yield NOT_AGED_TOGETHER.finding(
            f"At {series(map(number, apart))} °C, the records do not show both materials in one "
            "oven at one time.",
            "If they had to be kept apart, say in the report's remarks how the ovens were matched.",
            clause=clause,
            parameters={"temperatures_c": apart},
        )
    if unknown := sorted(c for c, found in answers.items() if None in found and True not in found):
        yield TOGETHER_UNKNOWN.finding(
            f"At {series(map(number, unknown))} °C, both materials name one oven, but no oven "
            "times show that they were in it at one time.",
            "Record when each set goes in and comes out.",
            clause=clause,
            parameters={"temperatures_c": unknown},
        )


def aged_together(one: SpecimenSet, other: SpecimenSet) -> bool | None:
    """Return whether the shorter-lived set spent at least half of its oven time beside the other.

    Without oven times for both, it is None if they name one oven, and otherwise false.
    """
    first, second = ([x for x in each.stays.all() if not x.cancelled] for each in (one, other))
    if not (first and second):
        return None if one.oven_id and one.oven_id == other.oven_id else False
    overlaps_s = [
        min(a.span[1], b.span[1]) - max(a.span[0], b.span[0])
        for a, b in product(first, second)
        if a.oven_id and a.oven_id == b.oven_id
    ]
    shared_s = [each for each in overlaps_s if each >= 0]
    shorter_s = min(sum(x.span[1] - x.span[0] for x in stays) for stays in (first, second))
    return bool(shared_s) and sum(shared_s) >= shorter_s / 2

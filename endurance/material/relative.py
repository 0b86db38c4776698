"""The relative temperature index of a candidate against a reference (IEC 60216-1, 12.7)."""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, replace

from endurance import limits
from endurance.deviations import Deviation, Outcome, inherited
from endurance.documents import Document, as_document, as_instance
from endurance.evaluation import Evaluation
from endurance.findings import Finding, Rule, Severity
from endurance.line import Line, within_reach
from endurance.profiles.editions import MATERIAL_1987
from endurance.profiles.profile import Profile
from endurance.results import Status
from endurance.standards import INDEX_H
from endurance.thermal.deviations import GRAPHICAL, INDEX_TIME
from endurance.thermal.evaluate import status_of
from endurance.thermal.study_rules import EXTRAPOLATION, LOWEST_LIFE
from endurance.variance.verdict import time_suffix
from endurance.wording import celsius, hours, number, series

MAX_REFERENCE_SHIFT_K = 15
RTE_WITHOUT = "rte_without"
"""The parameter of a comparison's deviation that gives the RTE without it."""
_ONLY_OF_A_TI = {INDEX_TIME.code, GRAPHICAL.code}

SHORT_LIFE = Rule("lowest_life_not_above_2000_h", Severity.WARNING, "Coolest life short")
STUDY_ERROR = Rule("study_has_error", Severity.ERROR, "A study has an error")
TEMPERATURES_DIFFER = Rule("temperatures_differ", Severity.WARNING, "Temperatures differ")
END_POINTS_DIFFER = Rule("end_points_differ", Severity.WARNING, "Tests or end points differ")
FAR_REFERENCE = Rule("reference_far_from_its_ti", Severity.WARNING, "Reference far from its TI")
NON_LINEAR = Rule("line_not_straight", Severity.WARNING, "An Arrhenius line is not linear")


@dataclass(frozen=True, kw_only=True)
class RelativeIndex:
    """A candidate's RTI against a reference. Indices are in °C, and halving intervals in K."""

    status: Status
    reference_ti: float
    index_h: float
    rti: float | None = None
    hic: float | None = None
    """The candidate's halving interval at point A."""
    statement: str | None = None
    """The RTI in the form of IEC 60216-1, 12.1.2, if the status is valid."""
    temperature_a_c: float | None = None
    temperature_b_c: float | None = None
    reference_hic: float | None = None
    """The reference's halving interval at point B."""
    correlation_time_h: float | None = None
    rte: float | None = None
    """The candidate's temperature at the correlation time."""
    rte_hic: float | None = None
    findings: tuple[Finding, ...] = ()
    deviations: tuple[Deviation, ...] = ()
    reason: str | None = None
    """The reason why there is no RTI."""

    @property
    def outcome(self) -> Outcome:
        """The status and the RTI."""
        return Outcome(self.status, self.rti, "" if self.rti is None else f"RTI {self.rti:z.1f}")

    def as_document(self) -> Document:
        """Return the comparison as its JSON document."""
        return as_document(self)


def relative_index(
    candidate: Evaluation | Document,
    reference: Evaluation | Document,
    *,
    reference_ti: float,
    index_h: float = INDEX_H,
    conditions: Iterable[Finding] = (),
) -> RelativeIndex:
    """Calculate a candidate's relative temperature index in °C (IEC 60216-1, 12.7, equation 4).

        RTI = reference_ti + (T_A − T_B)

    `reference_ti` is the reference's established TI at `index_h` hours. T_A and T_B are the
    temperatures of the candidate's and the reference's Arrhenius lines at that time. The RTE is the
    candidate's temperature at the life that the reference's line has at `reference_ti`; that form
    is recalled, and not checked against a text.

    `conditions` are findings on what the evaluations cannot show, such as ovens and thickness.
    """
    limits.TEMPERATURE_INDEX.check(reference_ti)
    limits.INDEX_HOURS.check(index_h)
    candidate = as_instance(Evaluation, candidate)
    reference = as_instance(Evaluation, reference)
    result = _relative_index(candidate, reference, reference_ti, index_h, conditions)
    studies = {"candidate": candidate, "reference": reference}
    deviations = (
        *_study_deviations("candidate", studies, result),
        *_study_deviations("reference", studies, result),
    )
    return replace(result, deviations=deviations)


def comparison_profile(candidate: Evaluation) -> Profile:
    """Return the profile whose clauses a comparison cites. A wire's standard has none on it."""
    profile = candidate.standard_profile
    return MATERIAL_1987 if profile.for_wire else profile


def _study_deviations(
    role: str, studies: Mapping[str, Evaluation], result: RelativeIndex
) -> Iterator[Deviation]:
    """Yield a study's deviations as the comparison's, each with the RTI by the line without it."""
    evaluation = studies[role]
    # A comparison reads both lines at its own time, and needs no graphical index (12).
    for deviation in (x for x in evaluation.deviations if x.code not in _ONLY_OF_A_TI):
        own = inherited(deviation, role)
        if not deviation.line_without:
            yield own
            continue
        a, b = deviation.line_without
        pair = {**studies, role: replace(evaluation, a=a, b=b)}
        without = _relative_index(
            pair["candidate"], pair["reference"], result.reference_ti, result.index_h, ()
        )
        if without.rti is None:
            yield own
            continue
        outcome = replace(without, status=result.status).outcome
        if deviation.status_without is evaluation.status is Status.VALID:
            own = own.without(outcome)
        else:
            # Which of the study's errors would count in a comparison is not known here.
            differs = deviation.status_without is not evaluation.status
            text = f"{outcome.text}; {own.result_without}" if differs else outcome.text
            own = replace(own, ti_without=without.rti, result_without=text)
        if without.rte is not None:
            own = replace(own, parameters={**own.parameters, RTE_WITHOUT: without.rte})
        yield own


def _relative_index(
    candidate: Evaluation,
    reference: Evaluation,
    reference_ti: float,
    index_h: float,
    conditions: Iterable[Finding],
) -> RelativeIndex:
    findings = [
        *conditions,
        *_comparability_findings(candidate, reference),
        *_study_findings("candidate", candidate),
        *_study_findings("reference", reference),
    ]
    complete = Status.INCOMPLETE not in (candidate.status, reference.status)
    status = status_of(findings, complete=complete)
    candidate_line = Line(candidate.a or 0, candidate.b or 0)
    reference_line = Line(reference.a or 0, reference.b or 0)
    at_a = within_reach(candidate_line.temperature_c(index_h), _temperatures_c(candidate))
    at_b = within_reach(reference_line.temperature_c(index_h), _temperatures_c(reference))
    hic = candidate_line.halving_interval_k(index_h)
    if at_a is None or at_b is None or hic is None:
        role = "reference" if at_b is None else "candidate"
        lacking = reference if at_b is None else candidate
        return RelativeIndex(
            status=Status.NOT_VALID if complete else status,
            reference_ti=reference_ti,
            index_h=index_h,
            findings=tuple(findings),
            reason=f"The {role} has no Arrhenius line that reaches {hours(index_h)}. "
            f"{lacking.no_ti_reason or ''}".strip(),
        )
    if abs(reference_ti - at_b) > MAX_REFERENCE_SHIFT_K:
        findings.append(
            FAR_REFERENCE.finding(
                f"The reference's TI is given as {number(reference_ti)}, but in this test its "
                f"Arrhenius line gives {at_b:.1f}.",
                "Check that figure, and that it is for the same property and end point.",
                clause=comparison_profile(candidate).clause("comparability"),
                parameters={"reference_ti": reference_ti, "measured_ti": at_b},
            )
        )
    statement = f"RTI{time_suffix(index_h)} = {reference_ti + at_a - at_b:z.0f}, HIC = {hic:.0f}"
    rti = reference_ti + at_a - at_b
    correlation_h = reference_line.hours(reference_ti)
    return RelativeIndex(
        status=status,
        reference_ti=reference_ti,
        index_h=index_h,
        rti=rti,
        hic=hic,
        statement=statement if status is Status.VALID else None,
        temperature_a_c=at_a,
        temperature_b_c=at_b,
        reference_hic=reference_line.halving_interval_k(index_h),
        correlation_time_h=correlation_h,
        rte=candidate_line.temperature_c(correlation_h),
        rte_hic=candidate_line.halving_interval_k(correlation_h),
        findings=tuple(findings),
    )


def _study_findings(role: str, evaluation: Evaluation) -> Iterator[Finding]:
    # An RTI may be extrapolated further than a TI, and from shorter tests (8 a).
    relaxed = {LOWEST_LIFE.code, EXTRAPOLATION.code}
    for finding in evaluation.findings:
        if finding.severity == Severity.ERROR and finding.code not in relaxed:
            yield STUDY_ERROR.finding(
                f"In the {role}: {finding.message}",
                finding.remedy,
                finding.temperature_c,
                parameters={**finding.parameters, "role": role, "source_code": finding.code},
            )
    if any(c.code == "linearity" and c.passed is False for c in evaluation.statistics.checks):
        yield NON_LINEAR.finding(
            f"The {role}'s sets miss its Arrhenius line by more than their scatter explains.",
            "An RTI needs no statistical test, but non-linear data extrapolates badly. "
            "See its graph.",
            parameters={"role": role},
        )
    advised_h = evaluation.standard_profile.rti_lowest_life_over_h
    for result in evaluation.sets:
        at_c = result.temperature_c
        life_h = result.time_to_failure_h
        coolest = at_c == evaluation.sets[0].temperature_c
        if coolest and life_h is not None and life_h <= advised_h:
            yield SHORT_LIFE.finding(
                f"The {role}'s coolest set, {celsius(at_c)}, has a time to failure of "
                f"{hours(life_h)}; it should preferably exceed {hours(advised_h)}.",
                "Age both materials at a lower temperature.",
                at_c,
                title=f"No life above {hours(advised_h)}",
                clause=comparison_profile(evaluation).clause("temperatures"),
                parameters={"role": role, "life_h": life_h, "limit_h": advised_h},
            )


def _temperatures_c(evaluation: Evaluation) -> list[float]:
    return sorted({each.temperature_c for each in evaluation.sets})


def _comparability_findings(candidate: Evaluation, reference: Evaluation) -> Iterator[Finding]:
    profile = comparison_profile(candidate)
    candidate_c, reference_c = _temperatures_c(candidate), _temperatures_c(reference)
    if candidate_c and reference_c and candidate_c != reference_c:
        yield TEMPERATURES_DIFFER.finding(
            f"The candidate aged at {series(map(number, candidate_c))} °C, and the reference at "
            f"{series(map(number, reference_c))} °C.",
            "Age both together, so that errors of the ovens cancel.",
            clause=profile.clause("ageing_together"),
            parameters={"candidate_c": candidate_c, "reference_c": reference_c},
        )
    candidate_end = candidate.ageing.end_point if candidate.ageing else None
    reference_end = reference.ageing.end_point if reference.ageing else None
    if candidate.kind != reference.kind or candidate_end != reference_end:
        yield END_POINTS_DIFFER.finding(
            "The two studies differ in their kind of test or in their end point.",
            "An RTI means something only if these are the same, or close.",
            clause=profile.clause("comparability"),
            parameters={
                "candidate_kind": str(candidate.kind),
                "reference_kind": str(reference.kind),
                "candidate_end_point": candidate_end,
                "reference_end_point": reference_end,
            },
        )

"""Procedure C: a candidate and its reference, aged together at one temperature (clause 9)."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace

from endurance import limits
from endurance.changes import rules
from endurance.changes.line import USUAL_LIMIT_K, OriginalLine, single_point
from endurance.decisions import decision_deviations
from endurance.deviations import Deviation, Outcome, restated
from endurance.documents import Document, as_document
from endurance.errors import DataError
from endurance.estimators import Estimator
from endurance.evaluation import Kind
from endurance.findings import Finding
from endurance.lives import AgedSet
from endurance.profiles.editions import MATERIAL_1987
from endurance.results import ExcludedSet, SetResult, Status
from endurance.thermal.deviations import oven_deviations
from endurance.thermal.evaluate import status_of
from endurance.thermal.set_rules import oven_findings
from endurance.version import __version__
from endurance.wording import celsius

REFERENCE = "reference"
CANDIDATE = "candidate"
ROLES = (REFERENCE, CANDIDATE)


@dataclass(frozen=True, kw_only=True)
class SinglePointEvaluation:
    """The result of a single-point test (IEC 61858-2, 9). The RTE is in °C, `limit_k` in K."""

    standard: str = "IEC 61858-2"
    kind: Kind = Kind.SINGLE_POINT
    status: Status
    line: OriginalLine
    limit_k: float
    estimator: Estimator
    reference: SetResult | None
    candidate: SetResult | None
    excluded_sets: tuple[ExcludedSet, ...]
    correlation_time_h: float | None = None
    rte: float | None = None
    rte_at_least: float | None = None
    """The least that the RTE can be, while only the candidate is still running."""
    accepted: bool | None = None
    """Whether the RTE is at most `limit_k` below the index, or None unless the status is valid."""
    reason: str | None = None
    """The reason why there is no RTE."""
    findings: tuple[Finding, ...] = ()
    deviations: tuple[Deviation, ...] = ()
    notes: tuple[str, ...] = ()
    program_version: str = __version__

    @property
    def included_sets(self) -> tuple[SetResult, ...]:
        """The results of the reference and of the candidate, as far as they exist."""
        return tuple(each for each in (self.reference, self.candidate) if each)

    @property
    def outcome(self) -> Outcome:
        """The status, the RTE and the verdict."""
        return rte_outcome(self.status, self.rte, self.accepted)

    @property
    def early_warnings(self) -> tuple[Finding, ...]:
        """There are no early warnings, since this kind of test has no forecast."""
        return ()

    def as_document(self) -> Document:
        """Return the evaluation as its JSON document."""
        return as_document(self)


def rte_outcome(status: Status, rte: float | None, accepted: bool | None) -> Outcome:
    """Return the outcome of a test of a changed system, whose RTE is in °C."""
    verdict = {True: ", accepted", False: ", not accepted", None: ""}[accepted]
    return Outcome(status, rte, "" if rte is None else f"RTE {rte:z.1f}{verdict}")


def within_limit(rte: float, index_c: float, limit_k: float) -> bool:
    """Return whether index − RTE, both in °C, is at most `limit_k` kelvins.

    Our copy of IEC 61858-2 ends before its acceptance rule, so the limit is the laboratory's own.
    """
    return round(index_c - rte, 9) <= limit_k


def evaluate_single_point(
    sets: Sequence[AgedSet],
    line: OriginalLine,
    *,
    limit_k: float = USUAL_LIMIT_K,
    estimator: Estimator | str = Estimator.MEDIAN,
    conditions: Iterable[Finding] = (),
) -> SinglePointEvaluation:
    """Evaluate a candidate and a reference that were aged at one temperature (IEC 61858-2, 9).

    Each set's `label` is `reference` or `candidate`. Their times to failure give the RTE in °C by
    `single_point`, and `within_limit` judges it against `limit_k` kelvins. `conditions` are
    findings on what the sets cannot show, such as whether they were aged at the same time.
    """
    limits.ACCEPTANCE.check(limit_k)
    conditions = tuple(conditions)

    def outcome_of(other_sets: Sequence[AgedSet]) -> Outcome:
        pair = _without_replacements(other_sets, sets)
        return _evaluate(pair, line, limit_k, Estimator(estimator), conditions).outcome

    evaluation = _evaluate(sets, line, limit_k, Estimator(estimator), conditions)
    deviations = (
        *decision_deviations(
            sets,
            evaluation.outcome,
            outcome_of,
            name=lambda each: f"{celsius(each.temperature_c)} ({each.label})",
        ),
        *restated(evaluation.findings, rules.TEST_LIFE, rules.REFERENCE_OFF_LINE),
        *oven_deviations(sets, outcome_of, MATERIAL_1987),
    )
    return replace(evaluation, deviations=deviations)


def _without_replacements(restored: Sequence[AgedSet], sets: Sequence[AgedSet]) -> list[AgedSet]:
    """Return one set for each role. One that counts again ousts the set that took its place."""
    by_role: dict[str, AgedSet] = {}
    pairs = sorted(zip(restored, sets, strict=True), key=lambda pair: not pair[1].exclusion_reason)
    for each, _ in pairs:
        if not each.exclusion_reason:
            by_role.setdefault(each.label, each)
    return list(by_role.values())


def _evaluate(
    sets: Sequence[AgedSet],
    line: OriginalLine,
    limit_k: float,
    estimator: Estimator,
    conditions: Sequence[Finding],
) -> SinglePointEvaluation:
    included = [x for x in sets if not x.exclusion_reason]
    results = {each.label: SetResult.of(each, estimator) for each in included}
    if len(results) < len(included) or not results.keys() <= set(ROLES):
        raise DataError("A single-point test has one set named reference, and one named candidate.")
    evaluation = SinglePointEvaluation(
        status=Status.INCOMPLETE,
        line=line,
        limit_k=limit_k,
        estimator=estimator,
        reference=results.get(REFERENCE),
        candidate=results.get(CANDIDATE),
        excluded_sets=tuple(
            ExcludedSet(
                **vars(SetResult.of(x, estimator)), reason=x.exclusion_reason, deviation=True
            )
            for x in sets
            if x.exclusion_reason
        ),
    )
    if not (evaluation.reference and evaluation.candidate):
        return replace(evaluation, reason="It needs a reference set and a candidate set.")
    findings = (
        *conditions,
        *rules.pair_findings(evaluation.reference, evaluation.candidate, line),
        *rules.evidence_findings(evaluation.reference, evaluation.candidate, line),
        *rules.slope_findings(line),
        *dict.fromkeys(f for each in included for f in oven_findings(each, MATERIAL_1987)),
    )
    return _with_rte(
        replace(evaluation, findings=findings), evaluation.reference, evaluation.candidate
    )


def _with_rte(
    evaluation: SinglePointEvaluation, reference: SetResult, candidate: SetResult
) -> SinglePointEvaluation:
    complete = bool(reference.time_to_failure_h and candidate.time_to_failure_h)
    candidate_h = candidate.time_to_failure_h or candidate.time_at_least_h
    if not (reference.time_to_failure_h and candidate_h):
        return replace(evaluation, reason="The RTE needs the time to failure of both sets.")
    try:
        if reference.temperature_c != candidate.temperature_c:
            raise DataError("The two sets are not at one temperature.")
        point = single_point(
            slope_k=evaluation.line.slope_k,
            reference_index_c=evaluation.line.index_c,
            ageing_temperature_c=reference.temperature_c,
            reference_life_h=reference.time_to_failure_h,
            candidate_life_h=candidate_h,
        )
    except DataError as error:
        status = Status.NOT_VALID if complete else Status.INCOMPLETE
        return replace(evaluation, status=status, reason=str(error))
    evaluation = replace(evaluation, correlation_time_h=point.correlation_time_h)
    if not complete:
        return replace(evaluation, rte_at_least=point.rte, reason="The candidate is still ageing.")
    status = status_of(evaluation.findings, complete=True)
    accepted = within_limit(point.rte, evaluation.line.index_c, evaluation.limit_k)
    return replace(
        evaluation,
        status=status,
        rte=point.rte,
        accepted=accepted if status is Status.VALID else None,
    )

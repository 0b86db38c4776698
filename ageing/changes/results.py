"""The result of a change. It is not stored, but derived from its studies' evaluations."""

from dataclasses import dataclass, replace

from django.db.models import QuerySet

from ageing.changes.models import SystemChange
from ageing.comparisons.results import compare_thermal
from ageing.studies.evaluations import EvaluationSource, latest_evaluation
from endurance import Finding, SinglePointEvaluation, Status
from endurance.changes.evaluate import within_limit
from endurance.changes.procedure import Procedure
from endurance.material.relative import RelativeIndex


@dataclass(frozen=True, kw_only=True)
class ChangeResult:
    status: Status
    procedure: Procedure | None
    index_c: float
    limit_k: float
    accepted: bool | None = None
    """The verdict on the change, or None unless the status is valid."""
    correlation_time_h: float | None = None
    rte: float | None = None
    rte_at_least: float | None = None
    reason: str | None = None
    """The reason why there is no RTE."""
    findings: tuple[Finding, ...] = ()
    stale: bool = False


def with_tests(changes: QuerySet[SystemChange]) -> QuerySet[SystemChange]:
    sides = [f"comparison__{role}" for role in ("candidate", "reference")]
    return changes.select_related(
        "system", "study__evaluation", *(f"{side}__evaluation" for side in sides)
    ).prefetch_related("modifications", *(f"{side}__sets" for side in sides))


def change_result(
    change: SystemChange, evaluation_of: EvaluationSource = latest_evaluation
) -> ChangeResult:
    base = ChangeResult(
        status=Status.INCOMPLETE,
        procedure=change.procedure,
        index_c=change.system.index_c,
        limit_k=change.limit_k,
    )
    if change.study:
        test = evaluation_of(change.study, SinglePointEvaluation)
        result = _with_outcome(base, test, stale=change.study.stale)
        return replace(result, accepted=test.accepted, rte_at_least=test.rte_at_least)
    if comparison := change.comparison:
        outcome = compare_thermal(comparison, evaluation_of).result
        result = _with_outcome(base, outcome, stale=comparison.stale)
        if result.status is Status.VALID and result.rte is not None:
            return replace(result, accepted=within_limit(result.rte, base.index_c, base.limit_k))
        return result
    if base.procedure is Procedure.A:
        return replace(base, status=Status.VALID, accepted=True, reason="No test is needed.")
    return replace(
        base, reason="Its test has not begun." if base.procedure else "Nothing changes yet."
    )


def _with_outcome(
    base: ChangeResult, outcome: SinglePointEvaluation | RelativeIndex, *, stale: bool
) -> ChangeResult:
    return replace(
        base,
        status=outcome.status,
        findings=outcome.findings,
        correlation_time_h=outcome.correlation_time_h,
        rte=outcome.rte,
        reason=outcome.reason,
        stale=stale,
    )

"""The result of a change. It is not stored, but derived from its studies' evaluations."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import cast

from django.db.models import QuerySet

from ageing.changes.models import SystemChange
from ageing.comparisons.models import Comparison
from ageing.comparisons.results import compare_thermal
from ageing.studies.deviations import AFTER_RESULTS
from ageing.studies.evaluations import EvaluationSource, latest_evaluation
from ageing.studies.timeline import first_result_at
from core import history
from core.corrections import rewrite_in
from endurance import Deviation, Finding, SinglePointEvaluation, Status
from endurance.changes.evaluate import rte_outcome, within_limit
from endurance.changes.procedure import Procedure
from endurance.deviations import DeviationRule
from endurance.material.relative import RTE_WITHOUT, RelativeIndex

LIMIT_CHANGED = DeviationRule("limit_changed", "Acceptance limit changed")
SYSTEM_CHANGED = DeviationRule("system_changed", "Established system changed")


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
    deviations: tuple[Deviation, ...] = ()
    stale: bool = False


def with_tests(changes: QuerySet[SystemChange]) -> QuerySet[SystemChange]:
    sides = [f"comparison__{role}" for role in ("candidate", "reference")]
    return changes.select_related(
        "system", "study__evaluation", *(f"{side}__evaluation" for side in sides)
    ).prefetch_related("modifications", *(f"{side}__sets__stays" for side in sides))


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
        own = (_as_rte(each, result) for each in result.deviations)
        deviations = (*own, *_rewrites(change, comparison, result))
        return replace(result, accepted=_accepted(result, change.limit_k), deviations=deviations)
    if base.procedure is Procedure.A:
        return replace(base, status=Status.VALID, accepted=True, reason="No test is needed.")
    return replace(
        base, reason="Its test has not begun." if base.procedure else "Nothing changes yet."
    )


def _accepted(result: ChangeResult, limit_k: float) -> bool | None:
    if result.status is not Status.VALID or result.rte is None:
        return None
    return within_limit(result.rte, result.index_c, limit_k)


def _as_rte(deviation: Deviation, result: ChangeResult) -> Deviation:
    """Turn a comparison's RTI without a deviation into the change's RTE and verdict."""
    rte = cast(float | None, deviation.parameters.get(RTE_WITHOUT))
    if rte is None:
        return replace(deviation, ti_without=None)
    if status := deviation.status_without:
        accepted = _accepted(replace(result, status=status, rte=rte), result.limit_k)
        return deviation.without(rte_outcome(status, rte, accepted))
    side = "within" if within_limit(rte, result.index_c, result.limit_k) else "outside"
    return replace(deviation, ti_without=rte, result_without=f"RTE {rte:z.1f}, {side} the limit")


def _rewrites(
    change: SystemChange, comparison: Comparison, result: ChangeResult
) -> Iterator[Deviation]:
    """Yield what was changed during procedure D. The study of procedure C has that itself."""
    since = None
    for record, rule in ((change, LIMIT_CHANGED), (change.system, SYSTEM_CHANGED)):
        changes = history.changes(type(record), id=record.pk)
        if not rewrite_in(changes):
            continue
        firsts = map(first_result_at, (comparison.candidate, comparison.reference))
        since = since or min(filter(None, firsts), default=None)
        if since and (rewrite := rewrite_in([each for each in changes if each.at >= since])):
            deviation = rewrite.deviation(rule, AFTER_RESULTS)
            limit_k = cast(float, deviation.parameters.get("limit_k", change.limit_k))
            yield deviation.without(
                rte_outcome(result.status, result.rte, _accepted(result, limit_k))
            )


def _with_outcome(
    base: ChangeResult, outcome: SinglePointEvaluation | RelativeIndex, *, stale: bool
) -> ChangeResult:
    return replace(
        base,
        status=outcome.status,
        findings=outcome.findings,
        deviations=outcome.deviations,
        correlation_time_h=outcome.correlation_time_h,
        rte=outcome.rte,
        reason=outcome.reason,
        stale=stale,
    )

"""Where a change stands. It is not stored, as it follows from its studies' evaluations at once."""

from collections.abc import Callable
from dataclasses import dataclass, replace

from django.db.models import QuerySet

from ageing.changes.models import SystemChange
from ageing.comparisons.results import result_of
from ageing.studies.evaluations import latest_document
from ageing.studies.models import Study
from endurance import Finding, Status
from endurance.changes.evaluate import within_limit
from endurance.changes.procedure import Procedure
from endurance.documents import Document


@dataclass(frozen=True, kw_only=True)
class ChangeResult:
    status: Status
    procedure: Procedure | None
    index_c: float
    limit_k: float
    accepted: bool | None = None
    """Only if the status is valid."""
    correlation_time_h: float | None = None
    rte: float | None = None
    rte_at_least: float | None = None
    reason: str | None = None
    """Why there is no RTE."""
    findings: tuple[Finding, ...] = ()
    stale: bool = False


def with_tests(changes: QuerySet[SystemChange]) -> QuerySet[SystemChange]:
    sides = [f"comparison__{role}" for role in ("candidate", "reference")]
    return changes.select_related(
        "system", "study__evaluation", *(f"{side}__evaluation" for side in sides)
    ).prefetch_related("modifications", *(f"{side}__sets" for side in sides))


def change_result(
    change: SystemChange, document_of: Callable[[Study], Document] = latest_document
) -> ChangeResult:
    known = ChangeResult(
        status=Status.INCOMPLETE,
        procedure=change.procedure,
        index_c=change.system.index_c,
        limit_k=change.limit_k,
    )
    if change.study:
        found = document_of(change.study)
        own = {name: found[name] for name in ("accepted", "rte_at_least")}
        return _with(replace(known, stale=change.study.stale, **own), found)
    if compared := change.comparison:
        documents = [document_of(compared.candidate), document_of(compared.reference)]
        result = _with(
            replace(known, stale=compared.stale), result_of(compared, documents).as_document()
        )
        if result.status is Status.VALID and result.rte is not None:
            return replace(result, accepted=within_limit(result.rte, known.index_c, known.limit_k))
        return result
    if known.procedure is Procedure.A:
        return replace(known, status=Status.VALID, accepted=True, reason="No test is needed.")
    return replace(
        known, reason="Its test has not begun." if known.procedure else "Nothing changes yet."
    )


def _with(known: ChangeResult, found: Document) -> ChangeResult:
    return replace(
        known,
        status=Status(found["status"]),
        findings=tuple(Finding(**each) for each in found["findings"]),
        **{name: found[name] for name in ("correlation_time_h", "rte", "reason")},
    )

"""The computation and storage of a study's evaluation."""

import logging
from dataclasses import replace
from datetime import timedelta
from typing import Any, Protocol, TypeVar, overload

from django.db import InterfaceError, OperationalError, transaction
from django.db.models import QuerySet
from django.dispatch import Signal

from ageing.studies.contradictions import contradiction_findings, contradictions
from ageing.studies.damage import damage_findings
from ageing.studies.deviations import prepare_deviations
from ageing.studies.equipment_findings import equipment_findings, summarise_logs
from ageing.studies.methods import Calculation
from ageing.studies.models import StoredEvaluation, Study
from core import audit, clock
from endurance import Evaluation
from endurance.protocols import AnyEvaluation

logger = logging.getLogger(__name__)

_Evaluation = TypeVar("_Evaluation", bound=AnyEvaluation)

RETRY_AFTER = timedelta(minutes=5)

evaluation_replaced = Signal()
"""A signal, sent inside the transaction, that `new` replaces the evaluation of `study`.

`evaluation` is its result. `study` is locked, and still points to the earlier evaluation.
"""


class EvaluationSource(Protocol):
    """A source of evaluations: `latest_evaluation` on pages, `current_evaluation` in reports."""

    def __call__(self, study: Study, expected: type[_Evaluation], /) -> _Evaluation: ...


def due() -> QuerySet[Study]:
    """List the studies to evaluate now. One that has just failed waits, to hold up no other."""
    return Study.objects.stale().exclude(failed_at__gt=clock.now() - RETRY_AFTER)


def refresh(study_id: int) -> None:
    """Bring the evaluation up to date. This is safe to repeat, and to run twice at once."""
    revision = due().filter(pk=study_id).values_list("revision", flat=True).first()
    if revision is None:
        return
    try:
        # Writers are held off only while the data is read, so that it is all of one revision.
        with transaction.atomic():
            study = audit.lock(Study, study_id)
            revision = study.revision
            calculate = _prepare(study)
        store(study_id, revision, calculate())
    except (InterfaceError, OperationalError):
        # A database outage is no fault of this study, and the next sweep finds it again.
        raise
    except Exception as error:
        logger.exception("Study %s could not be evaluated", study_id)
        Study.objects.stale().filter(pk=study_id, revision=revision).update(
            failed_at=clock.now(), failure=repr(error)[:300]
        )


def _prepare(study: Study) -> Calculation:
    summarise_logs(study)
    calculate = study.method.prepare(study)
    contradicted = contradictions(study)
    warnings = [
        *equipment_findings(study),
        *contradiction_findings(contradicted),
        *damage_findings(study),
    ]
    deviations_of = prepare_deviations(study, contradicted)

    def with_records() -> AnyEvaluation:
        evaluation = calculate()
        findings = sorted(
            [*evaluation.findings, *warnings], key=lambda each: each.temperature_c or 0
        )
        return replace(evaluation, findings=tuple(findings), deviations=deviations_of(evaluation))

    return with_records


@transaction.atomic
def store(study_id: int, revision: int, evaluation: AnyEvaluation) -> None:
    """Keep the evaluation, and make it the current one unless that is of newer data."""
    study = audit.lock(Study, study_id)
    key = {
        "study_id": study_id,
        "revision": revision,
        "program_version": evaluation.program_version,
    }
    stored = StoredEvaluation.objects.filter(**key).only("pk").first()
    stored = stored or StoredEvaluation.objects.create(**key, **_columns(evaluation))
    current = Study.objects.filter(pk=study_id).exclude(evaluation__revision__gt=revision)
    if current.update(evaluation=stored, failed_at=None, failure=""):
        evaluation_replaced.send(Study, study=study, new=stored, evaluation=evaluation)


def _columns(evaluation: AnyEvaluation) -> dict[str, Any]:
    columns: dict[str, Any] = {
        "status": evaluation.status.value,
        "finished_sets": [each.id for each in evaluation.included_sets if each.time_to_failure_h],
        "document": evaluation.as_document(),
    }
    if isinstance(evaluation, Evaluation):
        columns |= {
            "ti": evaluation.ti,
            "forecast_ti": evaluation.forecast.ti,
            "forecast_ti_lower": evaluation.forecast.ti_lower,
            "forecast_ti_upper": evaluation.forecast.ti_upper,
        }
    return columns


@overload
def latest_evaluation(study: Study) -> AnyEvaluation: ...
@overload
def latest_evaluation(study: Study, expected: type[_Evaluation]) -> _Evaluation: ...
def latest_evaluation(study: Study, expected: type[Any] = object) -> Any:
    """Return the stored evaluation, stale or not, or a blank one if none is stored yet.

    A caller that knows the study's kind names the `expected` class, and gets it typed as that.
    """
    stored = study.evaluation
    return _checked(stored.result if stored else study.method.blank(study), expected)


@overload
def current_evaluation(study: Study) -> AnyEvaluation: ...
@overload
def current_evaluation(study: Study, expected: type[_Evaluation]) -> _Evaluation: ...
@transaction.atomic
def current_evaluation(study: Study, expected: type[Any] = object) -> Any:
    """Return an evaluation that is never stale: if the stored one is behind, one is made now."""
    if not study.stale:
        return latest_evaluation(study, expected)
    return _checked(_prepare(audit.lock(Study, study.pk))(), expected)


def _checked(evaluation: AnyEvaluation, expected: type[_Evaluation]) -> _Evaluation:
    if not isinstance(evaluation, expected):
        raise TypeError(f"An evaluation of the kind {evaluation.kind} is no {expected.__name__}.")
    return evaluation

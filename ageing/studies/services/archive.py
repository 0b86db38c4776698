"""Taking a study out of the lists, and bringing it back. Neither changes its result."""

from django.core.exceptions import ValidationError
from django.db import transaction
from django.db.models import QuerySet

from accounts.models import User
from ageing.studies.models import SpecimenSet, Study
from ageing.studies.models.sets import travelling_with
from ageing.studies.revisions import mark_changed
from ageing.studies.services import sets
from core import audit, clock


@transaction.atomic
def archive_study(*, actor: User, study: Study, reason: str) -> Study:
    """Archive the study, and stop its running sets so that they free their holders and ovens."""
    audit.require_reason(reason)
    study = _lock(study)
    if study.archived:
        return study
    values = {"archived_at": clock.now(), "archive_reason": reason}
    audit.change(study, values, actor=actor, reason=reason)
    for each in study.sets.filter(stopped_at=None):
        sets.stop_set(actor=actor, specimen_set=each, reason=sets.STOPPED_BY_ARCHIVING)
    mark_changed(study.pk)
    return study


@transaction.atomic
def restore_study(
    *, actor: User, study: Study, reason: str, by_mistake: bool = False
) -> tuple[Study, list[str]]:
    """Restore the study, and resume the sets that archiving it stopped.

    They were out of their ovens meanwhile, unless it was archived `by_mistake`. Return the study,
    and a sentence for each set that has to stay stopped.
    """
    audit.require_reason(reason)
    study = _lock(study)
    stopped = list(stopped_by_archiving(study))
    if audit.change(study, {"archived_at": None, "archive_reason": ""}, actor=actor, reason=reason):
        mark_changed(study.pk)
    resume = sets.undo_stop if by_mistake else sets.resume_set
    problems = []
    for each in stopped:
        try:
            resume(actor=actor, specimen_set=each, reason=reason)
        except ValidationError as error:
            problems.append(f"The {each} set stays stopped. {' '.join(error.messages)}")
    return study, problems


def stopped_by_archiving(study: Study) -> QuerySet[SpecimenSet]:
    if study.archived_at is None:
        return study.sets.none()
    stops = SpecimenSet.history.filter(
        study=study,
        history_date__gte=study.archived_at,
        history_change_reason=sets.STOPPED_BY_ARCHIVING,
    )
    return study.sets.filter(pk__in=stops.values("id"), exclusion_reason="")


def _lock(study: Study) -> Study:
    """Lock it together with the studies that share its holders, in the usual order."""
    sharing = {each.study_id for each in travelling_with(list(study.sets.all()))}
    return {pk: audit.lock(Study, pk) for pk in sorted({study.pk, *sharing})}[study.pk]

"""A signal receiver that renews a family's forecasts when one of its valid results is replaced."""

from typing import Any

from django.db import transaction
from django.db.models import Q

from ageing.families.models import Membership
from ageing.studies.models import StoredEvaluation, Study
from ageing.studies.revisions import raise_revision
from endurance import Status


def on_evaluation_replaced(*, study: Study, new: StoredEvaluation, **kwargs: Any) -> None:
    if not study.wire_batch_id or Status.VALID not in {new.status, study.status}:
        return
    # A study whose batch was corrected has left one family, and joined another.
    batches = study.history.values("wire_batch")
    families = Membership.objects.filter(wire_batch__in=batches).values("family")
    is_guided = Q(
        wire_batch__membership__family__in=families,
        wire_batch__membership__family__guides_forecasts=True,
    )

    def renew_forecasts() -> None:
        others = Study.objects.unfinished().filter(is_guided).exclude(pk=study.pk)
        for study_id in others.values_list("pk", flat=True):
            raise_revision(study_id)

    # After the commit, because this study is locked, and the others' locks may come before its own.
    transaction.on_commit(renew_forecasts)

"""Telling whether a record has changed since someone last saw it."""

import hashlib
from operator import attrgetter
from typing import Any

from django.db import models

from core import audit


def lock_for_update(record: models.Model) -> None:
    """Lock the record, or its `lock_owners` if it has any, such as the study it belongs to."""
    for owner in sorted(getattr(record, "lock_owners", [record]), key=attrgetter("pk")):
        # A record of settings has no row until it is first saved.
        if not owner._state.adding:
            audit.lock(type(owner), owner.pk)


def etag(record: Any) -> str:
    """Return an ETag of the editable values, so that new results leave a study's tag alone.

    A record gives what is edited with it, but stored in other rows, as `related_values`.
    """
    values = [getattr(record, field.attname) for field in type(record).history.model.tracked_fields]
    values.append(getattr(record, "related_values", None))
    return f'"{hashlib.sha256(repr(values).encode()).hexdigest()[:20]}"'

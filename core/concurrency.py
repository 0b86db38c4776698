"""Telling whether a record has changed since someone last saw it."""

import hashlib
from typing import Any

from django.db import models

from core import audit


def lock_for_update(record: models.Model) -> None:
    """Lock the record, or its `lock_owner` if it has one, such as the study it belongs to."""
    owner = getattr(record, "lock_owner", record)
    audit.lock(type(owner), owner.pk)


def etag(record: Any) -> str:
    """Return an ETag of the editable values, so that new results leave a study's tag alone."""
    values = [getattr(record, field.attname) for field in type(record).history.model.tracked_fields]
    values.append(getattr(record, "values", None))
    return f'"{hashlib.sha256(repr(values).encode()).hexdigest()[:20]}"'

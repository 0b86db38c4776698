"""Model instances that are built from their rows without the work of `Model.__init__`."""

from collections.abc import Collection
from typing import Any, Self

from django.db.models.base import ModelState


class QuickLoading:
    """A mixin for a model that pages load by the hundred.

    As when an instance is unpickled, `__init__` is not called, and `post_init` is not sent.
    """

    @classmethod
    def from_db(
        cls, db: str | None, field_names: Collection[str], values: Collection[Any], **options: Any
    ) -> Self:
        # The type stubs already have the `options` of Django 6.1. Version 5.2 passes none.
        state = ModelState()
        state.adding, state.db = False, db
        record = cls.__new__(cls)
        vars(record).update(zip(field_names, values, strict=True), _state=state)
        return record

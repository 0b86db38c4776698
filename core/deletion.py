"""Records that nothing may delete. They are struck out, withdrawn or deactivated instead."""

from typing import Any, TypeVar

from django.db import models
from django.db.models.signals import pre_delete

_Model = TypeVar("_Model", bound=type[models.Model])


def prevent_delete(model: _Model) -> _Model:
    # This uses a signal, because an overridden `delete` would miss querysets and cascades.
    pre_delete.connect(_refuse, model)
    return model


def _refuse(instance: models.Model, **kwargs: Any) -> None:
    raise models.ProtectedError(f"A {instance._meta.verbose_name} is never deleted.", {instance})

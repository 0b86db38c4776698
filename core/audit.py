"""The one way to write a record: checked, and with who, when and why in its history."""

from collections.abc import Callable, Collection, Mapping
from functools import cache
from typing import Any, TypeVar

from django.core.exceptions import ValidationError
from django.db import IntegrityError, connection, models, transaction
from django.dispatch import Signal

from core import clock, snapshots
from core.codes import expand_range
from core.queries import precompiled
from core.roles import User

_Record = TypeVar("_Record", bound=models.Model)

REASON_NEEDED = "Give the reason. It is kept with the change."

record_written = Signal()
"""A signal, sent inside the transaction, that `actor` has written `record`.

`action` is "created", "changed" or "deleted". `changed` names the fields, where the writer said.
"""
records_created = Signal()
"""The same for `core.bulk`: `actor` has created the records with these `ids`, like `example`."""


def lock(model: type[_Record], pk: int) -> _Record:
    """Lock the record and return it as it now is. Other writers wait for this transaction.

    In a snapshot, nothing changes, so the record is only read.
    """
    if not connection.in_atomic_block and connection.features.has_select_for_update:
        raise transaction.TransactionManagementError("A lock needs a transaction.")
    return read(model, pk, locking=snapshots.needs_locks())


def read(model: type[_Record], pk: int, *, locking: bool = False) -> _Record:
    if not (found := _reader(model, locking=locking)(pk)):
        raise model.DoesNotExist  # type: ignore[attr-defined]
    record: _Record = found[0]
    return record


@cache
def _reader(model: type[models.Model], *, locking: bool) -> Callable[[int], list[Any]]:
    records = model._default_manager.order_by()
    if locking:
        records = records.select_for_update(no_key=True)
    return precompiled(lambda pk: records.filter(pk=pk))


def save(
    record: _Record, *, actor: User | None, reason: str = "", changed: Collection[str] = ()
) -> _Record:
    """Validate and save the record, with the actor and the reason in its history.

    `actor` is None only at the command line and at first set-up, where nobody is signed in.
    """
    _set_history_fields(record, actor, reason)
    action = "created" if record._state.adding else "changed"
    try:
        # The database checks constraints and references itself, without a query for each.
        record.full_clean(exclude=_loaded_relations(record), validate_constraints=False)
        with transaction.atomic():
            record.save()
            announce(record, action, actor=actor, changed=changed)
    except (IntegrityError, ValidationError):
        # Full validation names every fault, each at its field.
        record.full_clean()
        raise
    return record


def announce(
    record: models.Model, action: str, *, actor: User | None, changed: Collection[str] = ()
) -> None:
    """Send `record_written`. Only a record that is not written through this module needs this."""
    record_written.send(type(record), record=record, action=action, actor=actor, changed=changed)


def _loaded_relations(record: models.Model) -> set[str]:
    return {
        field.name
        for field in record._meta.concrete_fields
        if isinstance(field, models.ForeignKey) and field.get_cached_value(record, default=None)
    }


def change(
    record: models.Model, values: Mapping[str, Any], *, actor: User | None, reason: str = ""
) -> bool:
    """Save the values that differ, and say whether any did."""
    changed = changed_values(record, values)
    for name, value in changed.items():
        setattr(record, name, value)
    if changed:
        save(record, actor=actor, reason=reason, changed=changed)
    return bool(changed)


def changed_values(record: models.Model, values: Mapping[str, Any]) -> dict[str, Any]:
    return {name: value for name, value in values.items() if getattr(record, name) != value}


@transaction.atomic
def create_range(model: type[_Record], *, actor: User, code: str, **values: Any) -> list[_Record]:
    """Create one record for each code of a range such as "H1 to H30", or none at all."""
    try:
        codes = expand_range(code)
    except ValidationError as error:
        raise ValidationError({"code": error}) from None
    records = []
    for each in codes:
        if len(codes) > 1 and model._default_manager.filter(code__iexact=each).exists():
            raise ValidationError({"code": f"{each} exists already, so none was added."})
        records.append(save(model(code=each, **values), actor=actor))
    return records


def delete(record: models.Model, *, actor: User, reason: str = "") -> None:
    _set_history_fields(record, actor, reason)
    announce(record, "deleted", actor=actor)
    record.delete()


def require_reason(reason: str) -> None:
    if not reason.strip():
        raise ValidationError({"reason": REASON_NEEDED})


def _set_history_fields(record: models.Model, actor: User | None, reason: str) -> None:
    # django-simple-history reads these when it writes the record's history row.
    vars(record).update(_history_user=actor, _history_date=clock.now(), _change_reason=reason)

"""Reading one moment of the records, without making anyone wait.

On SQLite every `atomic` block takes the one write lock, so whatever only reads belongs here.
"""

from collections.abc import Callable, Iterator
from contextlib import contextmanager, nullcontext
from contextvars import ContextVar
from dataclasses import dataclass, field
from functools import wraps
from typing import Any, TypeVar

from django.db import connection, transaction

_Owner = TypeVar("_Owner")
_Result = TypeVar("_Result")


@dataclass
class _Snapshot:
    is_isolated: bool
    results: dict[tuple[object, int], tuple[Any, Any]] = field(default_factory=dict)


_current: ContextVar[_Snapshot | None] = ContextVar("snapshot", default=None)


@contextmanager
def snapshot() -> Iterator[None]:
    """Read the records as they all were at one moment. Nothing may be written in here.

    Inside a writer's transaction there is no such moment, so `audit.lock` then locks as usual.
    """
    if _current.get():
        yield
        return
    is_isolated = not connection.in_atomic_block
    token = _current.set(_Snapshot(is_isolated))
    try:
        with _read_only_transaction() if is_isolated else nullcontext():
            yield
    finally:
        _current.reset(token)


def needs_locks() -> bool:
    current = _current.get()
    return not (current and current.is_isolated)


def once_per_snapshot(read: Callable[[_Owner], _Result]) -> Callable[[_Owner], _Result]:
    """Let all who ask about the same object in one snapshot share one reading."""

    @wraps(read)
    def shared(owner: _Owner) -> _Result:
        if not (current := _current.get()):
            return read(owner)
        key = read, id(owner)
        if key not in current.results:
            # The owner is kept too, so that no other object gets its id.
            current.results[key] = owner, read(owner)
        result: _Result = current.results[key][1]
        return result

    return shared


@contextmanager
def _read_only_transaction() -> Iterator[None]:
    if connection.vendor != "sqlite":
        with transaction.atomic():
            with connection.cursor() as cursor:
                cursor.execute("SET TRANSACTION ISOLATION LEVEL REPEATABLE READ, READ ONLY")
            yield
        return
    connection.ensure_connection()
    sqlite: Any = connection
    usual_mode, sqlite.transaction_mode = sqlite.transaction_mode, "DEFERRED"
    sqlite.connection.execute("PRAGMA query_only = ON")
    try:
        with transaction.atomic():
            yield
    finally:
        sqlite.transaction_mode = usual_mode
        if sqlite.connection:
            sqlite.connection.execute("PRAGMA query_only = OFF")

"""The transaction of a service that prepares first, so that it holds its locks only briefly."""

from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager
from contextvars import ContextVar

from django.db import transaction


class OvertakenError(Exception):
    """What was prepared is out of date. Raised in `writing`, this frees every lock."""


class Surroundings:
    """A transaction around a service's own, which opens only once that begins to write."""

    def __init__(self, begin: Callable[[], None]) -> None:
        self.begin = begin
        self.stack = ExitStack()
        self.is_open = False

    def open(self) -> None:
        if not self.is_open:
            self.stack.enter_context(transaction.atomic())
            self.is_open = True
            self.begin()

    def roll_back(self) -> None:
        transaction.set_rollback(True)
        self.stack.close()
        self.is_open = False


_surroundings: ContextVar[Surroundings | None] = ContextVar("surroundings", default=None)


@contextmanager
def writing() -> Iterator[None]:
    """Mark where a service has finished its slow work, and begins to write."""
    outer = _surroundings.get()
    opens_outer = outer is not None and not outer.is_open
    if outer:
        outer.open()
    try:
        with transaction.atomic():
            yield
    except OvertakenError:
        if outer and opens_outer:
            outer.roll_back()
        raise


@contextmanager
def surrounding(begin: Callable[[], None]) -> Iterator[Surroundings]:
    """Make what a service writes commit together with `begin`, and with the rest of this block."""
    outer = Surroundings(begin)
    token = _surroundings.set(outer)
    try:
        with outer.stack:
            try:
                yield outer
            finally:
                # What runs after the commit is on its own.
                _surroundings.set(None)
    finally:
        _surroundings.reset(token)

"""The registry of test methods. Each app registers its own in its `ready`."""

from collections.abc import Callable
from typing import TYPE_CHECKING

from django.utils.text import capfirst

from endurance.kinds import UnknownKindError

if TYPE_CHECKING:
    from ageing.studies.methods import Method

_METHODS: dict[str, "Method"] = {}


def register(*methods: "Method") -> None:
    """Add methods. Repeating one is harmless, because Django may run a `ready` twice."""
    for method in methods:
        if type(_METHODS.setdefault(method.kind, method)) is not type(method):
            raise ValueError(f"The kind of test “{method.kind}” already has a method.")


def unregister(kind: str) -> None:
    del _METHODS[kind]


def all_methods() -> list["Method"]:
    """List the methods in the order of their registration, which is that of `INSTALLED_APPS`."""
    return list(_METHODS.values())


def method_for(kind: str) -> "Method":
    if kind not in _METHODS:
        raise UnknownKindError(f"The kind of test “{kind}” has no method.")
    return _METHODS[kind]


def kinds_where(predicate: Callable[["Method"], bool]) -> list[str]:
    return [str(method.kind) for method in all_methods() if predicate(method)]


def kind_choices() -> list[tuple[str, str]]:
    """Return the choices of `Study.kind`. Migrations import this function."""
    return [(str(method.kind), capfirst(method.label)) for method in all_methods()]


def unused_set_fields(method: "Method") -> list[str]:
    """List the fields of a set that belong to other methods only."""
    used = {name for each in all_methods() for name in each.set_fields}
    return sorted(used - set(method.set_fields))


def unused_study_fields(method: "Method") -> list[str]:
    """List the fields of a study that belong to other methods only."""
    used = {name for each in all_methods() for name in each.fields}
    return sorted(used - set(method.fields))

"""How a test method plugs in. Each registers itself from its own app's `ready`."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

from accounts.history import Change
from ageing.studies.models import Study
from endurance import Evaluation

Calculation = Callable[[], Evaluation]


@dataclass(frozen=True, kw_only=True)
class Method:
    prepare: Callable[[Study], Calculation]
    """Reads the study's observations. The calculation that it returns needs no database."""

    changes: Callable[[Sequence[int]], list[Change]]
    """The history of the observations on the sets with these ids."""


_methods: dict[str, Method] = {}


def register(name: str, method: Method) -> None:
    _methods[name] = method


def method_of(study: Study) -> Method:
    return _methods[study.method]

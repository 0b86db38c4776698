"""What programs and bookmarks rely on besides the REST API, as one promise a line."""

import argparse
import dataclasses
import inspect
from enum import Enum

import endurance
from labapp.cli import _parser
from tests.labapp import routes


def promises():
    pages = (f"page /{routes.shape(each)}" for each in routes.defined() if "api/" not in each)
    return sorted({*_python(), *_commands(), *pages})


def broken(then, now):
    """A promise may not go, and what was there may not come to need more."""
    lost = {each for each in {*then} - {*now} if " needs " not in each}
    return lost | {each for each in {*now} - {*then} if each.partition(" needs ")[0] in then}


def _python():
    for name in endurance.__all__:
        yield f"python {name}"
        yield from _members(name, getattr(endurance, name))


def _members(name, value):
    if inspect.isfunction(value) or dataclasses.is_dataclass(value):
        yield from _arguments(name, value)
    if not inspect.isclass(value):
        return
    if issubclass(value, Enum):
        yield from (f"python {name}.{each.name} is {each.value}" for each in value)
    for member, found in vars(value).items():
        if not member.startswith("_") and isinstance(found, property):
            yield f"python {name}.{member}"
        elif not member.startswith("_") and inspect.isroutine(getattr(value, member)):
            yield from _arguments(f"{name}.{member}", getattr(value, member))


def _arguments(name, function):
    parameters = inspect.signature(function).parameters.values()
    yield f"python {name}"
    for place, each in enumerate(parameters, start=1):
        by_place = each.kind is each.POSITIONAL_OR_KEYWORD
        yield f"python {name} takes {each.name}" + f" in place {place}" * by_place
        if each.default is each.empty and "*" not in str(each):
            yield f"python {name} needs {each.name}"


def _commands():
    (commands,) = (a for a in _parser()._actions if isinstance(a, argparse._SubParsersAction))
    for name, command in commands.choices.items():
        yield f"labapp {name}"
        yield from (f"labapp {name} needs {a.dest}" for a in command._actions if a.required)
        for action in command._actions:
            for flag in action.option_strings:
                yield from (f"labapp {name} {flag} {c}".strip() for c in action.choices or [""])

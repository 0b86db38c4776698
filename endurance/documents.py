"""Results as JSON documents, in which form they are stored and served, and the way back."""

import json
from collections.abc import Mapping
from datetime import date
from functools import cache
from types import NoneType, UnionType
from typing import TYPE_CHECKING, Any, TypeVar, get_args, get_origin

if TYPE_CHECKING:
    from cattrs import Converter

Document = dict[str, Any]

_Result = TypeVar("_Result")


def as_document(result: object) -> Document:
    """Return a result as the dicts, lists, strings and numbers that JSON would bring back."""
    document: Document = json.loads(json.dumps(result, default=_plain, allow_nan=False))
    return document


def from_document(cls: type[_Result], document: Mapping[str, Any]) -> _Result:
    """Read a document back into the dataclass that it was made from.

    Unknown keys are ignored, and a missing key takes its field's default. Numbers are kept as
    they stand, so 200 does not become 200.0. A base class whose instances are always of some
    subclass names that subclass with a static method `subclass_for(document)`.
    """
    return _converter().structure(document, cls)


def as_instance(cls: type[_Result], result: _Result | Document) -> _Result:
    """Return a result as its dataclass, whether it is given as that or as its document."""
    return from_document(cls, result) if isinstance(result, dict) else result


def _plain(value: object) -> object:
    return value.isoformat() if isinstance(value, date) else vars(value)


def _is_mapping(hint: object) -> bool:
    return get_origin(hint) is Mapping


def _is_scalar(hint: object) -> bool:
    if isinstance(hint, UnionType):
        return all(map(_is_scalar, get_args(hint)))
    return hint in (float, int, str, bool, NoneType)


def _is_tuple_of_scalars(hint: object) -> bool:
    return get_origin(hint) is tuple and all(
        each is Ellipsis or _is_scalar(each) for each in get_args(hint)
    )


@cache
def _converter() -> "Converter":
    # Imported on first use, since evaluating a file reads no document.
    from cattrs import Converter

    converter = Converter(detailed_validation=False)
    for number in (float, int):
        converter.register_structure_hook(number, lambda value, _: value)
    # Most fields need no conversion, and skipping it nearly halves the time of a read.
    converter.register_structure_hook_func(_is_scalar, lambda value, _: value)
    converter.register_structure_hook_func(_is_tuple_of_scalars, lambda values, _: tuple(values))
    converter.register_structure_hook(date, lambda text, _: date.fromisoformat(text))
    # A mapping holds plain JSON values, which need no conversion.
    converter.register_structure_hook_func(_is_mapping, lambda values, _: dict(values))
    converter.register_structure_hook_func(
        lambda hint: isinstance(hint, type) and "subclass_for" in vars(hint),
        lambda document, base: converter.structure(document, base.subclass_for(document)),
    )
    return converter

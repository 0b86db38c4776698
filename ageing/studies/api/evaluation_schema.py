"""The evaluation's OpenAPI description, derived from its dataclasses so that it cannot drift."""

import dataclasses
from collections.abc import Mapping
from datetime import date, datetime
from enum import StrEnum
from functools import cache
from types import NoneType, UnionType
from typing import Any, get_args, get_origin, get_type_hints

from django.utils.text import capfirst
from drf_spectacular.utils import PolymorphicProxySerializer
from rest_framework import serializers

from ageing.studies.registry import all_methods
from endurance.likelihood.life import Lives

_SCALARS: dict[Any, type[serializers.Field[Any, Any, Any, Any]]] = {
    bool: serializers.BooleanField,
    date: serializers.DateField,
    datetime: serializers.DateTimeField,
    float: serializers.FloatField,
    int: serializers.IntegerField,
    str: serializers.CharField,
}


@cache
def serializer_for(dataclass: type) -> type[serializers.Serializer[Any]]:
    fields = {name: _field(hint) for name, hint in get_type_hints(dataclass).items()}
    return type(f"{dataclass.__name__}Serializer", (serializers.Serializer,), fields)


def _field(hint: Any, **options: Any) -> serializers.Field[Any, Any, Any, Any]:
    if get_origin(hint) is UnionType:
        (present,) = (option for option in get_args(hint) if option is not NoneType)
        return _field(present, allow_null=True)
    if get_origin(hint) is Mapping:
        return serializers.DictField(**options)
    if get_origin(hint) is tuple:
        return serializers.ListField(child=_field(get_args(hint)[0]), **options)
    if isinstance(hint, type) and dataclasses.is_dataclass(hint):
        return serializer_for(hint)(**options)
    if issubclass(hint, StrEnum):
        choices = [(each.value, capfirst(getattr(each, "label", each.value))) for each in hint]
        return serializers.ChoiceField(choices, **options)
    return _SCALARS[hint](**options)


def one_of(name: str, *dataclass: type) -> PolymorphicProxySerializer:
    return PolymorphicProxySerializer(name, list(map(serializer_for, dataclass)), None)


@cache
def _response_type(evaluation_type: type) -> type:
    """Add the two keys with which the API serves a study's evaluation."""
    name = evaluation_type.__name__.removesuffix("Evaluation") + "StudyEvaluation"
    added = [("stale", bool), ("revision", int | None)]
    return dataclasses.make_dataclass(
        name, added, bases=(evaluation_type,), frozen=True, kw_only=True
    )


def _evaluation_serializers() -> list[Any]:
    types = dict.fromkeys(method.evaluation_type for method in all_methods())
    return [serializer_for(_response_type(each)) for each in types]


ANY_EVALUATION = PolymorphicProxySerializer("AnyEvaluation", _evaluation_serializers, None)


@dataclasses.dataclass(frozen=True, kw_only=True)
class StudyLife(Lives):
    stale: bool


StudyLifeSerializer = serializer_for(StudyLife)

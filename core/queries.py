"""Queries whose SQL is compiled once. Compiling takes three times as long as a small query."""

import copy
from collections.abc import Callable
from functools import wraps
from typing import Any, ParamSpec, TypeVar

from django.db import DEFAULT_DB_ALIAS, connections
from django.db.models import IntegerField, QuerySet, Value

_Arguments = ParamSpec("_Arguments")
_Row = TypeVar("_Row")
_LIST_OF_IDS = "(%s /* ids */)"


def precompiled(
    build: "Callable[_Arguments, QuerySet[Any, _Row]]",
) -> Callable[_Arguments, list[_Row]]:
    """Turn a function that returns a queryset into a quicker one that returns its rows.

    It is for the queries that run at every save or on Today. The function is called once, with
    placeholders, so it may only put its arguments into filters, and must read nothing else that
    changes. An argument is an id, a day, a time, or a list of ids for `__in`. An empty list gives
    no rows.
    """
    query: _Query | None = None

    @wraps(build)
    def rows(*arguments: Any) -> list[_Row]:
        nonlocal query
        if [] in arguments:
            return []
        if query is None:
            query = _Query(build(*map(_Placeholder, range(len(arguments)), arguments)))  # type: ignore[call-arg,arg-type]
        return query.run(arguments)

    return rows  # type: ignore[return-value]


class _Placeholder(Value):
    def __init__(self, index: int, example: Any) -> None:
        self.index, self.is_list = index, isinstance(example, list)
        super().__init__(*((0, IntegerField()) if self.is_list else (example,)))

    def as_sql(self, compiler: Any, connection: Any) -> Any:
        return _LIST_OF_IDS if self.is_list else "%s", [self]


class _Query:
    def __init__(self, queryset: "QuerySet[Any, Any]") -> None:
        self.queryset = queryset
        self.compiler = queryset.all().query.get_compiler(DEFAULT_DB_ALIAS)
        self.sql, self.parameters = self.compiler.as_sql()

    def run(self, arguments: tuple[Any, ...]) -> list[Any]:
        connection = connections[DEFAULT_DB_ALIAS]
        sql, parameters = self.sql, []
        for each in self.parameters:
            if not isinstance(each, _Placeholder):
                parameters.append(each)
            elif each.is_list:
                # They are whole numbers, and hundreds of parameters are slow to bind.
                ids = ", ".join(f"{pk:d}" for pk in arguments[each.index])
                sql = sql.replace(_LIST_OF_IDS, f"({ids})", 1)
            else:
                value = arguments[each.index]
                parameters.append(each.output_field.get_db_prep_value(value, connection))
        # Django runs the query and builds its rows as ever, from a compiler that knows the SQL.
        compiler: Any = copy.copy(self.compiler)
        compiler.connection, compiler.as_sql = connection, lambda: (sql, tuple(parameters))
        queryset: Any = self.queryset.all()
        queryset.query.get_compiler = lambda *args, **kwargs: compiler
        return list(queryset)

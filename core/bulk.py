"""Creating thousands of records with their history, quickly enough to hold SQLite's one lock.

A row is a tuple of values. Making a model instance of each would take ten times as long.
"""

from collections.abc import Iterable, Mapping, Sequence
from itertools import chain, islice
from typing import Any

from django.core.exceptions import ValidationError
from django.db import connection, models
from django.db.models import QuerySet, Value

from core import audit, clock
from core.roles import User

Row = Sequence[Any]
# The most that every build of SQLite takes in one statement.
_MAX_PARAMETERS = 999
_PLAIN_FIELDS = (
    *(models.BooleanField, models.CharField, models.FloatField),
    *(models.ForeignKey, models.IntegerField),
)


def check(model: type[models.Model], names: Sequence[str], rows: Sequence[Row]) -> None:
    """Raise what `clean_fields` would for the first value that its field refuses."""
    for index, name in enumerate(names):
        field: Any = model._meta.get_field(name)
        if field.is_relation or isinstance(field, models.JSONField):
            continue
        try:
            for value in dict.fromkeys(row[index] for row in rows):
                if not (field.blank and value in field.empty_values):
                    field.clean(value, None)
        except ValidationError as error:
            raise ValidationError({name: error}) from None


def insert(
    model: type[models.Model],
    names: Sequence[str],
    rows: Iterable[Row],
    shared: Mapping[str, Any] | None = None,
) -> None:
    """Insert rows of the named fields. Each other field has its `shared` value or its default."""
    varying: list[Any] = [model._meta.get_field(name) for name in names]
    others = [x for x in model._meta.concrete_fields if x not in varying and not x.primary_key]
    template = model(**shared or {})
    constants = [x.get_db_prep_save(getattr(template, x.attname), connection) for x in others]
    prepared = [(n, x) for n, x in enumerate(varying) if not isinstance(x, _PLAIN_FIELDS)]

    def values_of(row: Row) -> list[Any]:
        values = [*row, *constants]
        for index, field in prepared:
            values[index] = field.get_db_prep_save(values[index], connection)
        return values

    columns = [each.column for each in (*varying, *others)]
    placeholders = f"({', '.join(['%s'] * len(columns))})"
    remaining = map(values_of, rows)
    with connection.cursor() as cursor:
        while batch := list(islice(remaining, _MAX_PARAMETERS // len(columns))):
            sql = f"{_insert_into(model, columns)} VALUES {', '.join([placeholders] * len(batch))}"
            cursor.execute(sql, list(chain.from_iterable(batch)))


def write_history(created: QuerySet[Any], *, actor: User) -> None:
    """Give each of these new records the history row of its creation."""
    history = created.model.history.model
    facts = {
        "history_date": Value(clock.now()),
        "history_type": Value("+"),
        "history_user_id": Value(actor.pk),
        "history_change_reason": Value(""),
    }
    tracked = history.tracked_fields
    rows = created.order_by("pk").values_list(*(x.attname for x in tracked), *facts.values())
    select, parameters = rows.query.sql_with_params()
    with connection.cursor() as cursor:
        columns = [*(each.column for each in tracked), *facts]
        cursor.execute(f"{_insert_into(history, columns)} {select}", parameters)


def announce(created: QuerySet[Any], *, actor: User) -> None:
    """Tell of new records that belong to one set, as `audit.save` tells of one."""
    if ids := list(created.order_by("pk").values_list("pk", flat=True)):
        example = created.get(pk=ids[0])
        audit.records_created.send(created.model, example=example, ids=ids, actor=actor)


def _insert_into(model: type[models.Model], columns: Iterable[Any]) -> str:
    quote = connection.ops.quote_name
    return f"INSERT INTO {quote(model._meta.db_table)} ({', '.join(map(quote, columns))})"

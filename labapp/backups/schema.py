"""The laboratory's tables as given migrations leave them, whatever today's models say."""

from collections.abc import Iterable

from django.db import connection, models
from django.db.migrations.executor import MigrationExecutor
from django.db.migrations.loader import MigrationLoader
from django.db.migrations.recorder import MigrationRecorder

Migration = tuple[str, str]
Table = type[models.Model]

# Sessions, failed sign-ins and Django's own tables are no records. Every other app is backed up,
# so that a new one cannot be forgotten.
APPS_LEFT_OUT = frozenset({"auth", "axes", "contenttypes", "sessions"})


def _of_backed_up_apps(migrations: Iterable[Migration]) -> list[Migration]:
    return sorted((app, name) for app, name in migrations if app not in APPS_LEFT_OUT)


def applied() -> list[Migration]:
    return _of_backed_up_apps(MigrationRecorder(connection).applied_migrations())


def known() -> list[Migration]:
    return _of_backed_up_apps(MigrationLoader(None).graph.nodes)


def tables_after(migrations: list[Migration]) -> dict[str, Table]:
    if not migrations:
        return {}
    state = MigrationLoader(None).project_state(migrations)
    labels = {app for app, _ in migrations}
    all_tables = state.apps.get_models(include_auto_created=True)
    return {each._meta.label_lower: each for each in all_tables if each._meta.app_label in labels}


def holds_data() -> bool:
    return any(table._base_manager.exists() for table in tables_after(applied()).values())


def rebuild(migrations: list[Migration]) -> None:
    """Rebuild the tables, empty, as exactly these migrations make them."""
    if (present := applied()) != migrations and present:
        with connection.schema_editor() as editor:
            for table in tables_after(present).values():
                editor.delete_model(table)
            for app, name in present:
                MigrationRecorder(connection).record_unapplied(app, name)
    executor = MigrationExecutor(connection)
    done = set(executor.loader.applied_migrations)
    # Without a plan, `migrate` would unapply whatever follows a target that is applied.
    needed = dict.fromkeys(n for m in migrations for n in executor.loader.graph.forwards_plan(m))
    plan = [(executor.loader.graph.nodes[each], False) for each in needed if each not in done]
    executor.migrate(migrations, plan=plan)


def last_id(table: Table) -> int:
    name, column = _table_and_pk_names(table)
    with connection.cursor() as cursor:
        if connection.vendor == "sqlite":
            cursor.execute("SELECT seq FROM sqlite_sequence WHERE name = %s", [name])
        else:
            sql = "SELECT pg_sequence_last_value(pg_get_serial_sequence(%s, %s)::regclass)"
            cursor.execute(sql, [name, column])
        return int((cursor.fetchone() or [0])[0] or 0)


def set_last_id(table: Table, value: int) -> None:
    name, column = _table_and_pk_names(table)
    with connection.cursor() as cursor:
        if connection.vendor == "sqlite":
            cursor.execute("DELETE FROM sqlite_sequence WHERE name = %s", [name])
            cursor.execute("INSERT INTO sqlite_sequence VALUES (%s, %s)", [name, value])
        else:
            cursor.execute(
                "SELECT setval(pg_get_serial_sequence(%s, %s), %s)", [name, column, value]
            )


def _table_and_pk_names(table: Table) -> list[str]:
    return [table._meta.db_table, str(table._meta.pk.column)]

"""Starting Django for a command. Modules with models can only be imported afterwards."""

import atexit
import os
from collections.abc import Iterator
from contextlib import contextmanager

import django
from django.conf import settings
from django.core.exceptions import ImproperlyConfigured
from django.core.management import call_command
from django.db import DatabaseError, connection, connections
from django.db.migrations.executor import MigrationExecutor

from labapp import environment
from labapp.backups.archive import BackupError
from labapp.cli import CommandError
from labapp.collector import without_collector


def start_django() -> None:
    os.environ["DJANGO_SETTINGS_MODULE"] = "labapp.settings"
    try:
        with without_collector():
            django.setup()
    except ImproperlyConfigured as error:
        raise CommandError(str(error)) from None
    # Only closing SQLite moves its log into the database file, which people copy alone.
    atexit.register(connections.close_all)


def open_laboratory() -> None:
    start_django()
    from labapp.backups.automatic import back_up_before_migrating

    with database_errors():
        refuse_newer_database()
        back_up_before_migrating()
        migrate()


def find_laboratory() -> None:
    """Start Django on a laboratory that exists. A mistyped folder must not become a new one."""
    folder = environment.chosen_data_dir()
    if not (folder.is_dir() or os.environ.get("DATABASE_URL")):
        raise CommandError(f"There is no laboratory in {folder}. Check LABAPP_DATA_DIR.")
    start_django()
    from labapp.backups import schema
    from labapp.backups.origin import database_text

    with database_errors():
        refuse_newer_database()
        if not schema.applied():
            raise CommandError(
                f"There is no laboratory in {database_text()}. Check LABAPP_DATA_DIR and "
                "DATABASE_URL."
            )


def open_existing_laboratory() -> None:
    """Start Django for a command that only looks in or mends, and so must not migrate."""
    find_laboratory()
    from labapp.backups import schema

    if schema.applied() != schema.known():
        raise CommandError("An earlier version used this laboratory. Run labapp prepare first.")


def migrate() -> None:
    executor = MigrationExecutor(connection)
    if executor.migration_plan(executor.loader.graph.leaf_nodes()):
        call_command("migrate", interactive=False, verbosity=0, skip_checks=True)


def refuse_newer_database() -> None:
    from labapp.backups import schema

    if set(schema.applied()) - set(schema.known()):
        raise CommandError("A newer version has used this laboratory. Install that version again.")


@contextmanager
def database_errors() -> Iterator[None]:
    try:
        yield
    except BackupError as error:
        raise CommandError(str(error)) from None
    except DatabaseError as error:
        raise CommandError(
            f"The database cannot be used; check DATABASE_URL and LABAPP_DATA_DIR. {error}"
        ) from None


def print_set_up_link(fallback_address: str) -> None:
    from accounts import first_admin

    if first_admin.is_needed():
        print("Create the admin with this link. It works once, within 24 hours:")
        print(f"  {settings.SITE_URL or fallback_address}{first_admin.link_path()}")

from pathlib import Path

from django.conf import settings

from labapp.cli import CommandError
from labapp.cli.startup import database_errors, refuse_newer_database, start_django


def run(*, file: Path) -> None:
    """Back up the laboratory without migrating it, so that this can be run before an upgrade."""
    start_django()
    from labapp.backups import copying, schema

    with database_errors():
        refuse_newer_database()
        if not schema.applied():
            raise CommandError(
                f"There is no laboratory to back up. Check DATABASE_URL, and that its data "
                f"folder is {settings.DATA_DIR}."
            )
        manifest = copying.back_up(file)
    print(f"{file} holds the laboratory's {manifest.rows} records, and has been checked.")

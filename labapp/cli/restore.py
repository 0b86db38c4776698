from pathlib import Path

from labapp.cli.startup import database_errors, migrate, refuse_newer_database, start_django


def run(*, file: Path) -> None:
    start_django()
    from labapp.backups import copying
    from labapp.backups.origin import database_text

    with database_errors():
        refuse_newer_database()
        manifest, origin = copying.restore(file)
        migrate()
    print(f"Restored {manifest.rows} records, as they were at {manifest.made_at[:19]}.")
    print(f"This is {origin.title}, now in {database_text()}.")

from datetime import datetime
from pathlib import Path

from core import clock
from labapp.cli.startup import database_errors, migrate, refuse_newer_database, start_django


def run(*, file: Path) -> None:
    start_django()
    from labapp.backups import copying
    from labapp.backups.origin import database_text

    with database_errors():
        refuse_newer_database()
        manifest, origin, _ = copying.restore(file)
        migrate()
    made = clock.text(datetime.fromisoformat(manifest.made_at))
    print(f"Restored {manifest.rows} records, as they were on {made}.")
    print(f"This is {origin.title}, now in {database_text()}.")

import sys
from pathlib import Path

from labapp import heartbeat
from labapp.cli.startup import database_errors, find_laboratory


def run(*, file: Path | None, daily: bool = False, replace: bool = False) -> None:
    """Back up the laboratory without migrating it, so that this can be run before an upgrade."""
    find_laboratory()
    from labapp.backups import automatic, copying, schema
    from labapp.backups.origin import origin_in

    with database_errors():
        if file:
            manifest, origin = copying.back_up(file, replace=replace)
            print(f"{file} holds the laboratory's {manifest.rows} records, and has been checked.")
        else:
            origin = origin_in(schema.tables_after(schema.applied()))
            for path in (written := automatic.back_up_daily()):
                print(f"{path} has been written and checked.")
            if not written:
                print("No backup is due today.")
    print(f"This is {origin.title}, in {origin.database}.")
    if not origin.laboratory:
        _warn("Nobody is in this laboratory. Check LABAPP_DATA_DIR and DATABASE_URL.")
    beat = heartbeat.last_event(heartbeat.HEARTBEAT)
    served_key, _, served = (beat.text if beat else "").partition(" ")
    if served_key not in {"", origin.database_key}:
        _warn(f"The server last used {served}, which this did not back up. Check DATABASE_URL.")


def _warn(message: str) -> None:
    print(f"Warning: {message}", file=sys.stderr)

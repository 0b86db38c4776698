"""A year of one-minute readings: the import's memory, and the size of the plot."""

import math
import os
import resource
import tempfile
import time
from datetime import UTC, datetime, timedelta
from pathlib import Path

from labapp.cli.startup import open_laboratory

ROWS = 525_600
START = datetime(2024, 1, 1, tzinfo=UTC)
PEAKS = {100_003: 231.0, 400_007: 150.0}


def measure(folder: Path) -> None:
    from django.core.files.uploadedfile import UploadedFile

    from accounts.services import create_user
    from ageing.ovens.log_chart import log_chart
    from ageing.ovens.services.equipment import create_oven
    from ageing.ovens.services.logs import upload_log

    path = folder / "log.csv"
    with path.open("w") as file:
        file.write("time,temperature_c\n")
        for n in range(ROWS):
            value = PEAKS.get(n, 200 + math.sin(n / 100))
            file.write(f"{START + timedelta(minutes=n):%Y-%m-%d %H:%M},{value:.1f}\n")
    user = create_user(actor=None, username="benchmark", role="engineer")
    oven = create_oven(actor=user, code="OV-1")
    began = time.perf_counter()
    with path.open("rb") as content:
        upload = UploadedFile(content, size=path.stat().st_size)
        log = upload_log(actor=user, oven=oven, file=upload, time_zone="UTC")
    while log.unfinished:
        time.sleep(0.2)
        log.refresh_from_db()
    print(f"{log.stored} readings {log.state} in {time.perf_counter() - began:.0f} s")
    began = time.perf_counter()
    start_s = int(START.timestamp())
    chart = log_chart(oven, start_s, start_s + 60 * ROWS)
    plotted = [value for _, value in chart.series[1].points] if chart else []
    kept = sum(peak in plotted for peak in PEAKS.values())
    took_s = time.perf_counter() - began
    peak_kb = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
    print(f"{len(plotted)} points, with {kept} of {len(PEAKS)} peaks, in {took_s:.1f} s")
    print(f"At most {peak_kb / 1024:.0f} MB in this process")


def main() -> None:
    with tempfile.TemporaryDirectory() as folder:
        os.environ.update(LABAPP_DATA_DIR=folder, DATABASE_URL="", REDIS_URL="")
        open_laboratory()
        measure(Path(folder))


if __name__ == "__main__":
    main()

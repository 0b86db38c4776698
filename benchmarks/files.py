"""How the time and memory of reading a file grow with its size."""

import random
import resource
import tempfile
import time
from concurrent.futures import ProcessPoolExecutor
from multiprocessing import get_context
from pathlib import Path

import xlsxwriter

from endurance import read_file

SIZES = (1_000, 10_000, 100_000, 1_000_000)


def write(path: Path, rows: int) -> None:
    """Write a simulated life table as CSV or XLSX, according to the path's suffix."""
    rng = random.Random(rows)  # noqa: S311
    lines = ((200 + n % 4 * 20, round(rng.lognormvariate(7, 0.3), 1)) for n in range(rows))
    if path.suffix == ".csv":
        with path.open("w") as file:
            file.write("Temp,Hours\n")
            file.writelines(f"{at},{hours}\n" for at, hours in lines)
        return
    with xlsxwriter.Workbook(path, {"constant_memory": True}) as book:
        sheet = book.add_worksheet()
        sheet.write_row(0, 0, ["Temp", "Hours"])
        for number, line in enumerate(lines, start=1):
            sheet.write_row(number, 0, line)


def measure(path: Path) -> tuple[float, float]:
    """Read the file, and return the seconds taken and the megabytes by which the process grew."""
    before_kb = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
    began = time.perf_counter()
    read_file(path)
    took_s = time.perf_counter() - began
    return took_s, (resource.getrusage(resource.RUSAGE_SELF).ru_maxrss - before_kb) / 1024


def main() -> None:
    for suffix in ("csv", "xlsx"):
        earlier_s = None
        for rows in SIZES:
            with (
                tempfile.TemporaryDirectory() as folder,
                ProcessPoolExecutor(1, get_context("spawn")) as new_process,
            ):
                write(path := Path(folder, f"lives.{suffix}"), rows)
                took_s, grew_mb = new_process.submit(measure, path).result()
            ratio = f", {took_s / earlier_s:.1f} times the last" if earlier_s else ""
            print(f"{suffix:>4} {rows:>9} rows: {grew_mb:4.0f} MB, {took_s:6.2f} s{ratio}")
            earlier_s = took_s


if __name__ == "__main__":
    main()

"""From a workbook's bytes to its sheets, by a child process with limits on memory and time."""

import io
import json
import math
import subprocess
import sys
from typing import Any

from endurance.errors import DataError
from endurance.files import sheets, workbook_process
from endurance.files.sheets import FormattedCells, Line, Sheet

MAX_MEMORY_BYTES = 2_000_000_000
MAX_SECONDS = 120

_ZIP = b"PK\x03\x04"
_OLD_EXCEL = b"\xd0\xcf\x11\xe0"
_REMEDY = "Copy the data to a new one, or save it as CSV."


def is_workbook(content: bytes) -> bool:
    """Return whether the bytes begin like a zipped workbook or an old Excel file."""
    return content.startswith((_ZIP, _OLD_EXCEL))


def workbook_sheets(content: bytes) -> list[Sheet]:
    """Return a workbook's sheets, or raise a `DataError` if it is damaged or too large."""
    found: list[tuple[dict[str, Any], list[Line]]] = []
    for value in map(json.loads, io.BytesIO(_parsed(content))):
        if isinstance(value, list):
            sheets.check_rows(len(found[-1][1]))
            found[-1][1].append((value[0], value[1]))
        elif "error" in value:
            raise _refusal(value["error"])
        else:
            found.append((value, []))
    return [_sheet(lines, **about) for about, lines in found]


def _parsed(content: bytes) -> bytes:
    limits = {
        "unpacked": sheets.MAX_UNPACKED_BYTES,
        "cells": sheets.MAX_CELLS,
        "memory": MAX_MEMORY_BYTES,
        "seconds": math.ceil(MAX_SECONDS),
    }
    command = [sys.executable, "-P", workbook_process.__file__, json.dumps(limits)]
    try:
        process = subprocess.run(  # noqa: S603
            command, input=content, capture_output=True, timeout=MAX_SECONDS, check=False
        )
    except subprocess.TimeoutExpired:
        raise _refusal("seconds") from None
    # The Rust library aborts the process when it is refused memory.
    if process.returncode:
        raise _refusal("memory")
    return process.stdout


def _refusal(cause: str) -> DataError:
    messages = {
        "damaged": "The file is no workbook that can be read. Is it damaged, or locked by a "
        "password?",
        "unpacked": "The workbook unpacks to more than "
        f"{sheets.MAX_UNPACKED_BYTES // 1_000_000} MB. {_REMEDY}",
        "cells": f"The workbook's cells span too large an area. {_REMEDY}",
        "memory": f"The workbook cannot be read in {MAX_MEMORY_BYTES // 1_000_000} MB of memory. "
        f"{_REMEDY}",
        "seconds": f"The workbook cannot be read in {MAX_SECONDS:g} seconds. {_REMEDY}",
    }
    return DataError(messages[cause])


def _sheet(lines: list[Line], name: str, appearance: dict[str, Any] | None) -> Sheet:
    if appearance is None:
        remark = "Hidden rows and cell formats cannot be seen in this kind of workbook."
        return Sheet(name, lines.__iter__, remarks=(remark,))
    last_row = lines[-1][0] if lines else 0
    return Sheet(
        name,
        lines.__iter__,
        hidden_rows=_members(appearance["hidden_rows"], last_row),
        hidden_columns=_members(appearance["hidden_columns"], sheets.MAX_COLUMNS),
        formats=tuple(
            FormattedCells(int(column), range(first, last + 1), *affixes)
            for column, runs in appearance["formats"].items()
            for first, last, affixes in runs
        ),
    )


def _members(runs: list[list[int]], highest: int) -> frozenset[int]:
    members = set[int]()
    end = 0
    for first, last in sorted(runs):
        members.update(range(max(first, end), min(last, highest) + 1))
        end = max(end, last + 1)
    return frozenset(members)

"""Typst is run in a process of its own, because it holds on to over 100 MB once it is used."""

import json
import subprocess
import sys
from pathlib import Path
from typing import Any

TIME_LIMIT_S = 120


class CompileError(Exception):
    """An error that carries Typst's message."""


class TimeLimitError(Exception):
    pass


def compile_report(content: dict[str, Any], **options: Any) -> bytes:
    """Return the report as a PDF. `options` are those of `typst.compile`."""
    request = json.dumps(options | {"sys_inputs": {"report": json.dumps(content)}}).encode()
    command = [sys.executable, "-P", "-X", "utf8", __file__]
    try:
        process = subprocess.run(  # noqa: S603
            command, input=request, capture_output=True, check=False, timeout=TIME_LIMIT_S
        )
    except subprocess.TimeoutExpired:
        raise TimeLimitError(
            f"The PDF was not ready after {TIME_LIMIT_S} s, so nothing was done. Try again when "
            "the computer is less busy."
        ) from None
    if process.returncode:
        raise CompileError(process.stderr.decode(errors="replace"))
    return process.stdout


if __name__ == "__main__":
    import typst

    template = Path(__file__).with_name("report.typ").read_bytes()
    sys.stdout.buffer.write(typst.compile(template, **json.load(sys.stdin)))

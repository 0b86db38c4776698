"""Typst is run in a process of its own, because it holds on to over 100 MB once it is used."""

import json
import subprocess
import sys
from pathlib import Path
from typing import Any


class CompileError(Exception):
    """An error that carries Typst's message."""


def compile_report(content: dict[str, Any], **options: Any) -> bytes:
    """Return the report as a PDF. `options` are those of `typst.compile`."""
    request = json.dumps(options | {"sys_inputs": {"report": json.dumps(content)}}).encode()
    command = [sys.executable, "-P", "-X", "utf8", __file__]
    process = subprocess.run(command, input=request, capture_output=True, check=False)  # noqa: S603
    if process.returncode:
        raise CompileError(process.stderr.decode(errors="replace"))
    return process.stdout


if __name__ == "__main__":
    import typst

    template = Path(__file__).with_name("report.typ").read_bytes()
    sys.stdout.buffer.write(typst.compile(template, **json.load(sys.stdin)))

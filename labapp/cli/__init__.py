"""The `labapp` command. A subcommand's module loads only when it runs, to keep starts quick."""

import argparse
import io
import sys
from collections.abc import Sequence
from importlib import import_module
from pathlib import Path

from endurance import DataError, Estimator, Regression, __version__
from endurance.wire.evaluate import INDEX_H


class CommandError(Exception):
    """Ends the command with exit code 2 and this message."""


def main(argv: Sequence[str] | None = None) -> int:
    options = vars(_parser().parse_args(argv))
    command = options.pop("command")
    if isinstance(sys.stdout, io.TextIOWrapper):
        # An old console may lack "≥", and a service's log should not wait for a full buffer.
        sys.stdout.reconfigure(errors="replace", line_buffering=True)
    try:
        import_module(f"labapp.cli.{command}").run(**options)
    except (CommandError, DataError) as error:
        print(f"labapp {command}: {error}", file=sys.stderr)
        return 2
    return 0


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        prog="labapp", description="Endurance Lab: thermal endurance of electrical insulation."
    )
    parser.add_argument("--version", action="version", version=f"Endurance Lab {__version__}")
    commands = parser.add_subparsers(dest="command", required=True, metavar="COMMAND")

    serve = commands.add_parser("serve", help="migrate, and serve the laboratory")
    serve.add_argument("--port", type=int, default=8000, help="default: 8000")
    serve.add_argument("--host", default="127.0.0.1", help="default: this computer only")
    serve.add_argument(
        "--demo", action="store_true", help="simulated studies, apart from real data"
    )

    adduser = commands.add_parser("adduser", help="add a person, or an account for a program")
    adduser.add_argument("name")
    adduser.add_argument(
        "--role", required=True, choices=["viewer", "technician", "engineer", "admin"]
    )
    adduser.add_argument("--token", action="store_true", help="print an API token; no password")

    evaluate = commands.add_parser("evaluate", help="evaluate a cycle log or life table")
    evaluate.add_argument("file", type=Path)
    evaluate.add_argument("--json", dest="as_json", action="store_true", help="print JSON")
    evaluate.add_argument(
        "--estimator", choices=[each.value for each in Estimator], default=Estimator.MEDIAN
    )
    evaluate.add_argument(
        "--regression",
        choices=[each.value for each in Regression],
        default=Regression.SETS,
        help="one point a set (1987 edition, the default) or a failed specimen (1981)",
    )
    evaluate.add_argument(
        "--index-hours", type=float, default=INDEX_H, metavar="H", help=f"default: {INDEX_H}"
    )
    evaluate.add_argument(
        "--class", dest="thermal_class", type=float, metavar="N", help="warn of a TI below this"
    )
    evaluate.add_argument("--pdf", type=Path, metavar="OUT", help="also write a report")

    commands.add_parser("prepare", help="migrate, and print the set-up link if one is needed")

    manage = commands.add_parser("manage", help="run a Django command, such as changepassword")
    manage.add_argument("arguments", nargs=argparse.REMAINDER)
    return parser

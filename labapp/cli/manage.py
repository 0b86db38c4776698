from django.core.management import execute_from_command_line

from labapp.cli.startup import start_django


def run(*, arguments: list[str]) -> None:
    start_django()
    execute_from_command_line(["labapp manage", *arguments])

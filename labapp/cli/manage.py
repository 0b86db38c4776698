from django.core.management import execute_from_command_line

from labapp.cli.startup import open_existing_laboratory, start_django


def run(*, arguments: list[str]) -> None:
    if arguments[:1] == ["changepassword"]:
        open_existing_laboratory()
    else:
        start_django()
    execute_from_command_line(["labapp manage", *arguments])

from endurance.wording import series
from labapp.cli import CommandError
from labapp.cli.startup import database_errors, open_existing_laboratory


def run(*, parts: list[str]) -> None:
    open_existing_laboratory()
    from labapp import checks

    if unknown := [each for each in parts if each not in checks.PARTS]:
        raise CommandError(f"{unknown[0]} is no part. The parts are {series(checks.PARTS)}.")
    with database_errors():
        results = checks.run(parts)
    for each in results:
        print(f"{each.part:10}{'ok' if each.ok else 'FAILED':8}{each.detail}")
    if not all(each.ok for each in results):
        raise SystemExit(1)

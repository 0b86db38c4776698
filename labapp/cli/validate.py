import json
from pathlib import Path

from labapp.cli import CommandError
from labapp.cli.startup import open_laboratory
from presentation.text import as_text


def run(*, as_json: bool, pdf: Path | None) -> None:
    open_laboratory()
    from reports.issuing import validation

    made = validation.validate(actor=None)
    headline = validation.validation_headline(made)
    if as_json:
        known = {
            "run_at": made.run_at.isoformat(),
            "program_version": made.program_version,
            "passed": made.passed,
        }
        print(json.dumps(known | made.record, indent=2))
    else:
        print(as_text(headline, validation.validation_sections(made)))
        print(f"\n{headline.word}: {headline.statement}. {headline.explanation}")
    try:
        if pdf:
            pdf.write_bytes(validation.validation_pdf(made))
    except OSError as error:
        raise CommandError(f"{pdf} cannot be written: {error.strerror}.") from None
    if not made.passed:
        raise SystemExit(1)

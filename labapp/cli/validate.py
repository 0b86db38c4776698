import json
from pathlib import Path

from labapp.cli import CommandError
from labapp.cli.startup import open_laboratory
from presentation.text import as_text


def run(*, as_json: bool, pdf: Path | None) -> None:
    open_laboratory()
    from reports.issuing import validation

    result = validation.validate(actor=None)
    headline = validation.validation_headline(result)
    if as_json:
        summary = {
            "run_at": result.run_at.isoformat(),
            "program_version": result.program_version,
            "passed": result.passed,
        }
        print(json.dumps(summary | result.record, indent=2))
    else:
        print(as_text(headline, validation.validation_sections(result)))
        print(f"\n{headline.word}: {headline.statement}. {headline.explanation}")
    try:
        if pdf:
            pdf.write_bytes(validation.validation_pdf(result))
    except OSError as error:
        raise CommandError(f"{pdf} cannot be written: {error.strerror}.") from None
    if not result.passed:
        raise SystemExit(1)

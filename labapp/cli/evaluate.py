import json
from datetime import datetime
from pathlib import Path

from endurance import evaluate_wire, read_sets
from endurance.evaluation import Document
from labapp.cli import CommandError
from reports.text import as_text


def run(
    *,
    file: Path,
    as_json: bool,
    estimator: str,
    regression: str,
    index_hours: float,
    thermal_class: float | None,
    pdf: Path | None,
) -> None:
    document = evaluate_wire(
        read_sets(file),
        estimator=estimator,
        regression=regression,
        index_h=index_hours,
        thermal_class=thermal_class,
    ).as_document()
    if pdf:
        _write_report(document, file, pdf)
    print(json.dumps(document, indent=2) if as_json else as_text(document))


def _write_report(document: Document, source: Path, target: Path) -> None:
    # Loading matplotlib takes longer than all the rest of the command.
    from reports.pdf.wire import Particulars, wire_report

    if target.exists() and target.samefile(source):
        raise CommandError("The report would overwrite the data file. Give --pdf another name.")
    particulars = Particulars(
        title=source.name,
        source="From a data file",
        date=f"{datetime.now().astimezone():%d %b %Y}",
        item=[
            ("Enamel, grade and conductor", "not given in the file"),
            ("Varnish and process", "not given in the file"),
        ],
    )
    try:
        target.write_bytes(wire_report(document, particulars))
    except OSError as error:
        raise CommandError(f"{target} cannot be written: {error.strerror}.") from None

import json
from dataclasses import replace
from datetime import datetime
from pathlib import Path
from typing import Any

from endurance import lives_at, relative_index
from endurance.documents import Document, as_document
from endurance.files.evaluate import FileOptions, evaluate_file
from labapp.cli import CommandError
from reports import blocks, summary
from reports.blocks import Section
from reports.sections.comparison import rti_headline, rti_sections
from reports.sections.contents import subtitle, summary_sections
from reports.sections.result import data_sections
from reports.text import as_text


def run(
    *,
    file: Path,
    as_json: bool,
    pdf: Path | None,
    life_at: float | None,
    percentile: float,
    reference: Path | None,
    reference_ti: float | None,
    reference_initial_value: float | None,
    **calculation: Any,
) -> None:
    if (reference is None) != (reference_ti is None):
        raise CommandError("An RTI needs both --reference and --reference-ti.")
    if life_at is None and percentile != 50:
        raise CommandError("--percentile needs --life-at.")
    options = FileOptions(**calculation)
    document = evaluate_file(file, options).as_document()
    lives = None if life_at is None else lives_at(document, life_at, percentile)
    sections = list(summary_sections(document, lives=lives))
    additions = {"life": as_document(lives)} if lives else {}
    if reference and reference_ti is not None:
        own = replace(
            options, initial_value=reference_initial_value, fit_times=(), thermal_class=None
        )
        other = evaluate_file(reference, own).as_document()
        result = relative_index(
            document, other, reference_ti=reference_ti, index_h=options.index_hours
        )
        additions["comparison"] = result.as_document()
        sections += _comparison(additions["comparison"], document, other, reference.name)
    if pdf:
        if pdf.exists() and any(pdf.samefile(source) for source in (file, reference) if source):
            raise CommandError("The report would overwrite the data file. Give --pdf another name.")
        _write_report(document, sections, file.name, pdf)
    if as_json:
        print(json.dumps(document | additions, indent=2))
    else:
        print(as_text(summary.headline(document), sections))


def _comparison(
    result: Document, candidate: Document, reference: Document, name: str
) -> list[Section]:
    head = rti_headline(result)
    lead = [
        blocks.text(f"{head.word}: {head.statement}. {head.explanation}"),
        blocks.text(
            "The files show neither ovens nor thickness, so those were not checked.", minor=True
        ),
    ]
    return [
        Section(f"Relative index, against {name}", lead),
        *rti_sections(result, candidate, reference),
    ]


def _write_report(document: Document, sections: list[Section], name: str, target: Path) -> None:
    # Loading matplotlib takes longer than all the rest of the command.
    from reports.pdf.typeset import Cover, typeset

    today = f"{datetime.now().astimezone():%d %b %Y}"
    cover = Cover(title=name, subtitle=subtitle(document), source="From a data file", date=today)
    item = Section(
        "Test item", [blocks.text("The file does not describe what was tested, or how.")]
    )
    report = typeset(cover, summary.headline(document), [item, *sections, *data_sections(document)])
    try:
        target.write_bytes(report)
    except OSError as error:
        raise CommandError(f"{target} cannot be written: {error.strerror}.") from None

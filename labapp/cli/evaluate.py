import json
from dataclasses import fields, replace
from datetime import datetime
from pathlib import Path
from typing import Any

from endurance import lives_at, relative_index
from endurance.documents import Document, as_document
from endurance.files.evaluate import FileOptions, evaluate_file
from endurance.files.options import ReadOptions
from endurance.voltage.evaluate import VoltageEvaluation
from labapp.cli import CommandError
from reports import blocks, summary
from reports.blocks import Section
from reports.sections.comparison import rti_headline, rti_sections
from reports.sections.contents import subtitle, summary_sections
from reports.sections.result import data_sections
from reports.sections.voltage import SUBTITLE, voltage_headline, voltage_sections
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
    column: list[str],
    **given: Any,
) -> None:
    if (reference is None) != (reference_ti is None):
        raise CommandError("An RTI needs both --reference and --reference-ti.")
    if life_at is None and percentile != 50:
        raise CommandError("--percentile needs --life-at.")
    if (
        pdf
        and pdf.exists()
        and any(pdf.samefile(each) for each in (file, reference) if each and each.exists())
    ):
        raise CommandError("The report would overwrite the data file. Give --pdf another name.")
    roles = {name: role for name, _, role in (each.rpartition("=") for each in column)}
    reading = ReadOptions(
        column=roles, **{f.name: given.pop(f.name) for f in fields(ReadOptions) if f.name in given}
    )
    options = FileOptions(**given)
    evaluation = evaluate_file(file, options, reading)
    document, additions = evaluation.as_document(), {}
    if isinstance(evaluation, VoltageEvaluation):
        if reference or life_at is not None:
            raise CommandError("--life-at and --reference are for thermal ageing.")
        title, headline, sections, data = (
            SUBTITLE,
            voltage_headline(document),
            list(voltage_sections(document)),
            [],
        )
    else:
        lives = None if life_at is None else lives_at(document, life_at, percentile)
        title, headline = subtitle(document), summary.headline(document)
        sections, data = (
            list(summary_sections(document, lives=lives)),
            list(data_sections(document)),
        )
        additions = {"life": as_document(lives)} if lives else {}
    if reference and reference_ti is not None:
        own = replace(
            options, initial_value=reference_initial_value, fit_times=(), thermal_class=None
        )
        other = evaluate_file(reference, own, reading)
        if isinstance(other, VoltageEvaluation):
            raise CommandError("The reference is of a voltage test.")
        result = relative_index(
            document, other, reference_ti=reference_ti, index_h=document["index_h"]
        )
        additions["comparison"] = result.as_document()
        sections += _comparison(result.as_document(), document, other.as_document(), reference.name)
    if pdf:
        _write_report(file.name, title, headline, [*sections, *data], pdf)
    print(json.dumps(document | additions, indent=2) if as_json else as_text(headline, sections))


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


def _write_report(
    name: str, title: str, headline: summary.Headline, sections: list[Section], target: Path
) -> None:
    # Loading matplotlib takes longer than all the rest of the command.
    from reports.pdf.typeset import Cover, typeset

    today = f"{datetime.now().astimezone():%d %b %Y}"
    cover = Cover(title=name, subtitle=title, source="From a data file", date=today)
    item = Section(
        "Test item", [blocks.text("The file does not describe what was tested, or how.")]
    )
    report = typeset(cover, headline, [item, *sections])
    try:
        target.write_bytes(report)
    except OSError as error:
        raise CommandError(f"{target} cannot be written: {error.strerror}.") from None

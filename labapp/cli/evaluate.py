import json
from dataclasses import fields, replace
from datetime import datetime
from pathlib import Path
from typing import Any

from endurance import Evaluation, VoltageEvaluation, compare_voltage, read_profile, relative_index
from endurance.documents import Document
from endurance.files.evaluate import FileOptions, evaluate_data, evaluate_file
from endurance.files.layout import Layout
from endurance.files.options import NAMED, ReadOptions, named_values
from endurance.files.questions import AmbiguityError
from endurance.files.reading import attempt_study
from endurance.files.sheets import read_bytes
from endurance.protocols import AnyEvaluation
from labapp.cli import CommandError
from presentation import blocks, summary
from presentation.blocks import Section
from presentation.pdf.certificate import Certificate, finding_facts
from presentation.presenters import present
from presentation.presenters.base import Presenter
from presentation.presenters.comparisons import (
    ComparisonPresenter,
    LifeRatioPresenter,
    RtiPresenter,
)
from presentation.text import as_text


def run(
    *,
    file: Path,
    as_json: bool,
    pdf: Path | None,
    life_at: float | None,
    voltage_for: float | None,
    percentile: float,
    reference: Path | None,
    reference_ti: float | None,
    reference_initial_value: float | None,
    reference_layout: Path | None,
    layout: Path | None,
    save_layout: Path | None,
    profile: str | None,
    **arguments: Any,
) -> None:
    if reference is None and reference_ti is not None:
        raise CommandError("An RTI needs both --reference and --reference-ti.")
    if life_at is None and voltage_for is None and percentile != 50:
        raise CommandError("--percentile needs --life-at.")
    _refuse_overwriting([file, reference], {"--pdf": pdf, "--save-layout": save_layout})
    read_options = _read_options(layout, arguments)
    options = FileOptions(profile=read_profile(profile) if profile else None, **arguments)
    attempt = attempt_study(read_bytes(file), read_options, expect_values=bool(options.end_point))
    data = attempt.result()
    if save_layout and attempt.layout:
        _write(save_layout, attempt.layout.as_json().encode())
    evaluation = evaluate_data(data, options)
    presenter = present(evaluation)
    sections = presenter.sections()
    additions = {}
    life_options = dict(zip(presenter.life_arguments, (life_at, voltage_for), strict=False))
    if voltage_for is not None and "life_h" not in life_options:
        raise CommandError("--voltage-for is for voltage endurance.")
    if question := {name: value for name, value in life_options.items() if value is not None}:
        additions["life"], section = presenter.life(percentile=percentile, **question)
        sections.append(section)
    if reference:
        reference_options = replace(
            options, initial_value=reference_initial_value, fit_times=(), thermal_class=None
        )
        reference_evaluation = _evaluate_reference(
            reference, reference_options, read_options, reference_layout
        )
        additions["comparison"], comparison_sections = _compare(
            evaluation, reference_evaluation, reference_ti, reference.name
        )
        sections += comparison_sections
    if pdf:
        _write_report(file.name, presenter, sections, options.thermal_class, pdf)
    if as_json:
        print(json.dumps(evaluation.as_document() | additions, indent=2))
    else:
        standard = Section("Standard", [blocks.text(x) for _, x in presenter.standard_facts()])
        print(as_text(presenter.headline(), [standard, *sections]))


def _refuse_overwriting(data_files: list[Path | None], outputs: dict[str, Path | None]) -> None:
    existing = [each for each in data_files if each and each.exists()]
    for flag, target in outputs.items():
        if target and target.exists() and any(map(target.samefile, existing)):
            raise CommandError(f"That would overwrite the data file. Give {flag} another name.")


def _read_options(layout: Path | None, arguments: dict[str, Any]) -> ReadOptions:
    """Take the options for reading out of the command's arguments."""
    given = {f.name: arguments.pop(f.name) for f in fields(ReadOptions) if f.name in arguments}
    given |= {name: named_values(given[name]) for name in NAMED}
    return ReadOptions(layout=Layout.parse(read_bytes(layout)) if layout else None, **given)


def _evaluate_reference(
    path: Path, options: FileOptions, read_options: ReadOptions, layout: Path | None
) -> AnyEvaluation:
    if layout:
        return evaluate_file(path, options, ReadOptions(layout=Layout.parse(read_bytes(layout))))
    try:
        return evaluate_file(path, options, read_options.for_other_files())
    except AmbiguityError as error:
        raise CommandError(
            f"In {path.name}: {error.question} Evaluate that file alone with --save-layout, and "
            "give the layout as --reference-layout."
        ) from None


def _compare(
    candidate: AnyEvaluation, reference: AnyEvaluation, reference_ti: float | None, name: str
) -> tuple[Document, list[Section]]:
    presenter: ComparisonPresenter
    if isinstance(candidate, Evaluation) and isinstance(reference, Evaluation) and reference_ti:
        rti = relative_index(
            candidate, reference, reference_ti=reference_ti, index_h=candidate.index_h
        )
        presenter = RtiPresenter(rti, candidate, reference)
        unchecked = "neither ovens nor thickness"
    elif (
        isinstance(candidate, VoltageEvaluation)
        and isinstance(reference, VoltageEvaluation)
        and not reference_ti
    ):
        presenter = LifeRatioPresenter(compare_voltage(candidate, reference), candidate, reference)
        unchecked = "neither environment nor end point"
    else:
        raise CommandError(
            "An RTI needs both --reference and --reference-ti, with two thermal files. "
            "Two voltage files need only --reference."
        )
    headline = presenter.headline()
    lead = [
        blocks.text(f"{headline.word}: {headline.statement}. {headline.explanation}"),
        *(
            blocks.text(f"{x.title}. {x.message} Without it: {summary.result_without(x)}.")
            for x in headline.deviations
        ),
        blocks.text(f"The files show {unchecked}, so those were not checked.", minor=True),
    ]
    sections = [Section(f"Compared with {name}", lead), *presenter.sections()]
    return presenter.result.as_document(), sections


def _write_report(
    name: str,
    presenter: Presenter[AnyEvaluation],
    sections: list[Section],
    thermal_class: float | None,
    target: Path,
) -> None:
    # Loading matplotlib takes longer than all the rest of the command.
    from presentation.pdf.typeset import Cover, typeset

    today = f"{datetime.now().astimezone():%d %b %Y}"
    cover = Cover(title=name, subtitle=presenter.subtitle, source="From a data file", date=today)
    statements = [
        ("Test item", "The file does not describe what was tested, or how."),
        *presenter.standard_facts(),
        *(presenter.class_facts(thermal_class) if thermal_class else []),
        *finding_facts(sections),
    ]
    certificate, annex = Certificate(facts=[], statements=statements).taking_graph(sections)
    report = typeset(
        cover, presenter.headline(), [*annex, *presenter.data()], certificate=certificate
    )
    _write(target, report)


def _write(target: Path, content: bytes) -> None:
    try:
        target.write_bytes(content)
    except OSError as error:
        raise CommandError(f"{target} cannot be written: {error.strerror}.") from None

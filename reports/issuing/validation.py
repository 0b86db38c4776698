"""Making and wording the record of a software validation."""

import platform
from collections.abc import Iterator
from importlib.metadata import version
from typing import Any

from django.db import connection
from django.http import HttpResponse

from accounts.models import User
from core import clock, files
from core.writing import writing
from endurance import Status, __version__
from endurance.documents import as_document
from endurance.validation import run_cases
from endurance.wording import count
from presentation import blocks
from presentation.blocks import Section
from presentation.pdf.typeset import typeset
from presentation.summary import Headline
from reports.issuing.models import IssuedReport, Validation
from reports.issuing.pdfs import make_cover
from reports.issuing.rejudged import report_differences, studies_that_differ


def validate(*, actor: User | None) -> Validation:
    cases = run_cases()
    current_reports = IssuedReport.objects.current().defer("pdf", "certificate")
    libraries = ", ".join(f"{name} {version(name)}" for name in ("numpy", "scipy", "django"))
    record = {
        "installation": f"Python {platform.python_version()} on {platform.platform(terse=True)}, "
        f"{connection.display_name}; {libraries}",
        "cases": cases,
        "reports_checked": current_reports.count(),
        "reports_that_differ": [
            {"report": str(each), "program_version": each.program_version, "differences": changes}
            for each in current_reports.order_by("id").iterator(chunk_size=20)
            if (changes := list(report_differences(each)))
        ],
        "studies_that_differ": list(studies_that_differ()),
    }
    with writing():
        return Validation.objects.create(
            run_by=actor,
            program_version=__version__,
            passed=all(check.agrees for case in cases for check in case.checks),
            record=as_document(record),
        )


def validation_headline(validation: Validation) -> Headline:
    record = validation.record
    studies = len(record.get("studies_that_differ", []))
    agreed = [check["agrees"] for case in record["cases"] for check in case["checks"]]
    return Headline.of(
        Status.VALID if validation.passed else Status.NOT_VALID,
        f"{sum(agreed)} of {len(agreed)} values agree",
        f"{count(len(record['cases']), 'reference case')}, each value to one part in a million. "
        f"Of {count(record['reports_checked'], 'current report')}, "
        f"{len(record['reports_that_differ'])} would now come out differently."
        + (
            f" This version also judges {studies} of the earlier studies differently."
            if studies
            else ""
        ),
        word="Passed" if validation.passed else "Failed",
    )


def validation_sections(validation: Validation) -> list[Section]:
    return [*run_sections(validation), *case_sections(validation)]


def run_sections(validation: Validation) -> Iterator[Section]:
    record = validation.record
    facts = [
        ("Run", f"{clock.text(validation.run_at)}, by {validation.run_by or 'the command line'}"),
        ("Program", f"Endurance Lab {validation.program_version}"),
        ("Installation", record["installation"]),
    ]
    scope = "It checks the calculations only, and none of these cases is a real measurement."
    yield Section("This run", [blocks.facts(facts), blocks.text(scope, minor=True)])
    rows = [
        [each["report"], each["program_version"], "; ".join(each["differences"])]
        for each in record["reports_that_differ"]
    ]
    if rows:
        table = blocks.table(["Report", "Made by", "Difference"], rows)
        yield Section("Issued results that differ", [table])
    rows = [
        [
            f"{each['study']}: {each['title']}",
            each["program_version"],
            " ".join(each["differences"]),
        ]
        for each in record.get("studies_that_differ", [])
    ]
    if rows:
        table = blocks.table(["Study", "Evaluated by", "Difference"], rows)
        yield Section("Studies that are now judged differently", [table])


def case_sections(validation: Validation) -> Iterator[Section]:
    for case in validation.record["cases"]:
        rows = [
            [
                c["name"],
                _text(c["expected"]),
                _text(c["obtained"]),
                "agrees" if c["agrees"] else "DIFFERS",
            ]
            for c in case["checks"]
        ]
        table = blocks.table(
            ["Value", "Expected", "Obtained", "Outcome"], rows, figures=range(1, 4)
        )
        yield Section(f"Case {case['name']}", [table, blocks.text(case["origin"], minor=True)])


def validation_pdf(validation: Validation) -> bytes:
    cover = make_cover(
        title="Software validation record",
        subtitle="Reference cases, run on this installation",
        source=f"Run {clock.text(validation.run_at)}",
        number=str(validation),
    )
    return typeset(cover, validation_headline(validation), validation_sections(validation))


def validation_pdf_response(validation: Validation) -> HttpResponse:
    return files.inline_response(
        f"validation-{validation.pk}.pdf", validation_pdf(validation), "application/pdf"
    )


def _text(value: Any) -> str:
    if isinstance(value, float):
        return f"{value:.8g}"
    return "none" if value is None else str(value).replace(", ", "\n")

"""What each kind of report holds. It is read under its studies' locks."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass

from django.db import transaction

from ageing.changes.models import SystemChange
from ageing.changes.results import change_result
from ageing.changes.sections import change_headline, change_sections
from ageing.changes.timeline import change_timeline
from ageing.comparisons.models import Comparison
from ageing.comparisons.results import compare, conditions_checked
from ageing.studies.evaluations import current_evaluation
from ageing.studies.models import Study
from core import audit, history
from endurance import Evaluation
from endurance.protocols import AnyEvaluation
from endurance.wording import number
from presentation import blocks, summary
from presentation.blocks import Section
from presentation.presenters import present
from presentation.presenters.comparisons import overlay_sections
from presentation.sections.single_point import OWN_ENTRIES, rte_facts
from reports.overview import ti_history
from reports.records.equipment import date_facts
from reports.records.test_parameters import correction_sections, item_facts, record_sections


@dataclass(frozen=True, kw_only=True)
class ReportContents:
    name: str
    """Of its file."""
    title: str
    subtitle: str
    source: str
    headline: summary.Headline | None
    sections: list[Section]


@transaction.atomic
def study_contents(study: Study, life: Mapping[str, float] | None = None) -> ReportContents:
    """`life` is a question to add the answer to."""
    (study,) = lock_studies([study])
    shown = present(current_evaluation(study), study.quantity, ti_history(study))
    thermal_class = study.item.thermal_class
    item = Section(
        "Wire and varnish" if study.wire_batch else "Material and test",
        [blocks.facts([*item_facts(study), *date_facts(study)])],
    )
    return ReportContents(
        name=f"study-{study.pk}-report",
        title=study.title,
        subtitle=shown.subtitle,
        source=_source([study]),
        headline=shown.headline(),
        sections=[
            *study.method.leading_sections(study),
            item,
            *(shown.class_sections(thermal_class) if thermal_class else ()),
            *shown.sections(),
            *([shown.life(**life).section] if life else []),
            *record_sections(study),
            *shown.data(),
        ],
    )


@transaction.atomic
def comparison_contents(comparison: Comparison) -> ReportContents:
    studies = lock_studies([comparison.candidate, comparison.reference])
    # The studies as they are under their locks, and not as the caller read them.
    comparison.candidate, comparison.reference = studies
    presenter = compare(comparison, current_evaluation)
    checked = Section("Conditions checked", [blocks.text(conditions_checked(comparison))])
    sections = [*presenter.sections(), checked]
    if comparison.notes:
        sections.append(Section("Notes", [blocks.text(comparison.notes)]))
    hic = number(comparison.reference_hic) if comparison.reference_hic else "not stated"
    original = (
        [("Original TI", number(ti)), ("Original HIC", hic)]
        if (ti := comparison.reference_ti)
        else []
    )
    own = history.changes(Comparison, subject=lambda row: "The comparison", id=comparison.pk)
    sections += correction_sections(filter(_is_correction, own[::-1]))
    sections += _one_side("Candidate", studies[0], presenter.candidate, [])
    sections += _one_side("Reference", studies[1], presenter.reference, original)
    return ReportContents(
        name=f"comparison-{comparison.pk}-report",
        title=comparison.title,
        subtitle=presenter.subtitle,
        source=_source(studies),
        headline=presenter.headline(),
        sections=sections,
    )


@transaction.atomic
def change_contents(change: SystemChange) -> ReportContents:
    change = audit.lock(SystemChange, change.pk)
    source, sections = f"Change {change.pk}", change_sections(change)
    test = (
        study_contents(change.study)
        if change.study
        else change.comparison and comparison_contents(change.comparison)
    )
    result = change_result(change, current_evaluation)
    criteria = [blocks.facts(rte_facts(result))] if test else []
    sections.append(Section("Criteria", [*criteria, blocks.text(OWN_ENTRIES)]))
    if not change.study:
        sections += correction_sections(filter(_is_correction, change_timeline(change)[::-1]))
    if test:
        source = f"{source} · {test.source}"
        sections = test.sections if change.study else [*sections, *test.sections]
    return ReportContents(
        name=f"change-{change.pk}-report",
        title=change.title,
        subtitle="Change to an insulation system, judged by IEC 61858-2:2014, clauses 5 to 9",
        source=source,
        headline=change_headline(result),
        sections=sections,
    )


@transaction.atomic
def overlay_contents(studies: Sequence[Study]) -> ReportContents:
    studies = lock_studies(studies)
    return ReportContents(
        name="overlay",
        title="Overlay of studies",
        subtitle="Thermal endurance",
        source=_source(studies),
        headline=None,
        sections=overlay_sections(
            [(study.title, current_evaluation(study, Evaluation)) for study in studies]
        ),
    )


def lock_studies(studies: Sequence[Study]) -> list[Study]:
    # Always in the order of their ids, so that two reports cannot wait for each other.
    fresh = {pk: audit.lock(Study, pk) for pk in sorted(study.pk for study in studies)}
    return [fresh[study.pk] for study in studies]


def _is_correction(change: history.Change) -> bool:
    return change.action == "changed" and bool(change.reason)


def _source(studies: Iterable[Study]) -> str:
    return "; ".join(f"study {each.pk}, revision {each.revision}" for each in studies).capitalize()


def _one_side(
    role: str, study: Study, evaluation: AnyEvaluation, more: summary.Facts
) -> list[Section]:
    shown = present(evaluation, study.quantity)
    # The comparison has its own graph of both.
    _, *results = shown.results()
    details = [*results, *record_sections(study), *shown.data()]
    return [
        Section(
            f"{role}: {study}", [blocks.facts([*item_facts(study), *date_facts(study), *more])]
        ),
        *(
            Section(f"{role}: {each.title[0].lower()}{each.title[1:]}", each.blocks)
            for each in details
        ),
    ]

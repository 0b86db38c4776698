"""What was tested, how, and what happened to the records."""

from collections.abc import Iterable, Iterator
from typing import Any

from django.forms import model_to_dict
from django.utils import formats, timezone

from ageing.studies.models import Specimen, Study
from core.history import Change
from endurance.wording import number
from presentation import blocks
from presentation.blocks import Section
from presentation.summary import Facts
from reports.records.corrections import corrections
from reports.records.equipment import equipment_sections
from specimens.models import Shape, WireBatch

# These only guide the planning, and no report states them.
_PLANNING_FIELDS = ["expected_ti", "group_size"]


def stored_parameters(study: Study) -> dict[str, Any]:
    """Return the values that describe the test and its item, under the names of their fields."""
    of_item = {f"item.{name}": value for name, value in model_to_dict(study.item).items()}
    return model_to_dict(study, exclude=_PLANNING_FIELDS) | of_item


def item_facts(study: Study) -> Facts:
    item = study.item
    facts = [
        ("Batch", item.code),
        ("Manufacturer", item.maker),
        ("Customer", item.customer),
        *(_wire(item) if isinstance(item, WireBatch) else [("Material", item.description)]),
        *study.method.test_facts(study),
        ("Thermal class", str(item.thermal_class or "")),
        ("Notes on the batch", item.notes),
        ("Notes on the study", study.notes),
    ]
    return [(label, value) for label, value in facts if value]


def _wire(batch: WireBatch) -> Facts:
    unstated = "not stated" if batch.varnish or batch.varnishing_process else "none"
    return [
        ("Enamel", batch.enamel),
        ("Grade", batch.grade),
        ("Conductor", batch.get_conductor_display()),
        ("Shape", "" if batch.shape == Shape.ROUND else batch.get_shape_display()),
        ("Nominal diameter", f"{number(batch.nominal_diameter_mm, 5)} mm"),
        ("Increase in diameter", f"{number(batch.diameter_increase_mm, 5)} mm"),
        ("Varnish", batch.varnish or unstated),
        ("Varnishing process", batch.varnishing_process or unstated),
    ]


def record_sections(study: Study) -> Iterator[Section]:
    if sets := list(study.sets.select_related("oven", "holder", "specification")):
        yield Section("Conditions", list(study.method.condition_blocks(sets)))
    yield from equipment_sections(study)
    yield from _withdrawals(study)
    yield from correction_sections(corrections(study))


def _withdrawals(study: Study) -> list[Section]:
    withdrawn = Specimen.objects.filter(specimen_set__study=study).exclude(withdrawal_reason="")
    rows = [
        [str(s.specimen_set), str(s.position), str(s.withdrawn_after_cycle), s.withdrawal_reason]
        for s in withdrawn.select_related("specimen_set")
    ]
    columns = ["Set", "Specimen", "After cycle", "Reason"]
    return [Section("Withdrawn specimens", [blocks.table(columns, rows)])] if rows else []


def correction_sections(changes: Iterable[Change]) -> list[Section]:
    rows = [
        [
            change.subject,
            "\n".join(f"{f.label}: {f.old_text} → {f.new_text}" for f in change.fields),
            change.reason or "none given",
            f"{change.by}, {formats.date_format(timezone.localtime(change.at))}",
        ]
        for change in changes
    ]
    columns = ["Entry", "Change", "Reason", "By"]
    return [Section("Corrections", [blocks.table(columns, rows)])] if rows else []

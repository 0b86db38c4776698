"""What was tested, how, and what happened to the records."""

from collections.abc import Iterator
from typing import Any

from django.forms import model_to_dict

from ageing.studies.models import MOUNTINGS, Specimen, Study
from endurance import AgedSet, DataFile, Level
from endurance.lives import total_h
from endurance.wording import figure, hours, number
from presentation import blocks
from presentation.blocks import Section
from presentation.summary import Facts
from reports.records.corrections import correction_sections, corrections
from reports.records.equipment import equipment_sections
from specimens.models import Conductor, Shape, WireBatch


def stored_parameters(study: Study) -> dict[str, Any]:
    """Return the values that a report states of the test and its item, by their fields' names."""
    item = study.item
    of_item = model_to_dict(item, exclude=list(item.harmless_fields))
    unstated = Study.harmless_fields - {"title", "deviation_reasons"}
    return model_to_dict(study, exclude=list(unstated)) | {
        f"item.{name}": value for name, value in of_item.items()
    }


def item_summary(study: Study, label: str = "Test item") -> Facts:
    """Name the item and the test in the few words that page 1 has room for."""
    item = study.item
    batch = ", ".join(filter(None, [f"batch {item.code}", item.maker]))
    details = [f"{item.description}; {batch}"]
    if isinstance(item, WireBatch):
        details.append(f"conductor: {_conductor(item).lower()}")
        details.append(f"varnished with {item.varnish}" if item.varnish else "")
    elif study.property_name:
        details.append(f"{study.property_name} to the end point {study.end_point_text}")
    return [(label, "; ".join(filter(None, details)))]


def item_facts(study: Study) -> Facts:
    """Describe the item and the test. Notes, and the batch's customer, stay in the laboratory."""
    item = study.item
    facts = [
        ("Batch", item.code),
        ("Manufacturer", item.maker),
        *(_wire(item) if isinstance(item, WireBatch) else [("Material", item.description)]),
        *study.method.test_facts(study),
        ("Thermal class", str(item.thermal_class or "")),
    ]
    return [(label, value) for label, value in facts if value]


def _conductor(batch: WireBatch) -> str:
    # The form's label for another metal points to the notes, which a report leaves out.
    return "Other" if batch.conductor == Conductor.OTHER else batch.get_conductor_display()


def _wire(batch: WireBatch) -> Facts:
    unstated = "not stated" if batch.varnish or batch.varnishing_process else "none"
    return [
        ("Enamel", batch.enamel),
        ("Grade", batch.grade),
        ("Conductor", _conductor(batch)),
        ("Shape", "" if batch.shape == Shape.ROUND else batch.get_shape_display()),
        ("Nominal diameter", f"{number(batch.nominal_diameter_mm, 5)} mm"),
        ("Increase in diameter", f"{number(batch.diameter_increase_mm, 5)} mm"),
        ("Varnish", batch.varnish or unstated),
        ("Varnishing process", batch.varnishing_process or unstated),
    ]


def record_sections(study: Study) -> Iterator[Section]:
    if sets := list(study.sets.select_related("oven", "specification").prefetch_related(MOUNTINGS)):
        yield Section("Conditions", list(study.method.condition_blocks(sets)))
    yield from equipment_sections(study)
    yield from _withdrawals(study)
    yield from correction_sections(corrections(study))


def _withdrawals(study: Study) -> list[Section]:
    specimens = Specimen.objects.filter(specimen_set__study=study).exclude(withdrawal_reason="")
    if not (withdrawn := list(specimens.select_related("specimen_set"))):
        return []
    results = _withdrawn_results(study.method.observations(study))
    rows = [
        [
            str(each.specimen_set),
            str(each.position),
            results.get((each.specimen_set_id, each.position), "–"),
            each.withdrawal_reason,
        ]
        for each in withdrawn
    ]
    columns = ["Set", "Specimen", "Its result, which does not count", "Reason"]
    return [Section("Withdrawn specimens", [blocks.table(columns, rows)])]


def _withdrawn_results(data: DataFile) -> dict[tuple[int | None, int | None], str]:
    """Say what is on record for each withdrawn specimen, by its set's id and its position."""
    results = {}
    with_lives: list[AgedSet | Level] = [*data.sets, *data.levels]
    for observed in with_lives:
        for life in (each.as_recorded for each in observed.lives if each.withdrawn):
            results[observed.id, life.position] = _life_text(life.hours, life.failed, life.cycles)
    for group in data.groups:
        for stepped in (each for each in group.lives if each.withdrawn):
            time_h = total_h([step.hours for step in stepped.steps])
            results[group.id, stepped.position] = _life_text(time_h, stepped.failed, None)
    for measured in data.measured:
        for position in measured.withdrawn:
            readings = [each for each in measured.readings if each.position == position]
            values = (f"{figure(each.value, 15)} after {hours(each.time_h)}" for each in readings)
            results[measured.id, position] = "; ".join(values) or "not measured"
    return results


def _life_text(time_h: float, failed: bool, cycle: int | None) -> str:
    if failed:
        return f"failed at {hours(time_h)}" + (f", in cycle {cycle}" if cycle else "")
    return f"not failed after {hours(time_h)}" + (f", at the end of cycle {cycle}" if cycle else "")

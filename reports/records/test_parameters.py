"""What was tested, how, and what happened to the records."""

from collections.abc import Iterable, Iterator, Sequence

from django.utils import formats, timezone

from ageing.studies.models import Specimen, SpecimenSet, Study
from ageing.voltage.sections import voltage_conditions
from core.history import Change
from endurance.voltage.settings import voltage_text
from endurance.wording import count, hours, number
from presentation import blocks
from presentation.blocks import Section
from presentation.summary import Facts
from reports.records.corrections import corrections
from reports.records.equipment import equipment_sections
from specimens.models import Shape, TwistSpecification, WireBatch


def item_facts(study: Study) -> Facts:
    item = study.item
    facts = [
        ("Batch", item.code),
        ("Maker", item.maker),
        ("Customer", item.customer),
        *(_wire(item) if isinstance(item, WireBatch) else [("Material", item.description)]),
        *(_voltage_test(study) if study.under_voltage else _test(study) if study.material else []),
        ("Sold as class", str(item.thermal_class or "")),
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


def _voltage_test(study: Study) -> Facts:
    voltage, life_h = study.service_voltage, study.intended_life_h
    return [
        ("End-point criterion", study.get_criterion_display()),
        *_test(study),
        ("Service voltage", voltage_text(voltage, study.voltage_unit) if voltage else ""),
        ("Intended life", hours(life_h) if life_h else ""),
    ]


def _test(study: Study) -> Facts:
    return [
        (
            "Thickness",
            f"{number(study.thickness_mm, 5)} mm" if study.thickness_mm else "not stated",
        ),
        ("Property", study.quantity),
        ("Test method", study.test_method or "not stated"),
        ("End point", study.end_point_text),
        ("Ageing environment", study.environment or "laboratory air"),
    ]


def record_sections(study: Study) -> Iterator[Section]:
    if sets := list(study.sets.select_related("oven", "holder", "specification")):
        yield Section(
            "Conditions", list((voltage_conditions if study.under_voltage else _conditions)(sets))
        )
    yield from equipment_sections(study)
    yield from _withdrawals(study)
    yield from correction_sections(corrections(study))


def _conditions(sets: Sequence[SpecimenSet]) -> Iterator[blocks.Block]:
    made = [each.specification for each in sets if each.specification]
    rows = [
        [
            str(each),
            hours(each.planned_h),
            str(each.oven or "–"),
            str(each.holder or "–"),
            *(_specification(each.specification) if each.specification else [str(each.size)]),
        ]
        for each in sets
    ]
    last = ["Twist", "Proof voltage"] if made else ["Specimens"]
    yield blocks.table(["Set", "Planned cycle", "Oven", "Holder", *last], rows)
    if made:
        yield blocks.text(
            "Twist and proof voltage came from Tables I and III, for the batch as it was described "
            "when each set was made."
            if all(each.twist_from_table and each.voltage_from_table for each in made)
            else "* Entered by the laboratory, and not taken from Table I or III.",
            minor=True,
        )


def _specification(made: TwistSpecification) -> list[str]:
    twist = f"{count(made.twists, 'twist')} at {number(made.force_n)} N"
    return [
        twist + ("" if made.twist_from_table else " *"),
        f"{made.proof_voltage_v} V" + ("" if made.voltage_from_table else " *"),
    ]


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

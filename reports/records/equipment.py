"""When a study ran, and the equipment that it used."""

from collections import defaultdict
from collections.abc import Iterator
from datetime import date
from typing import NamedTuple

from django.db.models import prefetch_related_objects
from django.utils import formats, timezone
from django.utils.text import capfirst

from ageing.imports.models import Upload
from ageing.ovens.models import Calibration, Oven, ProofTester
from ageing.studies.equipment_findings import equipment_uses
from ageing.studies.models import Stay, Study
from presentation import blocks
from presentation.blocks import Section
from presentation.summary import Facts


def period(first: date, last: date) -> str:
    return " to ".join(dict.fromkeys(formats.date_format(day) for day in (first, last)))


def date_facts(study: Study) -> Facts:
    changes = study.method.changes(list(study.sets.values_list("pk", flat=True)))
    moments = [each.at for each in changes if each.action == "created" or not each.reason]
    first_stay = Stay.objects.filter(specimen_set__study=study, cancelled=False).first()
    facts = [("Study opened", formats.date_format(timezone.localdate(study.created_at)))]
    if first_stay:
        loaded_on = timezone.localdate(first_stay.loaded_at)
        facts.append(("First in an oven", formats.date_format(loaded_on)))
    if moments:
        first, last = timezone.localdate(min(moments)), timezone.localdate(max(moments))
        facts.append(("Results recorded", period(first, last)))
    for name, digest in Upload.objects.filter(study=study).values_list("name", "sha256"):
        origin = f"{name}, whose SHA-256 begins {digest[:16]}. It gives no dates."
        facts.append(("Imported from", origin))
    return facts


class EquipmentUse(NamedTuple):
    equipment: Oven | ProofTester
    first: date
    last: date
    calibrations: list[Calibration]
    """The calibrations that were valid at some time during the use, oldest first."""


def equipment_used(study: Study) -> Iterator[EquipmentUse]:
    days: dict[Oven | ProofTester, list[date]] = defaultdict(list)
    for equipment, _, _, first, last in equipment_uses(study):
        days[equipment] += [first, last]
    for kind in (Oven, ProofTester):
        prefetch_related_objects([each for each in days if isinstance(each, kind)], "calibrations")
    for equipment, used in sorted(days.items(), key=lambda pair: pair[0].code):
        first, last = min(used), max(used)
        oldest_first = reversed(equipment.calibrations.all())
        valid = [
            each for each in oldest_first if each.calibrated_on <= last and each.due_on >= first
        ]
        yield EquipmentUse(equipment, first, last, valid)


def equipment_sections(study: Study) -> Iterator[Section]:
    rows = [
        [
            f"{capfirst(use.equipment._meta.verbose_name)} {use.equipment}",
            period(use.first, use.last),
            "\n".join(map(_calibration, use.calibrations)) or "none on record",
        ]
        for use in equipment_used(study)
    ]
    table = blocks.table(["Equipment", "Used", "Calibrations over that time"], rows)
    yield Section(
        "Equipment", [table if rows else blocks.text("The results name no oven or tester.")]
    )


def _calibration(calibration: Calibration) -> str:
    text = period(calibration.calibrated_on, calibration.due_on)
    return f"{text}, {calibration.certificate}" if calibration.certificate else text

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
    entered = study.method.changes(list(study.sets.values_list("pk", flat=True)))
    moments = [each.at for each in entered if each.action == "created" or not each.reason]
    loaded = Stay.objects.filter(specimen_set__study=study, cancelled=False).first()
    facts = [("Study opened", formats.date_format(timezone.localdate(study.created_at)))]
    if loaded:
        facts.append(
            ("First in an oven", formats.date_format(timezone.localdate(loaded.loaded_at)))
        )
    if moments:
        facts.append(
            ("Results recorded", period(*map(timezone.localdate, (min(moments), max(moments)))))
        )
    for name, digest in Upload.objects.filter(study=study).values_list("name", "sha256"):
        facts.append(
            ("Imported from", f"{name}, whose SHA-256 begins {digest[:16]}. It gives no dates.")
        )
    return facts


class EquipmentUse(NamedTuple):
    equipment: Oven | ProofTester
    first: date
    last: date
    calibrations: list[Calibration]
    """Those that held at some time between, oldest first."""


def equipment_used(study: Study) -> Iterator[EquipmentUse]:
    days: dict[Oven | ProofTester, list[date]] = defaultdict(list)
    for equipment, _, _, first, last in equipment_uses(study):
        days[equipment] += [first, last]
    for kind in (Oven, ProofTester):
        prefetch_related_objects([each for each in days if isinstance(each, kind)], "calibrations")
    for equipment, used in sorted(days.items(), key=lambda pair: pair[0].code):
        first, last, known = min(used), max(used), reversed(equipment.calibrations.all())
        held = [each for each in known if each.calibrated_on <= last and each.due_on >= first]
        yield EquipmentUse(equipment, first, last, held)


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


def _calibration(held: Calibration) -> str:
    return period(held.calibrated_on, held.due_on) + f", {held.certificate}" * bool(
        held.certificate
    )

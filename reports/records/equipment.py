"""When a study ran, and the equipment that it used."""

from collections.abc import Iterator
from datetime import date
from typing import NamedTuple

from django.utils import formats, timezone
from django.utils.text import capfirst

from ageing.imports.models import Upload
from ageing.ovens.models import Calibration
from ageing.studies.calibrations import equipment_used
from ageing.studies.models import Stay, Study
from presentation import blocks
from presentation.blocks import Section
from presentation.summary import Facts


def period(first: date, last: date) -> str:
    return " to ".join(dict.fromkeys(formats.date_format(day) for day in (first, last)))


class StudyDates(NamedTuple):
    opened: date
    first_loaded: date | None
    first_recorded: date | None
    last_recorded: date | None
    uploads: list[tuple[str, str]]
    """The name and the SHA-256 of the file that the study was imported from, if any."""
    tested: list[date]
    """The days of the first and the last test, if any entry states when it was tested."""


def study_dates(study: Study) -> StudyDates:
    changes = study.method.changes(list(study.sets.values_list("pk", flat=True)))
    results = (each for each in changes if each.model is study.method.observation_models[0])
    days = [timezone.localdate(x.at) for x in results if x.action == "created" or not x.reason]
    first_stay = Stay.objects.filter(specimen_set__study=study, cancelled=False).first()
    entries = list(study.method.entries(specimen_set__study=study))
    tested = sorted(timezone.localdate(each.test_time) for each in entries)
    return StudyDates(
        opened=timezone.localdate(study.created_at),
        first_loaded=timezone.localdate(first_stay.loaded_at) if first_stay else None,
        first_recorded=min(days, default=None),
        last_recorded=max(days, default=None),
        uploads=list(Upload.objects.filter(study=study).values_list("name", "sha256")),
        tested=[tested[0], tested[-1]] if any(each.tested_at for each in entries) else [],
    )


def date_facts(dates: StudyDates) -> Facts:
    facts = [("Study opened", formats.date_format(dates.opened))]
    if dates.first_loaded:
        facts.append(("First in an oven", formats.date_format(dates.first_loaded)))
    if dates.tested:
        facts.append(("Specimens tested", period(*dates.tested)))
    if dates.first_recorded and dates.last_recorded:
        facts.append(("Results recorded", period(dates.first_recorded, dates.last_recorded)))
    for name, digest in dates.uploads:
        origin = f"{name}, whose SHA-256 begins {digest[:16]}. It gives no dates."
        facts.append(("Imported from", origin))
    return facts


def period_facts(*studies: StudyDates) -> Facts:
    """Give the period of testing for page 1, without passing off a day of typing as one."""
    if any(each.uploads for each in studies):
        return [("Tested", "dates not given in the imported data")]
    days = [
        day
        for each in studies
        for day in (each.first_loaded, *(each.tested or (each.first_recorded, each.last_recorded)))
        if day
    ]
    label = (
        "Tested"
        if all(each.first_loaded or each.tested for each in studies)
        else "Results recorded"
    )
    return [(label, period(min(days), max(days)))] if days else []


def equipment_sections(study: Study) -> Iterator[Section]:
    rows = [
        [
            f"{capfirst(use.equipment._meta.verbose_name)} {use.equipment}",
            period(use.first, use.last),
            "\n".join(map(_calibration, use.relied_on)) or "none on record",
        ]
        for use in sorted(equipment_used(study), key=lambda each: each.equipment.code)
    ]
    table = blocks.table(["Equipment", "Used", "Calibrations over that time"], rows)
    yield Section(
        "Equipment", [table if rows else blocks.text("The results name no oven or tester.")]
    )


def _calibration(calibration: Calibration) -> str:
    text = period(calibration.calibrated_on, calibration.due_on)
    return f"{text}, {calibration.certificate}" if calibration.certificate else text

"""An import writes in bulk, and stores what the bench's services would store one by one."""

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.db import connection, transaction
from django.test.utils import CaptureQueriesContext

from ageing.imports import progress, services, storing
from ageing.measured.models import Measurement, Reading
from ageing.measured.services import record_measurement
from ageing.proof.models import Cycle, ProofResult
from ageing.proof.services.cycles import record_cycle
from ageing.studies.models import Specimen, SpecimenSet
from ageing.studies.services.specimens import withdraw_specimen
from ageing.timed.models import Lifetime
from ageing.timed.services import record_times
from endurance.files.samples import SAMPLES
from reports.feed.models import Event

SHEET = """Set at 220 °C
Specimen,1,2,3,4
Hours,336,336,168,336
1,P,F,,
2,P,P,P,F
3,P,W,,
4,P,P,F,
"""
FILES = {
    "cycles": (SHEET, {}),
    "times": (SAMPLES["life-table"], {}),
    "voltage": (SAMPLES["fixed-voltage"], {}),
    "destructive": (SAMPLES["destructive-readings"], {"end_point": "50%"}),
    "non-destructive": (SAMPLES["non-destructive-readings"], {"end_point": "5"}),
}


def cycles_in_turn(*, specimen_set, cycles, **options):
    for cycle in cycles:
        specimen_set.refresh_from_db()
        record_cycle(specimen_set=specimen_set, number=specimen_set.next_cycle, **cycle, **options)


def measurements_in_turn(*, measurements, **options):
    for number, (time_h, readings) in measurements.items():
        record_measurement(number=number, time_h=time_h, readings=readings, **options)


def withdrawals_in_turn(*, specimen_set, positions, **options):
    for specimen in specimen_set.specimens.filter(position__in=positions):
        withdraw_specimen(specimen=specimen, **options)


def imported(lab, content, choices, **options):
    upload = services.new_upload(
        actor=lab.engineer, file=SimpleUploadedFile("a.csv", content.encode())
    )
    item = {"wire_batch": lab.batch()}
    if choices:
        item = {"material": lab.material(), "property_name": "Strength"}
    if "voltage" in content:
        item["temperature_c"] = 23
    return services.import_study(
        actor=lab.engineer, upload=upload, choices=choices, title="Old", **item, **options
    )


def stored():
    """Every row, with its ids counted from the first of their table, and without its times."""

    def rows(records):
        found = list(records.order_by("pk").values())
        ids = [key for key in (found or [{}])[0] if key == "id" or key.endswith("_id")]
        least = {key: min((x[key] for x in found if x[key]), default=0) for key in ids}
        return sorted(
            str(
                {
                    key: value and value - least[key] if key in least else value
                    for key, value in each.items()
                    if not key.endswith(("_at", "_date")) and key not in left_out(records)
                }
            )
            for each in found
        )

    def left_out(records):
        return {"id"} if records.model is ProofResult else {"history_id", "specification_id"}

    models = [SpecimenSet, Specimen, Cycle, Measurement, Reading, Lifetime]
    return {
        "results": rows(ProofResult.objects.all()),
        "events": sorted(Event.objects.values_list("type", "by")),
        "running": list(SpecimenSet.objects.values_list("stopped_at__year")),
        **{each: (rows(each.objects.all()), rows(each.history.all())) for each in models},
    }


@pytest.mark.parametrize("name", FILES)
def test_the_rows_are_those_of_recording_one_by_one(lab, monkeypatch, name):
    def outcome():
        with transaction.atomic():
            imported(lab, *FILES[name])
            found = stored()
            transaction.set_rollback(True)
        return found

    in_bulk = outcome()
    monkeypatch.setattr(storing, "import_cycles", cycles_in_turn)
    monkeypatch.setattr(storing, "import_measurements", measurements_in_turn)
    monkeypatch.setattr(storing, "import_times", record_times)
    monkeypatch.setattr(storing, "withdraw_imported", withdrawals_in_turn)
    assert in_bulk == outcome()
    assert any(in_bulk[each][1] for each in (Cycle, Reading, Lifetime))


def test_a_longer_file_takes_only_a_query_more_for_hundreds_of_results(lab):
    def queries(cycles):
        rows = (f"220,21,{n},24,{int(n > cycles - 5)}" for n in range(1, cycles + 1))
        content = "\n".join(["temperature_c,specimens,cycle,hours,failed", *rows])
        with CaptureQueriesContext(connection) as captured:
            imported(lab, content, {})
        return len(captured)

    more_results = 190 * 21
    assert queries(200) - queries(10) < more_results / 150


def test_a_page_can_follow_an_import(lab, browse):
    engineer, seen = browse("engineer"), []
    watched = services.store_upload(actor=lab.engineer, file=SimpleUploadedFile("a.csv", b"1"))

    def look():
        seen.append(engineer.get(f"/import/{watched.pk}/progress/").json()["text"])

    with progress.reporting(watched.pk) as report:
        look()
        imported(lab, *FILES["times"], report=lambda *counts: (report(*counts), look()))
    look()
    assert seen == ["", "Storing set 2 of 2…", "Calculating the result…", ""]

import pytest
from django.core.cache import cache
from django.db import connection
from django.test.utils import CaptureQueriesContext

from ageing.measured.services import correct_measurement
from ageing.proof.services.cycles import correct_cycle
from ageing.studies.models import SpecimenSet
from ageing.studies.services.specimens import withdraw_specimen
from ageing.studies.services.stays import load
from tests.labapp import routes
from tests.labapp.records import ids_in


def add_set(lab, study, cycles):
    specimen_set = lab.set(study, oven=lab.oven(), holder=lab.holder())
    for number in range(1, cycles + 1):
        cycle = lab.cycle(specimen_set, [number])
        correct_cycle(actor=lab.technician, cycle=cycle, hours=300, reason="Misread")
    withdraw_specimen(actor=lab.engineer, specimen=specimen_set.specimens.last(), reason="Dropped")
    lab.evaluate(study)
    return specimen_set


@pytest.mark.tour
@pytest.mark.any_database
def test_no_query_count_grows_with_the_laboratory(lab, people, browse):
    study = lab.valid_study()
    first = study.sets.first()
    add_set(lab, study, cycles=1)
    admin, ids = browse("admin"), ids_in(lab, study, people["admin"])
    listed = [*routes.listed(routes.PAGES), *routes.listed(routes.API_READS, "/api/v1/")]

    def count(url):
        cache.clear()
        with CaptureQueriesContext(connection) as queries:
            assert admin.get(url).status_code == (503 if "health" in url else 200)
        return len(queries)

    def counts():
        return {route: count(route.format(**ids)) for _, route in listed}

    count("/api/v1/events/")  # Its first reader starts the feed.
    lab.cycle(first, tester=lab.tester())
    load(actor=lab.technician, specimen_set=lab.set(study, oven=lab.oven()))
    lab.evaluate(study)
    count("/")  # The first request also renews the sign-in.
    small = counts()
    measured = SpecimenSet.objects.get(pk=ids["measured_set"])
    for n in range(3):
        lab.calibration(oven=first.oven)
        lab.calibration(tester=lab.tester())
        load(actor=lab.technician, specimen_set=lab.set(study, oven=lab.oven()))
        lab.cycle(first)
        add_set(lab, study, cycles=4)
        add_set(lab, lab.study(wire_batch=study.wire_batch), cycles=2)
        lab.comparison(study, lab.set(oven=first.oven, temperature_c=200).study)
        for specimen_set in (measured, lab.set(measured.study)):
            taken = lab.measure(specimen_set, {2 + n: 70, 6 + n: 71})
            correct_measurement(
                actor=lab.technician, measurement=taken, readings={2 + n: 7}, reason="Why"
            )
        lab.evaluate(measured.study)
    large = counts()
    # A page of history takes a query for each kind of record that is on it.
    assert large.pop("/studies/{study}/history/") <= small.pop("/studies/{study}/history/")
    assert large == small

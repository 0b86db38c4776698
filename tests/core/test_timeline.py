from datetime import timedelta

from ageing.proof.services.cycles import correct_cycle
from ageing.studies.services.stays import correct_stay
from ageing.studies.timeline import full_timeline
from core import clock


def test_the_pages_of_a_history_hold_every_change_once_and_in_order(lab, browse, api):
    study = lab.valid_study()
    specimen_set = lab.set(study)
    lab.stay(specimen_set, clock.now() - timedelta(hours=30), hours=20)
    stay = specimen_set.stays.get()
    earlier = stay.loaded_at - timedelta(hours=1)
    correct_stay(actor=lab.engineer, stay=stay, loaded_at=earlier, reason="Went in earlier")
    cycle = study.sets.filter(cycles_recorded__gt=0).first().cycles.first()
    correct_cycle(actor=lab.engineer, cycle=cycle, hours=cycle.hours + 1, reason="Misread")

    viewer, url = browse("viewer"), f"/studies/{study.pk}/history/"
    pages = viewer.get(url).context["page_obj"].paginator.page_range
    paged = [x for n in pages for x in viewer.get(url, {"page": n}).context["page_obj"]]
    assert len(pages) > 1
    assert paged == list(full_timeline(study))
    assert [each.reason for each in paged[:2]] == ["Misread", "Went in earlier"]
    assert paged[0].fields[0].old == cycle.hours
    # The loading and the unloading themselves stand on the set's page.
    assert sum("The times of" in each.subject for each in paged) == 1
    assert viewer.get(url, {"page": 999}).context["page_obj"].number == pages[-1]

import signal

import pytest
from playwright.sync_api import expect

from tests import needs
from tests.system.pages import become_admin, fill, press

pytestmark = pytest.mark.production


@pytest.fixture(autouse=True)
def _postgres():
    needs.postgres_url()


def test_with_redis_down_a_cycle_is_saved_and_its_result_follows(site, window):
    api, page = site.api(), window(site)
    study, specimen_set = api.study_with_set()
    api.fresh_evaluation(study)
    become_admin(page, site)
    site.processes["broker"].kill()

    page.goto(f"/sets/{specimen_set}/record/")
    fill(page, {"Failed positions": "3"})
    press(page, "Save cycle")
    expect(page.get_by_text("Cycle 1 at 220 °C is saved")).to_be_visible()
    expect(page.get_by_text("Result waiting")).to_be_visible()

    status = page.context.new_page()
    status.goto("/status/")
    expect(status.get_by_text("Redis does not answer")).to_be_visible()
    status.close()

    site.start_broker()
    site.start_celery("beat")
    expect(page.get_by_text("1 of 11")).to_be_visible()
    expect(page.get_by_text("Result waiting")).to_be_hidden()


def test_a_broker_that_hangs_holds_up_no_save(site):
    api = site.api()
    study, specimen_set = api.study_with_set()
    api.fresh_evaluation(study)
    site.processes["broker"].signal(signal.SIGSTOP)
    assert [api.cycle(specimen_set, number).status_code for number in (1, 2, 3)] == [201] * 3
    assert api.get(f"studies/{study}/evaluation/")["stale"]
    site.processes["broker"].signal(signal.SIGCONT)
    api.cycle(specimen_set, 4)
    assert api.fresh_evaluation(study)["sets"][0]["cycles_run"] == 4

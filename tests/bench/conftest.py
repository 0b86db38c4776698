from contextlib import ExitStack
from datetime import UTC, datetime, timedelta

import pytest

from core import clock

# 08:00 in the laboratory, which is in Berlin.
MONDAY = datetime(2026, 6, 1, 6, tzinfo=UTC)


def hour(n):
    return MONDAY + timedelta(hours=n)


def enter(bench, specimen_set, number, **values):
    return bench.post(f"sets/{specimen_set.pk}/cycles/", number=number, **{"failed": []} | values)


@pytest.fixture
def now():
    """Sets the clock to so many hours after Monday morning, where it begins."""
    with ExitStack() as stack:
        stack.enter_context(clock.moved_to(MONDAY))
        yield lambda n: stack.enter_context(clock.moved_to(hour(n)))


@pytest.fixture
def bench(call):
    """A technician's API client that takes paths without their prefix."""
    client = call("technician")

    class Bench:
        def post(self, path, status=None, **body):
            answer = client.post(f"/api/v1/{path}", body)
            assert answer.status_code in ([status] if status else [200, 201]), answer.json()
            return answer.json()

        def patch(self, path, status=200, **body):
            answer = client.patch(f"/api/v1/{path}", body)
            assert answer.status_code == status, answer.json()
            return answer.json()

        def get(self, path):
            return client.get(f"/api/v1/{path}").json()

        def job(self, specimen_set):
            (job,) = (each for each in self.get("today/")["sets"] if each["set"] == specimen_set.pk)
            return job | {"due_at": job["due_at"] and datetime.fromisoformat(job["due_at"])}

        def state(self, specimen_set):
            job = self.job(specimen_set)
            return job["stage"], job["hours_so_far"], job["due_at"]

    return Bench()


@pytest.fixture
def pages(browse):
    return browse("technician")


@pytest.fixture
def weekly(lab, now):
    """A set with cycles of a week."""
    return lab.set(cycle_h=168, oven=lab.oven(), holder=lab.holder(code="H1"))


@pytest.fixture
def sharing(lab, now):
    """Two sets on one holder, with cycles of a week."""
    equipment = {"oven": lab.oven(), "holder": lab.holder(code="H1", capacity=24)}
    return lab.set(cycle_h=168, **equipment), lab.set(cycle_h=168, **equipment)

import pytest
from django.db import transaction

from reports.feed.models import Event
from tests.labapp.test_access import changing_nothing
from tests.labapp.valid_writes import valid_writes

# These store nothing, change nothing in this state, or are of the kinds that the feed leaves out.
WITHOUT_EVENT = [
    *("calculations/", "preview/", "verify/"),
    *("restore/", "reopen/", "unfollow/", "working-hours/"),
    *("users/", "tokens/", "validations/", "readings/", "allocation/"),
]


@pytest.mark.tour
@pytest.mark.any_database
def test_each_write_can_succeed_and_each_post_can_be_repeated(lab, ids, call):
    admin, refused, silent = call("admin"), {}, set()
    key = {"headers": {"Idempotency-Key": "once"}}
    for route, write in valid_writes(lab, ids).items():
        with transaction.atomic():
            events = Event.objects.count()
            first = write.send(admin, **key)
            if first.status_code >= 300:
                refused[route] = first.text
            elif write.method == "post":
                with changing_nothing(route):
                    again = write.send(admin, **key)
                kept = first.json() | {"token": ""} if route == "post:tokens/" else first.json()
                assert (again.status_code, again.json()) == (first.status_code, kept), route
            if Event.objects.count() == events:
                silent.add(route)
            transaction.set_rollback(True)
    assert refused == {}
    assert {route for route in silent if not any(x in route for x in WITHOUT_EVENT)} == set()

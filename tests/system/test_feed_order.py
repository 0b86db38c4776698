"""The feed on PostgreSQL, where transactions commit in another order than that of their ids."""

import random
import time
from concurrent.futures import ThreadPoolExecutor
from threading import Event as Flag

import pytest
from django.db import connection, transaction

from reports.feed.models import Event
from tests import needs

pytestmark = [pytest.mark.production, pytest.mark.tour, pytest.mark.django_db(transaction=True)]
PATIENCE_S = 120


@pytest.fixture(autouse=True)
def _on_postgres():
    needs.postgres_url()


def in_thread(pool, work, *arguments):
    def with_own_connection():
        try:
            return work(*arguments)
        finally:
            connection.close()

    return pool.submit(with_own_connection)


def read_on(client, seen):
    after = seen[-1]["id"] if seen else 0
    page = client.get("/api/v1/events/", {"after": after, "page_size": 7}).json()["results"]
    seen += page
    return page


def test_a_slow_writer_is_not_skipped_and_holds_up_nobody(lab, api):
    written, may_commit = Flag(), Flag()

    @transaction.atomic
    def write_slowly():
        lab.oven()
        written.set()
        assert may_commit.wait(PATIENCE_S)

    seen = []
    with ThreadPoolExecutor() as pool:
        slow = in_thread(pool, write_slowly)
        assert written.wait(PATIENCE_S)
        lab.holder()
        read_on(api, seen)
        may_commit.set()
        slow.result()
    read_on(api, seen)
    assert [each["type"] for each in seen] == ["holder.created", "oven.created"]
    assert [each.type for each in Event.objects.order_by("id")] == [
        "oven.created",
        "holder.created",
    ]


def test_readers_beside_many_writers_each_get_every_event_once_in_one_order(lab, call, settings):
    settings.API_REQUESTS_A_MINUTE = 10**6
    done = Flag()

    def write(seed):
        chance, kept = random.Random(seed), []
        for n in range(25):
            with transaction.atomic():
                ovens = [lab.oven(code=f"{seed}/{n}/{i}").pk for i in range(chance.randint(1, 3))]
                time.sleep(chance.random() / 25)
                if chance.random() < 0.2:
                    transaction.set_rollback(True)
                else:
                    kept += ovens
        return kept

    def follow(client):
        seen = []
        while not done.is_set():
            read_on(client, seen)
        while read_on(client, seen):
            pass
        return seen

    with ThreadPoolExecutor(9) as pool:
        readers = [in_thread(pool, follow, call("viewer")) for _ in range(3)]
        writers = [in_thread(pool, write, seed) for seed in range(6)]
        try:
            committed = [each.result() for each in writers]
        finally:
            done.set()
    first, *others = (each.result() for each in readers)
    assert others == [first, first]
    told = [each["record"] for each in first]
    assert sorted(told) == sorted(pk for own in committed for pk in own)
    for own in committed:
        assert [pk for pk in told if pk in own] == own
    in_feed_order = list(Event.objects.order_by("number").values_list("id", flat=True))
    assert in_feed_order != sorted(in_feed_order), "No commit overtook another."

"""Killing each process while eight clients record. LABAPP_KILLS makes the runs longer."""

import os
import random
import shutil
import subprocess
import tempfile
import time
from contextlib import closing, suppress
from functools import partial
from itertools import cycle, islice
from pathlib import Path

import pytest
import redis
from celery import Celery

from tests import needs
from tests.system.postgres import Postgres
from tests.system.processes import eventually
from tests.system.recorders import Recorder, recording

KILLS = int(os.environ.get("LABAPP_KILLS", 5))
CLIENTS = 8


@pytest.fixture
def site(bare_site):
    bare_site.env["LABAPP_SWEEP_SECONDS"] = "1"
    return bare_site


def survive(site, faults, kills):
    """Each fault is a pair: what causes it, and what ends it."""
    api, chance = site.api(), random.Random(1)
    recorders = [Recorder(api) for _ in range(CLIENTS)]

    def acknowledged():
        return sum(each.total for each in recorders)

    for cause, mend in islice(cycle(faults), kills):
        enough = acknowledged() + CLIENTS
        # The clients stop before the mending, so that results must catch up by themselves.
        with recording(recorders):
            eventually(lambda enough=enough: acknowledged() >= enough)
            time.sleep(chance.uniform(0, 0.2))
            cause()
            time.sleep(0.2)
        mend()
        for each in recorders:
            each.check()
    print(f"\n{kills} faults, {acknowledged()} acknowledged cycles, none lost")


@pytest.mark.production
def test_production_loses_nothing(site):
    needs.postgres_url()
    with (
        tempfile.TemporaryDirectory() as folder,
        closing(Postgres(folder, log=site.folder / "postgres.log")) as postgres,
    ):
        site.env["DATABASE_URL"] = postgres.url
        site.start_broker()
        assert site.run("labapp", "prepare").returncode == 0
        start_worker = partial(site.start_celery, "worker", "--concurrency", "2")
        start_worker()
        site.start_celery("beat")
        site.start_gunicorn()

        def flush_and_kill():
            redis.Redis(port=site.redis_port, host="127.0.0.1").flushall()
            time.sleep(0.1)
            site.kill("broker")

        faults = [
            (partial(site.kill, "web"), site.start_gunicorn),
            (partial(site.kill, "worker"), start_worker),
            (partial(site.kill, "broker"), site.start_broker),
            (postgres.kill, postgres.start),
            (flush_and_kill, site.start_broker),
        ]
        survive(site, faults, KILLS)


@pytest.mark.embedded
def test_sqlite_loses_nothing(site, prepared_site):
    site.serve()
    survive(site, [(partial(site.kill, "web"), site.serve)], max(KILLS // 4, 2))


@pytest.mark.production
def test_tasks_may_come_twice_and_in_any_order(site, prepared_database):
    site.env["DATABASE_URL"] = prepared_database
    site.start_broker()
    site.serve()
    recorders = [Recorder(site.api(f"program-{n}")) for n in range(2)]
    with closing(Celery(broker=site.env["REDIS_URL"])) as sender:
        site.start_celery("worker", "--concurrency", "4")
        for each in random.Random(1).choices(recorders, k=40):
            assert each.send_next() == 201
            for study in (*(other.study for other in recorders), 10**6):
                sender.send_task("evaluate_study", (study,))
    for each in recorders:
        each.check()
        past = each.api.get(f"studies/{each.study}/evaluations/")["results"]
        assert len({one["revision"] for one in past}) == len(past)


@pytest.fixture
def small_disk():
    with tempfile.TemporaryDirectory() as folder:
        mount = ["mount", "-t", "tmpfs", "-o", "size=100m", "tmpfs", folder]
        if os.geteuid():
            pytest.skip("a small disk can only be mounted as root")
        if subprocess.run(mount, capture_output=True).returncode:
            needs.missing("this machine does not let root mount a small disk")
        yield Path(folder)
        subprocess.run(["umount", "--lazy", folder], check=True)


def ride_out_a_full_disk(site, disk):
    site.serve()
    recorder, ballast = Recorder(site.api()), disk / "ballast"
    assert recorder.send_next() == 201
    with suppress(OSError):
        ballast.write_bytes(bytes(100 * 2**20))
    eventually(lambda: recorder.send_next() == 503)
    assert site.run("labapp", "backup", disk / "backup.zip").returncode == 2
    assert not (disk / "backup.zip").exists()
    ballast.unlink()
    recorder.check()
    assert recorder.send_next() in {200, 201}
    recorder.check()


@pytest.mark.embedded
def test_a_full_disk_under_sqlite(small_disk, site, migrated_folder):
    shutil.copytree(migrated_folder, small_disk / "data")
    site.env["LABAPP_DATA_DIR"] = str(small_disk / "data")
    ride_out_a_full_disk(site, small_disk)


@pytest.mark.production
def test_a_full_disk_under_postgres(small_disk, site):
    needs.postgres_url()
    with closing(Postgres(small_disk, log=site.folder / "postgres.log")) as postgres:
        site.env["DATABASE_URL"] = postgres.url
        ride_out_a_full_disk(site, small_disk)

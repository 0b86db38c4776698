"""An installation of its own, used from outside as people and programs use it."""

import re
import subprocess
from contextlib import contextmanager, suppress
from datetime import UTC, datetime
from urllib.parse import urlsplit
from uuid import uuid4
from zoneinfo import ZoneInfo

import psycopg
import requests

from tests import needs
from tests.system.processes import (
    PATIENCE_S,
    Process,
    clean_environment,
    eventually,
    free_port,
    is_listening,
)
from tests.wire import BATCH


@contextmanager
def new_database(copy_of=None):
    server, name = needs.postgres_url(), f"labapp_test_{uuid4().hex}"
    with psycopg.connect(server, autocommit=True) as connection:
        template = urlsplit(copy_of).path.lstrip("/") if copy_of else "DEFAULT"
        connection.execute(f"CREATE DATABASE {name} TEMPLATE {template}")
        try:
            yield urlsplit(server)._replace(path=name).geturl()
        finally:
            connection.execute(f"DROP DATABASE {name} WITH (FORCE)")


class Site:
    def __init__(self, folder):
        self.folder = folder
        self.port, self.redis_port = free_port(), free_port()
        self.url = f"http://127.0.0.1:{self.port}"
        self.env = clean_environment(
            LABAPP_DATA_DIR=folder / "data",
            LABAPP_TIME_ZONE="Europe/Berlin",
            LABAPP_IDLE_MINUTES=20_000,
        )
        self.processes = {}

    def stop(self):
        for process in self.processes.values():
            process.kill()

    def close(self):
        self.stop()
        for name, process in self.processes.items():
            print(f"--- {name}\n{process.output}")

    def start(self, name, *command):
        self.processes[name] = Process(command, log=self.folder / f"{name}.log", env=self.env)
        return self.processes[name]

    def kill(self, name):
        self.processes[name].kill()

    def run(self, *command):
        return subprocess.run(
            command, env=self.env, cwd=self.folder, capture_output=True, text=True
        )

    def start_broker(self):
        port = str(self.redis_port)
        self.env["REDIS_URL"] = f"redis://127.0.0.1:{port}/0"
        command = [needs.program("redis-server"), "--bind", "127.0.0.1", "--port", port]
        self.start("broker", *command, "--save", "").wait_until(lambda: is_listening(int(port)))

    def start_celery(self, name, *options):
        return self.start(name, "celery", "--app", "labapp.celery", name, *options)

    def start_gunicorn(self):
        options = ["--workers", "2", "--threads", "4", "--bind", f"127.0.0.1:{self.port}"]
        return self.start("web", "gunicorn", "labapp.wsgi", *options).wait_until(self.is_ready)

    def is_ready(self):
        with suppress(requests.ConnectionError):
            return requests.get(f"{self.url}/healthz", timeout=PATIENCE_S).ok

    def move_clock(self, local_time):
        """For a site that is served by moved_clock.py."""
        moment = datetime.fromisoformat(local_time).replace(
            tzinfo=ZoneInfo(self.env["LABAPP_TIME_ZONE"])
        )
        (self.folder / "data").mkdir(exist_ok=True)
        (self.folder / "clock").write_text(moment.astimezone(UTC).isoformat())
        (self.folder / "clock").replace(self.folder / "data/clock")

    def serve(self, *options, labapp=("labapp",)):
        web = self.start("web", *labapp, "serve", "--port", str(self.port), *options)
        return web.wait_until(lambda: "Ctrl+C" in web.output)

    @property
    def set_up_link(self):
        return re.search(r"http\S+/set-up/\S+", self.processes["web"].output)[0]

    def api(self, name="program", role="engineer"):
        added = self.run("labapp", "adduser", name, "--role", role, "--token")
        assert added.returncode == 0, added.stderr
        return Api(self.url, token=added.stdout.splitlines()[-1])


class Api:
    def __init__(self, site_url, *, token):
        self.url, self.token = f"{site_url}/api/v1", token
        self.options = {"headers": {"Authorization": f"Token {token}"}, "timeout": PATIENCE_S}

    def get(self, route):
        return requests.get(f"{self.url}/{route}", **self.options).json()

    def post(self, route, **body):
        return requests.post(f"{self.url}/{route}", json=body, **self.options)

    def patch(self, route, **body):
        return requests.patch(f"{self.url}/{route}", json=body, **self.options)

    def delete(self, route):
        return requests.delete(f"{self.url}/{route}", **self.options)

    def create(self, route, **body):
        answer = self.post(route, **body)
        assert answer.status_code == 201, answer.text
        return answer.json()["id"]

    def study(self):
        batch = self.create("wire-batches/", code=uuid4().hex, **BATCH)
        return self.create("studies/", title="Study", wire_batch=batch, expected_ti=185)

    def study_with_set(self):
        study = self.study()
        return study, self.create("sets/", study=study, temperature_c=220, specimens=11)

    def cycle(self, set_id, number, failed=(), hours=336):
        return self.post(f"sets/{set_id}/cycles/", number=number, hours=hours, failed=failed)

    def fresh_evaluation(self, study):
        route = f"studies/{study}/evaluation/"
        eventually(lambda: not self.get(route)["stale"])
        return self.get(route)

"""A laboratory on the production stack, and a client that times its answers."""

import json
import subprocess
import time
from collections.abc import Iterator
from contextlib import ExitStack, closing, contextmanager
from http.client import HTTPConnection, RemoteDisconnected
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any, NamedTuple

import psycopg
import redis
from celery import Celery

from endurance import __version__
from tests.system.postgres import Postgres
from tests.system.processes import ROOT, eventually
from tests.system.site import Site

_STALE = """SELECT count(*) FROM studies_study s LEFT JOIN studies_storedevaluation e
    ON e.id = s.evaluation_id WHERE s.evaluated_revision IS DISTINCT FROM s.revision
    OR e.program_version <> %s"""


class TimedResponse(NamedTuple):
    took_s: float
    status: int
    body: bytes


class Client:
    """A keep-alive client from the standard library. A slower one would flatter every ratio."""

    def __init__(self, port: int, headers: dict[str, str]) -> None:
        self.connection = HTTPConnection("127.0.0.1", port, timeout=60)
        self.headers = headers

    def ask(self, path: str, body: Any = None) -> TimedResponse:
        try:
            return self._ask(path, body)
        except (RemoteDisconnected, BrokenPipeError, ConnectionResetError):
            # The server closes an idle connection, and a browser then opens another.
            self.connection.close()
            return self._ask(path, body)

    def _ask(self, path: str, body: Any) -> TimedResponse:
        method = "GET" if body is None else "POST"
        content = None if body is None else json.dumps(body).encode()
        began = time.perf_counter()
        self.connection.request(method, path, content, self.headers)
        response = self.connection.getresponse()
        content = response.read()
        return TimedResponse(time.perf_counter() - began, response.status, content)

    def expect(self, status: int, path: str, body: Any = None) -> TimedResponse:
        answer = self.ask(path, body)
        if answer.status != status:
            raise RuntimeError(f"{path} answered {answer.status}: {answer.body[:300]!r}")
        return answer


class Laboratory:
    def __init__(self, site: Any, studies: int) -> None:
        self.site = site
        self.studies = studies
        self.cookie = _fill(site, f"fill.grow({studies}); print(fill.session_cookie())")
        self.database = psycopg.connect(site.env["DATABASE_URL"], autocommit=True)
        self.database.execute("VACUUM ANALYZE")
        # It has the longest history of forecasts.
        self.oldest_running_study = self.study_titled("Study 19")
        self.api = site.api()
        site.start_broker()
        # The client's own limit would end the wait for a worker that is still starting.
        self.redis = redis.Redis.from_url(site.env["REDIS_URL"], socket_timeout=None)
        self.celery = Celery(broker=site.env["REDIS_URL"])
        self.start_workers(2)
        site.start_celery("beat")
        site.start_gunicorn()

    def crowd(self) -> None:
        _fill(self.site, "fill.crowd()")
        self.wait_for_evaluations()
        self.database.execute("VACUUM ANALYZE")

    def browser(self) -> Client:
        return Client(self.site.port, {"Cookie": self.cookie})

    def api_client(self) -> Client:
        headers = {"Authorization": f"Token {self.api.token}", "Content-Type": "application/json"}
        return Client(self.site.port, headers)

    def value(self, sql: str, *values: Any) -> Any:
        return next(self.database.execute(sql.encode(), values))[0]

    def study_titled(self, title: str) -> int:
        return int(self.value("SELECT id FROM studies_study WHERE title = %s", title))

    def running_sets(self) -> int:
        return int(self.value("SELECT count(*) FROM studies_specimenset WHERE stopped_at IS NULL"))

    def backlog(self) -> int:
        return int(self.value(_STALE, __version__))

    def start_workers(self, count: int) -> None:
        if "worker" in self.site.processes:
            self.site.kill("worker")
        self.site.start_celery("worker", "--concurrency", str(count))
        self.ask_worker("empty")

    def ask_worker(self, task: str, *args: Any) -> float:
        self.celery.send_task(task, args)
        answer: Any = self.redis.blpop(["answers"], timeout=60)
        return float(answer[1])

    def wait_for_evaluations(self) -> None:
        eventually(lambda: not self.backlog(), patience_s=1800)

    def web_memory_mb(self) -> float:
        """Return the resident size of the largest of gunicorn's workers."""
        command = ["ps", "-o", "rss=", "--ppid", str(self.site.processes["web"].popen.pid)]
        return max(map(int, subprocess.check_output(command).split())) * 1024 / 1e6  # noqa: S603


@contextmanager
def laboratories(*sizes: int) -> Iterator[list[Laboratory]]:
    """Start a laboratory of each size on one PostgreSQL server, which syncs every commit."""
    with ExitStack() as stack:
        folder, data = (Path(stack.enter_context(TemporaryDirectory())) for _ in range(2))
        postgres = stack.enter_context(closing(Postgres(data, log=folder / "postgres.log")))
        with psycopg.connect(postgres.url, autocommit=True) as server:
            server.execute("ALTER SYSTEM SET track_commit_timestamp = on")
            server.execute("CREATE DATABASE start")
        postgres.close()
        postgres.start()

        def site(name: str) -> Any:
            (folder / name).mkdir()
            new_site = Site(folder / name)
            stack.callback(new_site.stop)
            new_site.env["DATABASE_URL"] = f"{postgres.url.rpartition('/')[0]}/{name}"
            new_site.env |= {"DJANGO_SETTINGS_MODULE": "benchmarks.speed.settings"}
            new_site.env |= {"PYTHONPATH": str(ROOT), "LABAPP_API_RATE": "1000000"}
            return new_site

        _fill(site("start"), "fill.begin()")
        with psycopg.connect(postgres.url, autocommit=True) as server:
            for size in sizes:
                server.execute(f"CREATE DATABASE of_{size} TEMPLATE start".encode())
        yield [Laboratory(site(f"of_{size}"), size) for size in sizes]


def _fill(site: Any, statement: str) -> str:
    """Run a statement of `fill` in a new process, because Django serves only one database."""
    start = "from labapp.cli.startup import open_laboratory; open_laboratory()"
    process = site.run("python", "-c", f"{start}; from benchmarks.speed import fill; {statement}")
    if process.returncode:
        raise RuntimeError(process.stderr)
    return str(process.stdout.strip())

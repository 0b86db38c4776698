"""A PostgreSQL server of a test's own, which it may kill or starve of space."""

import os
import shutil
import signal
import subprocess
from contextlib import suppress
from pathlib import Path

import psycopg

from tests import needs
from tests.system.processes import Process, free_port

# PostgreSQL refuses to run as root.
USER = "postgres" if os.geteuid() == 0 else None


class Postgres:
    def __init__(self, folder, *, log):
        """That user must be able to reach `folder`."""
        debian = map(str, sorted(Path("/usr/lib/postgresql").glob("*/bin/initdb"), reverse=True))
        self.bin = Path(needs.program(*debian, "initdb")).parent
        self.folder, self.log, self.port = Path(folder), log, free_port()
        self.url = f"postgres://labapp@127.0.0.1:{self.port}/postgres"
        if USER:
            shutil.chown(folder, USER)
        options = ["-U", "labapp", "-A", "trust", "-E", "UTF8", "--locale", "C.UTF-8", "--no-sync"]
        command = [self.bin / "initdb", "-D", "data", *options]
        subprocess.run(command, cwd=folder, user=USER, check=True, capture_output=True)
        self.start()

    def start(self):
        command = [self.bin / "postgres", "-D", "data", "-p", str(self.port), "-k", self.folder]
        self.process = Process(
            [*command, "-h", "127.0.0.1"], log=self.log, cwd=self.folder, user=USER
        )
        self.process.wait_until(self.answers)

    def answers(self):
        with suppress(psycopg.OperationalError), psycopg.connect(self.url):
            return True

    def kill(self):
        """Its children too, which each have a process group of their own."""
        if self.process.popen.poll() is not None:
            return
        self.process.signal(signal.SIGSTOP)
        pid = self.process.popen.pid
        for child in subprocess.run(["pgrep", "-P", str(pid)], capture_output=True).stdout.split():
            with suppress(ProcessLookupError):
                os.kill(int(child), signal.SIGKILL)
        self.process.kill()

    def close(self):
        """Gently, so that it gives back its shared memory."""
        self.process.signal(signal.SIGQUIT)
        self.process.popen.wait()

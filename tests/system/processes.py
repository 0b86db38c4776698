"""Starting and stopping the real programs."""

import os
import signal
import socket
import subprocess
import sys
import time
from contextlib import suppress
from pathlib import Path

ROOT = Path(__file__).parents[2]
# The limit of every wait. It only ends a hang, so it is far beyond what a busy machine needs.
PATIENCE_S = 300


def free_port():
    with socket.create_server(("127.0.0.1", 0)) as listener:
        return listener.getsockname()[1]


def is_listening(port):
    with socket.socket() as probe:
        return probe.connect_ex(("127.0.0.1", port)) == 0


def clean_environment(**values):
    """This process's environment, without what would lead to another laboratory."""
    ours = ("LABAPP_", "DJANGO_", "DATABASE_URL", "REDIS_URL")
    kept = {name: value for name, value in os.environ.items() if not name.startswith(ours)}
    path = os.pathsep.join([str(Path(sys.executable).parent), kept["PATH"]])
    return kept | {"PATH": path} | {name: str(value) for name, value in values.items()}


def eventually(condition, *, patience_s=PATIENCE_S):
    """The condition's first true value."""
    deadline = time.monotonic() + patience_s
    while not (value := condition()):
        assert time.monotonic() < deadline, "Gave up waiting"
        time.sleep(0.1)
    return value


class Process:
    """A program in the background, in a group of its own so that its children end with it."""

    def __init__(self, command, *, log, env=None, cwd=None, user=None):
        self.log = log
        with log.open("wb") as output:
            self.popen = subprocess.Popen(
                command,
                env=env,
                cwd=cwd or log.parent,
                user=user,
                stdout=output,
                stderr=subprocess.STDOUT,
                start_new_session=True,
            )

    @property
    def output(self):
        return self.log.read_text()

    def wait_until(self, condition):
        eventually(lambda: self.popen.poll() is not None or condition())
        assert self.popen.poll() is None, self.output
        return self

    def signal(self, number):
        if self.popen.returncode is None:
            with suppress(ProcessLookupError):
                os.killpg(self.popen.pid, number)

    def kill(self):
        self.signal(signal.SIGKILL)
        self.popen.wait()

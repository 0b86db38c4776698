import os
import socket
import threading
import time

import waitress
from django.conf import settings
from django.core.wsgi import get_wsgi_application
from django.db import connection

from labapp.celery import app
from labapp.cli import CommandError
from labapp.cli.startup import open_laboratory, print_set_up_link


def run(*, host: str, port: int, demo: bool) -> None:
    if demo:
        os.environ["LABAPP_DEMO"] = "1"
    listener = _listen(host, port)
    address = f"http://{host}:{listener.getsockname()[1]}"
    open_laboratory()
    if settings.DEMO:
        _open_demo()
        print(f"\nEndurance Lab is at {address}/")
    else:
        print(f"Endurance Lab is at {settings.SITE_URL or address}/")
        print(f"Its data folder is {settings.DATA_DIR}")
        print_set_up_link(address)
    print("Press Ctrl+C to stop.")
    if not settings.REDIS_URL:
        app.loader.import_default_modules()
        for task, entry in settings.CELERY_BEAT_SCHEDULE.items():
            every_s = entry["schedule"]
            threading.Thread(target=_run_periodically, args=(task, every_s), daemon=True).start()
    # Waitress drops a proxy's headers, so it is told what the proxy speaks.
    scheme = "https" if settings.BEHIND_TLS else "http"
    waitress.serve(
        get_wsgi_application(),
        sockets=[listener],
        threads=8,
        url_scheme=scheme,
        max_request_body_size=4 * settings.MAX_UPLOAD_BYTES,
    )


def _listen(host: str, port: int) -> socket.socket:
    try:
        return socket.create_server((host, port))
    except (OSError, OverflowError) as error:
        raise CommandError(
            f"Cannot listen on {host}:{port} ({error}). Choose another with --port."
        ) from None


def _open_demo() -> None:
    from labapp.demo.laboratory import open_demo

    print("This is the demo. Its data is simulated, and kept apart from real data.")
    passwords = open_demo()
    print("Sign in with one of these; the passwords are new at every start:")
    for name, password in passwords.items():
        print(f"  {name:12}{password}")


def _run_periodically(task: str, every_s: float) -> None:
    """Run a task at an interval, in place of Celery beat."""
    while True:
        app.tasks[task].apply()
        connection.close()
        time.sleep(every_s)

"""The queueing of background tasks, in such a way that no save depends on the broker."""

import logging
from concurrent.futures import ThreadPoolExecutor
from functools import cache
from typing import Any

from django.conf import settings
from django.db import connection
from kombu.exceptions import OperationalError

logger = logging.getLogger(__name__)

# Tasks are published off the request's thread, as a hanging broker takes seconds to time out.
_publisher = ThreadPoolExecutor(max_workers=1, thread_name_prefix="publisher")
_local_worker = ThreadPoolExecutor(max_workers=1, thread_name_prefix="worker")
_FAIL_FAST_OPTIONS = {"max_retries": 0, "socket_connect_timeout": 1, "socket_timeout": 2}


def enqueue(task: Any, record_id: int, *, slow: bool = False) -> None:
    """Queue a task. This never raises: if the message is lost, the next sweep finds the record.

    Without a broker the task runs at once, or if it is `slow`, on a thread.
    """
    if settings.REDIS_URL:
        _publisher.submit(_publish, task, record_id)
    elif slow:
        _local_worker.submit(_run, task, record_id)
    else:
        task.apply((record_id,))


def _run(task: Any, record_id: int) -> None:
    task.apply((record_id,))
    connection.close()


@cache
def _broker(app: Any) -> Any:
    return app.connection_for_write(transport_options=_FAIL_FAST_OPTIONS)


def _publish(task: Any, record_id: int) -> None:
    try:
        broker = _broker(task.app)
        task.app.send_task(
            task.name, (record_id,), connection=broker, retry=False, ignore_result=True
        )
    except OperationalError as error:
        _broker.cache_clear()
        logger.warning(
            "%s %s waits for the sweep; the broker is down: %s", task.name, record_id, error
        )
    except Exception:
        logger.exception("%s %s waits for the sweep; it could not be queued", task.name, record_id)

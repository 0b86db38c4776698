"""Asking for an evaluation without making a save depend on the broker."""

import logging
from concurrent.futures import ThreadPoolExecutor

from django.conf import settings
from kombu.exceptions import OperationalError

from ageing.studies.tasks import evaluate_study

logger = logging.getLogger(__name__)

# Off the request's thread, because a broker that hangs takes seconds to time out.
_publisher = ThreadPoolExecutor(max_workers=1, thread_name_prefix="publisher")
_GIVE_UP_SOON = {"max_retries": 0, "socket_connect_timeout": 1, "socket_timeout": 2}


def request_evaluation(study_id: int) -> None:
    """Never raises: if the request is lost, the next sweep finds the study."""
    if settings.REDIS_URL:
        _publisher.submit(_publish, study_id)
    else:
        evaluate_study.apply((study_id,))


def _publish(study_id: int) -> None:
    try:
        with evaluate_study.app.connection_for_write(transport_options=_GIVE_UP_SOON) as broker:
            evaluate_study.app.send_task(
                evaluate_study.name, (study_id,), connection=broker, retry=False, ignore_result=True
            )
    except OperationalError as error:
        logger.warning("Study %s waits for the sweep; the broker is down: %s", study_id, error)
    except Exception:
        logger.exception("Study %s waits for the sweep; it could not be queued", study_id)

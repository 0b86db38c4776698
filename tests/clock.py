"""The clock of the tests that run in this process. It does not follow the machine's."""

import time
from contextlib import contextmanager
from datetime import UTC, datetime, timedelta
from itertools import count

import pytest
from django.contrib.auth.tokens import PasswordResetTokenGenerator

# A Wednesday morning, far from the end of a minute, a day, a week and a year.
START = datetime(2027, 1, 13, 9, tzinfo=UTC)
# django-axes imports the function by name, so it needs patches of its own.
_READERS = ("axes.attempts.now", "axes.handlers.proxy.now", "django.utils.timezone.now")

_readings = count(1)


def _now():
    """Each reading is a microsecond after the last, so that records keep their order."""
    return START + timedelta(microseconds=next(_readings))


@contextmanager
def frozen():
    """Keeps sign-ins, throttles, leases and the cache from ageing, however slow the machine is."""
    with pytest.MonkeyPatch.context() as patch:
        for name in _READERS:
            patch.setattr(name, _now)
        patch.setattr(time, "time", lambda: _now().timestamp())
        patch.setattr(PasswordResetTokenGenerator, "_now", lambda _: _now().replace(tzinfo=None))
        yield

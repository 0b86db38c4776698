import pytest
from django.core.cache import cache
from django.test import Client
from hypothesis import HealthCheck, settings
from rest_framework.test import APIClient

from accounts.services import create_user
from accounts.tokens import issue_token
from core.roles import Role
from tests import clock
from tests.lab import PASSWORD, Lab

pytest.register_assert_rewrite("tests.references", "tests.refusals")

settings.register_profile(
    "seeded",
    derandomize=True,
    database=None,
    deadline=None,
    max_examples=60,
    suppress_health_check=[HealthCheck.too_slow],
)
settings.load_profile("seeded")


@pytest.fixture(autouse=True)
def _frozen_clock():
    """A test that needs another time asks for it with `core.clock.moved_to`."""
    # Nothing in the cache expires now, and it holds the throttle's counts.
    cache.clear()
    with clock.frozen():
        yield


@pytest.fixture
def people(db):
    return {
        role.value: create_user(actor=None, username=role.value, role=role.value, password=PASSWORD)
        for role in Role
    }


@pytest.fixture
def lab(people):
    return Lab(engineer=people["engineer"], technician=people["technician"], admin=people["admin"])


@pytest.fixture
def browse(people):
    """Makes a client that is signed in with a role."""

    def client_for(role):
        client = Client()
        client.force_login(people[role])
        return client

    return client_for


@pytest.fixture
def call(people):
    """Makes an API client that holds a role's token."""

    def client_for(role):
        _, secret = issue_token(actor=None, user=people[role], name="Test")
        return APIClient(headers={"Authorization": f"Token {secret}"})

    return client_for


@pytest.fixture
def api(call):
    return call("engineer")

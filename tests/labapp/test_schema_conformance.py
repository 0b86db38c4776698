"""Schemathesis against the OpenAPI schema. LABAPP_EXAMPLES makes the run longer."""

import os
import re
from collections import Counter, defaultdict

import hypothesis
import pytest
import schemathesis
from django.core.signals import request_finished, request_started
from django.core.wsgi import get_wsgi_application
from django.db import close_old_connections, transaction
from drf_spectacular.generators import SchemaGenerator
from hypothesis import strategies as st
from schemathesis.checks import not_a_server_error
from schemathesis.specs.openapi import checks

from accounts.tokens import issue_token
from tests.labapp import routes
from tests.labapp.records import ids_in
from tests.labapp.valid_writes import shape, valid_writes

EXAMPLES = int(os.environ.get("LABAPP_EXAMPLES", 2))
PARTS = 2
CHECKS = [
    not_a_server_error,
    checks.status_code_conformance,
    checks.content_type_conformance,
    checks.response_schema_conformance,
]
# These have no input. The first takes seconds, and the second answers 503 without a worker.
LEFT_OUT = {"POST /api/v1/validations/", "GET /api/v1/status/health/"}


@pytest.fixture
def _one_connection():
    """Django would close the test's connection after each request."""
    for signal in (request_started, request_finished):
        signal.disconnect(close_old_connections)
    yield
    for signal in (request_started, request_finished):
        signal.connect(close_old_connections)


def real_parameters(operation, ids):
    """Ids that exist, without which most requests would end at 404."""
    listed = [*routes.listed(routes.API_READS), *routes.listed(routes.API_WRITES)]
    pattern = re.sub(r"\{(\w+)\}", r"(?P<\1>\\d+|csv)", operation.path.removeprefix("/api/v1/"))
    paths = (route.split(":")[-1].split("?")[0].format(**ids) for _, route in listed)
    return [found.groupdict() for path in paths if (found := re.fullmatch(pattern, path))]


@pytest.mark.tour
@pytest.mark.usefixtures("_one_connection")
@pytest.mark.parametrize("part", range(PARTS))
def test_no_answer_is_a_crash_or_departs_from_the_schema(lab, people, settings, part):
    settings.API_REQUESTS_A_MINUTE = 10**6
    ids = ids_in(lab, lab.valid_study(), people["viewer"])
    secret = issue_token(actor=None, user=people["admin"], name="Test")[1]
    schema = schemathesis.openapi.from_dict(SchemaGenerator().get_schema(public=True))
    schema.app, departures, statuses = get_wsgi_application(), {}, defaultdict(Counter)
    writes = valid_writes(lab, ids)
    operations = [each.ok() for each in schema.get_all_operations()]
    assert len(operations) > 150
    for operation in operations[part::PARTS]:
        if operation.label not in LEFT_OUT:
            route = f"{operation.method}:{operation.path.removeprefix('/api/v1/')}"
            cases = cases_of(operation, real_parameters(operation, ids), writes.get(shape(route)))
            departures |= dict(probe(operation, cases, secret, statuses[operation.label]))
    total = sum(statuses.values(), Counter())
    of_writes = [each for label, each in statuses.items() if not label.startswith("GET")]
    stored = [sum(n for status, n in each.items() if status < 300) for each in of_writes]
    print(
        sorted(total.items()),
        f"{sum(stored)} of {sum(x.total() for x in of_writes)} writes succeeded,",
    )
    print(f"on {sum(map(bool, stored))} of {len(stored)} operations, of {len(statuses)} in all")
    assert min(total[200], total[400]) > 20
    assert sum(map(bool, stored)) > 0.8 * len(stored)
    assert not departures, "\n".join(f"{key}: {text}" for key, text in departures.items())


@st.composite
def cases_of(draw, operation, parameters, write):
    """Generated requests. Half the writes are a valid one, with up to two values generated."""
    case = draw(
        st.one_of(operation.as_strategy(generation_mode=x) for x in schemathesis.GenerationMode)
    )
    if write and not draw(st.booleans()):
        generated = case.body if isinstance(case.body, dict) else {}
        names = draw(st.sets(st.sampled_from(sorted(generated)), max_size=2)) if generated else ()
        body = write.body | {name: generated[name] for name in names}
        if write.has_file:
            body["file"] = write.body["file"][1]
        found = re.fullmatch(re.sub(r"\{(\w+)\}", r"(?P<\1>\\w+)", operation.path), write.url)
        content = {"body": body, "media_type": case.media_type} if case.media_type else {}
        return operation.Case(path_parameters=found.groupdict(), **content)
    case.path_parameters = case.path_parameters | draw(st.sampled_from([*parameters * 4, {}]))
    return case


def probe(operation, cases, secret, statuses):
    found = []

    @hypothesis.settings(max_examples=EXAMPLES, suppress_health_check=list(hypothesis.HealthCheck))
    @hypothesis.given(cases)
    def send(case):
        case.headers = {"Authorization": f"Token {secret}"}
        try:
            with transaction.atomic():
                answer = case.call(headers=case.headers)
                transaction.set_rollback(True)
            statuses[answer.status_code] += 1
            case.validate_response(answer, checks=CHECKS)
        except (Exception, BaseExceptionGroup) as error:
            problems = " ".join(map(str, getattr(error, "exceptions", [error])))
            found.append((operation.label, f"{case.query} {str(case.body)[:300]} {problems[:400]}"))

    send()
    return found

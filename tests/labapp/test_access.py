from contextlib import contextmanager

import pytest
from django.apps import apps
from django.core.management import call_command
from django.db import connection, transaction
from django.db.models import Value
from django.db.models.functions import Concat
from rest_framework.test import APIClient

from accounts.tokens import issue_token
from ageing.studies.models import Study
from core.roles import Role
from reports.issuing.models import IssuedReport
from tests.labapp import routes

API = "/api/v1/"
USERS_TEXT = {
    *("code", "title", "name", "description", "notes", "note", "enamel", "customer", "cause"),
    *("property_name", "unit", "address", "wire", "resin", "what_changed", "history_change_reason"),
}
PAGES, REDIRECTS = routes.listed(routes.PAGES), routes.listed(routes.REDIRECTS)
READS = [(role, "get", route) for role, route in routes.listed(routes.API_READS)]
WRITES = [(role, *route.split(":")) for role, route in routes.listed(routes.API_WRITES)]


pytestmark = pytest.mark.any_database

each_role = pytest.mark.parametrize("role", Role.values)


def may(role, least_role):
    return Role.values.index(role) >= Role.values.index(least_role)


@contextmanager
def rolled_back():
    with transaction.atomic():
        yield
        transaction.set_rollback(True)


@contextmanager
def changing_nothing(label):
    """Fails on a statement that writes, unless it only renews a sign-in."""
    writes = []

    def watch(execute, sql, *arguments):
        if sql.startswith(("INSERT", "UPDATE", "DELETE")) and '"django_session"' not in sql:
            writes.append(sql)
        return execute(sql, *arguments)

    with connection.execute_wrapper(watch):
        yield
    assert writes == [], label


def refusal(client, method, url):
    with changing_nothing((method, url)):
        return getattr(client, method)(url)


def test_every_route_is_listed():
    listed = [
        *routes.OPEN,
        *routes.BUTTONS.split(),
        *(route for _, route in PAGES + REDIRECTS),
        *(route for _, route in routes.listed(routes.API_READS, API)),
        *(API + route for _, _, route in WRITES),
    ]
    assert set(map(routes.shape, routes.defined())) == set(map(routes.shape, listed))


def test_every_write_in_the_schema_is_listed(api):
    documented = {
        (method, routes.shape(path))
        for path, methods in api.get(f"{API}schema/").json()["paths"].items()
        for method in methods.keys() - {"get"}
    }
    assert documented == {(method, routes.shape(API + route)) for _, method, route in WRITES}


def test_the_schema_is_valid_openapi(tmp_path):
    call_command("spectacular", "--validate", "--fail-on-warn", file=tmp_path / "schema.yml")
    assert "openapi: 3" in (tmp_path / "schema.yml").read_text()


def test_no_schema_is_described_by_a_base_class(api):
    schemas = api.get(f"{API}schema/").json()["components"]["schemas"]
    assert "description" not in schemas["Holder"]
    assert not [
        name for name, each in schemas.items() if "serializer" in each.get("description", "")
    ]


def test_pages_send_a_stranger_to_sign_in(ids, client):
    buttons = [(None, route) for route in routes.BUTTONS.split() if route != "/sign-out/"]
    for _, route in PAGES + REDIRECTS + buttons:
        url = route.format(**ids)
        for method in ("get", "post"):
            answer = refusal(client, method, url)
            assert (answer.status_code, answer.url[:9]) == (302, "/sign-in/"), (method, url)


@each_role
def test_pages_need_their_role(role, ids, browse):
    client = browse(role)
    for table, status in ((PAGES, 200), (REDIRECTS, 302)):
        for least_role, route in table:
            url = route.format(**ids)
            if may(role, least_role):
                assert client.get(url).status_code == status, url
            else:
                assert refusal(client, "get", url).status_code == 403, url
                assert refusal(client, "post", url).status_code == 403, url


def test_api_routes_refuse_a_stranger(ids, client):
    for _, method, route in READS + WRITES:
        url = API + route.format(**ids)
        assert refusal(client, method, url).status_code == 401, (method, url)


@each_role
def test_api_routes_need_their_role(role, ids, call):
    client, exceptions = call(role), routes.statuses(routes.EMPTY_WRITE_EXCEPTIONS)
    for least_role, method, route in READS + WRITES:
        url = API + route.format(**ids)
        if not may(role, least_role):
            status = 403
        elif "{token}" in route and role not in {"viewer", "admin"}:
            status = 404  # It is the viewer's token.
        elif route == "status/health/":
            status = 503  # No worker runs.
        elif method == "get":
            status = 200
        else:
            status = exceptions.get(f"{method}:{route}", routes.EMPTY_WRITE_STATUS[method])
        with changing_nothing((method, url)) if status >= 400 else rolled_back():
            assert getattr(client, method)(url).status_code == status, (method, url)


def test_an_unknown_record_is_not_found(ids, browse):
    admin = browse("admin")
    for _, route in PAGES + routes.listed(routes.API_READS, API):
        for unknown in (10**6, 10**30) if "/{" in route else ():
            url = route.format(**dict.fromkeys(ids, unknown))
            assert admin.get(url).status_code == 404, url


@pytest.mark.parametrize("kind", routes.OTHER_KIND_STATUS)
def test_no_route_breaks_on_a_study_of_another_kind(kind, ids, browse):
    admin, study = browse("admin"), Study.objects.get(pk=ids[kind])
    other = dict.fromkeys(["study", "measured", "overlaid", "voltage"], study.pk)
    other |= dict.fromkeys(["set", "measured_set", "level", "timed_set"], study.sets.first().pk)
    usual = {route: 200 for _, route in PAGES + routes.listed(routes.API_READS, API)}
    usual |= {route: 302 for _, route in REDIRECTS}
    statuses = usual | routes.statuses(*routes.OTHER_KIND_STATUS[kind])
    expected = {route.format(**ids | other): status for route, status in statuses.items()}
    for route in usual:
        expected.pop(route.format(**ids), None)
    assert {url: admin.get(url).status_code for url in expected} == expected


def test_markup_in_any_name_or_note_stays_text(ids, browse):
    typed = '<x-y a="">'
    for model in apps.get_models():
        if model._meta.app_label in {"auth", "contenttypes", "sessions"} or model is IssuedReport:
            continue
        for field in model._meta.fields:
            if field.name in USERS_TEXT and field.get_internal_type() in {"CharField", "TextField"}:
                model._base_manager.exclude(**{field.name: ""}).update(
                    **{field.name: Concat(Value(typed), field.name)}
                )
    admin, seen = browse("admin"), 0
    for _, route in PAGES:
        page = admin.get(route.format(**ids))
        if page["Content-Type"].startswith("text/html"):
            assert "<x-y" not in page.text, route
            assert "default-src 'self'" in page["Content-Security-Policy"], route
            seen += "&lt;x-y" in page.text
    assert seen > 80


def test_a_read_only_token_writes_nowhere(ids, people):
    _, secret = issue_token(actor=None, user=people["admin"], name="Reader", scope="read")
    reader = APIClient(headers={"Authorization": f"Token {secret}"})
    assert reader.get(f"{API}studies/").status_code == 200
    questions = {route for *_, route in WRITES if route.startswith("calculations/")}
    questions |= {"imports/preview/", "reports/verify/"}
    for _, method, route in WRITES:
        answer = refusal(reader, method, API + route.format(**ids))
        assert answer.status_code == (400 if route in questions else 403), (method, route)


@each_role
def test_only_engineers_submit_and_approve(role, ids, browse):
    client = browse(role)
    for route in (
        "/studies/{study}/issue/",
        "/comparisons/{comparison}/issue/",
        "/changes/{change}/issue/",
        "/submissions/{submission}/",
    ):
        # An engineer gets the empty form back.
        status = 200 if may(role, "engineer") else 403
        assert refusal(client, "post", route.format(**ids)).status_code == status, route

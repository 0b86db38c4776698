import pytest
from django.apps import apps
from django.core.management import call_command
from django.db import transaction
from django.db.models import ProtectedError, Value
from django.db.models.functions import Concat
from rest_framework.test import APIClient

from accounts.tokens import issue_token
from ageing.studies.models import Study
from core.roles import Role
from reports.issuing.models import IssuedReport
from tests.labapp import routes
from tests.labapp.records import ids_in

API = "/api/v1/"
USERS_TEXT = {
    *("code", "title", "name", "description", "notes", "note", "enamel", "customer", "cause"),
    *("property_name", "unit", "address", "wire", "resin", "what_changed", "history_change_reason"),
}
WRITES = [(role, *route.split(":")) for role, route in routes.listed(routes.API_WRITES)]


@pytest.fixture
def ids(lab, people):
    return ids_in(lab, lab.valid_study(), people["viewer"])


def below(role):
    return Role.values[: Role.values.index(role)]


def test_every_route_is_listed():
    listed = [
        *routes.OPEN,
        *routes.BUTTONS.split(),
        *(route for _, route in routes.listed(routes.PAGES) + routes.listed(routes.REDIRECTS)),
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


@pytest.mark.tour
def test_pages_need_their_role(ids, client, browse):
    clients = {role: browse(role) for role in Role.values}
    redirects = routes.listed(routes.REDIRECTS)
    for role, route in routes.listed(routes.PAGES) + redirects:
        url = route.format(**ids)
        assert client.get(url).url.startswith("/sign-in/"), url
        for enough in Role.values[len(below(role)) :]:
            status = 302 if (role, route) in redirects else 200
            assert clients[enough].get(url).status_code == status, (enough, url)
        for lesser in below(role):
            assert clients[lesser].get(url).status_code == 403, url
            assert clients[lesser].post(url).status_code == 403, url


def test_api_routes_need_their_role(ids, client, call):
    clients = {role: call(role) for role in Role.values}
    reads = [(role, "get", route) for role, route in routes.listed(routes.API_READS)]
    for role, method, route in [*reads, *WRITES]:
        url = API + route.format(**ids)
        assert getattr(client, method)(url).status_code == 401, url
        for lesser in below(role):
            assert getattr(clients[lesser], method)(url).status_code == 403, url
        allowed = {200} if method == "get" else {200, 201, 204, 400, 415}
        assert getattr(clients[role], method)(url).status_code in allowed, url


def test_an_unknown_record_is_not_found(ids, browse):
    admin = browse("admin")
    for _, route in [*routes.listed(routes.PAGES), *routes.listed(routes.API_READS, API)]:
        for unknown in (10**6, 10**30) if "/{" in route else ():
            url = route.format(**dict.fromkeys(ids, unknown))
            assert admin.get(url).status_code == 404, url


@pytest.mark.django_db
def test_health_and_sign_in_are_open(client):
    assert client.get("/healthz").json() == {"status": "ok"}
    assert "no admin yet" in client.get("/sign-in/").text


def test_no_route_breaks_on_a_study_of_another_kind(ids, browse):
    admin = browse("admin")
    listed = [
        *routes.listed(routes.PAGES),
        *routes.listed(routes.REDIRECTS),
        *routes.listed(routes.API_READS, API),
    ]
    pair_set = Study.objects.get(pk=ids["single_point"]).sets.first().pk
    for study, specimen_set in ((ids["voltage"], ids["level"]), (ids["single_point"], pair_set)):
        other = dict.fromkeys(["study", "measured", "overlaid", "voltage"], study)
        other |= dict.fromkeys(["set", "measured_set", "level", "timed_set"], specimen_set)
        for url in {route.format(**ids | other) for _, route in listed} - {
            route.format(**ids) for _, route in listed
        }:
            assert admin.get(url).status_code in {200, 302, 400, 404}, url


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
    for _, route in routes.listed(routes.PAGES):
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
    allowed = {
        route
        for _, method, route in WRITES
        if getattr(reader, method)(API + route.format(**ids)).status_code != 403
    }
    questions = {route for *_, route in WRITES if route.startswith("calculations/")}
    assert allowed == questions | {"imports/preview/", "reports/verify/"}


def test_only_engineers_submit_and_approve(ids, browse):
    for route in ("/studies/{study}/issue/", "/submissions/{submission}/"):
        assert browse("technician").post(route.format(**ids)).status_code == 403


def test_observations_and_people_cannot_be_deleted(ids):
    kept = (
        "Cycle ProofResult Measurement Reading Lifetime VoltageEvent Attachment IssuedReport User"
    )
    for model in (each for each in apps.get_models() if each.__name__ in kept.split()):
        with pytest.raises(ProtectedError), transaction.atomic():
            model.objects.all().delete()
    assert not apps.is_installed("django.contrib.admin")

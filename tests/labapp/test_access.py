import pytest
from django.core.management import call_command

from accounts.models import Role
from ageing.studies.models import Study
from tests.labapp import routes

API = "/api/v1/"
WRITES = [(role, *route.split(":")) for role, route in routes.listed(routes.API_WRITES)]


@pytest.fixture
def ids(lab, people):
    return routes.ids_in(lab, lab.valid_study(), people["viewer"])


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


def test_pages_need_their_role(ids, client, browse):
    clients = {role: browse(role) for role in Role.values}
    redirects = routes.listed(routes.REDIRECTS)
    for role, route in routes.listed(routes.PAGES) + redirects:
        url = route.format(**ids)
        assert client.get(url).url.startswith("/sign-in/"), url
        assert clients[role].get(url).status_code == (302 if (role, route) in redirects else 200), (
            url
        )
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
        allowed = {200} if method == "get" else {200, 204, 400}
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
    for study, aged in ((ids["voltage"], ids["level"]), (ids["single_point"], pair_set)):
        other = dict.fromkeys(["study", "measured", "overlaid", "voltage"], study)
        other |= dict.fromkeys(["set", "measured_set", "level", "timed_set"], aged)
        for url in {route.format(**ids | other) for _, route in listed} - {
            route.format(**ids) for _, route in listed
        }:
            assert admin.get(url).status_code in {200, 302, 400, 404}, url

import pytest
from drf_spectacular.generators import SchemaGenerator

from ageing.studies.services.sets import stop_set
from reports.issuing.services import withdraw, withdraw_report
from tests.labapp import routes

STRICT = {"Prefer": "respond-async, handling=strict"}


def listed(api, query):
    answer = api.get(f"/api/v1/{query}")
    return [each["id"] for each in answer.json()["results"]], answer.get("Ignored-Parameters")


def test_the_usual_spellings_of_true_and_false_are_read(api, lab):
    running, stopped = lab.set(), stop_set(actor=lab.engineer, specimen_set=lab.set())
    in_use, retired = lab.holder(), lab.holder(retired=True)
    for word in ["1", "true", "True", "TRUE", "yes", "on", "t", "Y"]:
        assert listed(api, f"sets/?running={word}") == ([running.pk], None)
        assert listed(api, f"holders/?retired={word}") == ([retired.pk], None)
    for word in ["0", "false", "False", "no", "off", "f", "N"]:
        assert listed(api, f"sets/?running={word}") == ([stopped.pk], None)
        assert listed(api, f"holders/?retired={word}") == ([in_use.pk], None)


@pytest.mark.parametrize(
    ("query", "name", "why"),
    [
        ("sets/?runing=1", "runing", "This route takes: holder, oven, page, page_size, running,"),
        ("sets/?running=maybe", "running", "Give true or false."),
        ("sets/?running=", "running", "It has no value."),
        ("sets/?running=0&running=1", "running", "several values"),
        ("sets/?page_size=many", "page_size", "a whole number"),
        ("studies/?stage=finshed", "stage", "valid choice"),
        ("studies/?ended_from=yesterday", "ended_from", "valid date"),
    ],
)
def test_what_is_ignored_is_named_or_else_refused(api, lab, query, name, why):
    lab.set()
    ids, ignored = listed(api, query)
    assert (len(ids), ignored) == (1, name)
    refused = api.get(f"/api/v1/{query}", headers=STRICT)
    assert (refused.status_code, refused["Preference-Applied"]) == (400, "handling=strict")
    assert why in refused.json()[name][0]


def test_a_value_that_was_refused_is_still_refused(api):
    assert api.get("/api/v1/sets/?study=999").status_code == 400


def test_a_name_cannot_break_the_header(api):
    assert listed(api, "sets/?a%0D%0Ab=1&%C3%BC,=2")[1] == "a%0D%0Ab, %C3%BC%2C"


def test_a_strict_write_with_a_stray_parameter_stores_nothing(api):
    assert api.post("/api/v1/ovens/?dry_run=1", {"code": "A"}, headers=STRICT).status_code == 400
    assert api.post("/api/v1/ovens/?dry_run=1", {"code": "A"})["Ignored-Parameters"] == "dry_run"


def test_reports_and_submissions_are_found_by_their_state(api, lab):
    study = lab.valid_study()
    first, second = lab.issued(study), lab.issued(study, what_changed="The address")
    gone = withdraw_report(actor=lab.engineer, report=lab.issued(study, customer="B"), reason="No")
    for query, report in (
        ("state=superseded", first),
        ("superseded=1", first),
        ("state=current", second),
        ("superseded=0&withdrawn=0", second),
        ("state=withdrawn", gone),
    ):
        assert listed(api, f"reports/?{query}") == ([report.pk], None)
    void = lab.submitted(study, customer="C")
    back = withdraw(actor=lab.engineer, submission=lab.submitted(study, customer="D"), reason="No")
    waiting = lab.submitted(lab.valid_study())
    lab.cycle(study.sets.first())
    for state, submission in (("void", void), ("withdrawn", back), ("waiting", waiting)):
        assert listed(api, f"submissions/?state={state}") == ([submission.pk], None)


@pytest.mark.any_database
def test_each_route_knows_exactly_the_parameters_that_its_schema_gives(ids, call):
    paths = SchemaGenerator().get_schema(public=True)["paths"]
    reads = {routes.shape(path): each["get"] for path, each in paths.items() if "get" in each}
    admin = call("admin")
    for _, route in routes.listed(routes.API_READS, "/api/v1/"):
        if route != "/api/v1/schema/":
            described = reads[routes.shape(route)].get("parameters", [])
            names = sorted(each["name"] for each in described if each["in"] == "query")
            url = route.partition("?")[0].format(**ids)
            (why,) = admin.get(url, {"stray": 1}, headers=STRICT).json()["stray"]
            assert why.endswith(f"takes: {', '.join(names) or 'none'}."), route

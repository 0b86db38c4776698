"""A program that was written against a release still works."""

import copy
import json

import pytest

from endurance import __version__
from tests.releases import RELEASES
from tests.releases.breaks import breaks
from tests.releases.surface import broken, promises

each_release = pytest.mark.parametrize("release", RELEASES, ids=lambda each: each.name)


def test_no_kept_release_is_later_than_this_version():
    def number(version):
        return tuple(map(int, version.split(".")))

    assert max(number(each.name) for each in RELEASES) <= number(__version__)


@each_release
def test_the_rest_api_only_grows(release, api):
    today = json.loads(api.get("/api/v1/schema/?format=json").content)
    assert list(breaks(json.loads((release / "openapi.json").read_text()), today)) == []


@each_release
def test_functions_flags_and_pages_stay(release):
    assert broken((release / "promises.txt").read_text().splitlines(), promises()) == set()


def test_what_counts_as_a_broken_promise():
    then = ["python f", "python f needs a", "python f takes b"]
    assert not broken(then, ["python f", "python f takes b", "python g", "python g needs c"])
    assert broken(then, ["python f", "python f needs c"]) == {
        "python f takes b",
        "python f needs c",
    }


CYCLES = "paths:/api/v1/sets/{set_id}/cycles/"
ASKED, GIVEN = "components:schemas:CycleRequest", "components:schemas:Cycle"


@pytest.mark.parametrize(
    ("place", "value", "words"),
    [
        (f"{CYCLES}:post", None, "cycles/ is gone"),
        (f"{CYCLES}:post:responses:201", None, "no longer answers 201"),
        (f"{CYCLES}:get:parameters", [], "page_size is gone"),
        (f"{ASKED}:properties:note", None, "note is gone"),
        (f"{ASKED}:properties:note:maxLength", 10, "note has a tighter maxLength"),
        (f"{ASKED}:properties:tester:nullable", False, "tester may no longer be null"),
        (f"{ASKED}:required", ["number", "failed", "hours"], "hours is now needed"),
        (f"{GIVEN}:properties:passed:items:type", "string", "passed was integer, and is string"),
        (f"{GIVEN}:properties:number:nullable", True, "number may now be null"),
        (f"{GIVEN}:required", [], "failed may now be missing"),
        ("components:schemas:StatusEnum:enum", ["valid"], "status has lost the values"),
        ("components:schemas:StudyEvaluation:properties:hic", None, "hic is gone"),
        (f"{ASKED}:properties:humidity", {"type": "number"}, None),
        (f"{ASKED}:properties:note:maxLength", 5000, None),
        (f"{ASKED}:required", ["number"], None),
        (f"{GIVEN}:properties:humidity", {"type": "number"}, None),
    ],
)
def test_what_counts_as_a_break(place, value, words):
    old = json.loads((RELEASES[0] / "openapi.json").read_text())
    new = holder = copy.deepcopy(old)
    *way, key = place.split(":")
    for step in way:
        holder = holder[step]
    if value is None:
        del holder[key]
    else:
        holder[key] = value
    found = "\n".join(breaks(old, new))
    assert words in found if words else not found

import pytest

from endurance.files.samples import SAMPLES
from tests.pdf import text_of


def test_the_commands_name_what_stops_them(site):
    site.api("taken")
    for command, words in [
        (["adduser", "taken", "--role", "viewer", "--token"], "already exists"),
        (["serve", "--port", str(site.port)], "Choose another with --port"),
    ]:
        ended = site.run("labapp", *command)
        assert (ended.returncode, words in ended.stderr) == (2, True), ended.stderr


@pytest.mark.embedded
def test_evaluating_and_planning_need_no_laboratory(bare_site):
    (bare_site.folder / "lives.csv").write_text(SAMPLES["life-table"], encoding="utf-8")
    for command in (["evaluate", "lives.csv", "--pdf", "a.pdf"], ["plan", "--expected-ti", "185"]):
        ended = bare_site.run("labapp", *command)
        assert ended.returncode == 0, ended.stderr
    assert "lives.csv" in text_of((bare_site.folder / "a.pdf").read_bytes())
    assert not (bare_site.folder / "data").exists()

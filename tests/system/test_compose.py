"""No container is built here. The file is validated, and its commands are run natively."""

import subprocess

import pytest
import yaml

from labapp.settings_file import SETTINGS
from tests import needs
from tests.system.processes import ROOT, clean_environment, eventually
from tests.system.site import new_database

SERVICES = yaml.safe_load((ROOT / "docker-compose.yml").read_text())["services"]


def config(**environment):
    command = [needs.program("docker-compose"), "config"]
    env = clean_environment(**environment)
    return subprocess.run(command, cwd=ROOT, env=env, capture_output=True, text=True)


def health_check(service):
    kind, *command = (word.replace("$$", "$") for word in SERVICES[service]["healthcheck"]["test"])
    return ["sh", "-c", *command] if kind == "CMD-SHELL" else command


def test_the_file_is_valid_and_publishes_only_the_web_port():
    checked = config(POSTGRES_PASSWORD="for-this-test")
    assert checked.returncode == 0, checked.stderr
    services = yaml.safe_load(checked.stdout)["services"]
    assert [name for name, service in services.items() if "ports" in service] == ["web"]
    assert all("healthcheck" in service for service in services.values())


def test_every_setting_reaches_the_program_and_every_log_is_limited():
    own = {"DATABASE_URL", "REDIS_URL", "LABAPP_FONT_DIR", "LABAPP_BACKUP_COPY_DIR"}
    given = {name: f"the {name}" for name in set(SETTINGS) - own}
    checked = config(POSTGRES_PASSWORD="p#ss/w?rd", LABAPP_BACKUP_COPY_DIR="/mnt/far", **given)
    services = yaml.safe_load(checked.stdout)["services"]
    for name in ("web", "worker", "beat", "backup"):
        assert (given | {"PGPASSWORD": "p#ss/w?rd"}).items() <= services[name][
            "environment"
        ].items()
    assert "/mnt/far" in str(services["backup"]["volumes"])
    assert all("max-size" in each["logging"]["options"] for each in services.values())


def test_there_is_no_default_password():
    assert "Put POSTGRES_PASSWORD in .env" in config(POSTGRES_PASSWORD="").stderr


@pytest.mark.production
def test_its_commands_and_health_checks_run_a_laboratory(bare_site):
    site = bare_site
    with new_database() as database_url:
        site.env |= {"DATABASE_URL": database_url, "PORT": str(site.port)}
        # The container listens on every interface, which a test must not.
        site.env["GUNICORN_CMD_ARGS"] = f"--bind 127.0.0.1:{site.port}"
        site.start_broker()
        for name in ("web", "worker", "beat"):
            check = health_check(name)
            assert site.run(*check).returncode != 0
            site.start(name, *SERVICES[name]["command"])
            eventually(lambda check=check: site.run(*check).returncode == 0)
        assert "/set-up/" in site.set_up_link
        api = site.api()
        study, specimen_set = api.study_with_set()
        api.cycle(specimen_set, 1, [3])
        assert api.fresh_evaluation(study)["sets"][0]["failed"] == 1

        site.env["LABAPP_BACKUP_COPY_DIR"] = str(copies := site.folder / "copies")
        copies.mkdir()
        assert site.run(*health_check("backup")).returncode != 0
        site.start("backup", *SERVICES["backup"]["command"])
        eventually(lambda: list(copies.glob("laboratory-*/daily-*.zip")))
        assert site.run(*health_check("backup")).returncode == 0

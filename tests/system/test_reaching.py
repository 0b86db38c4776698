"""The real server, reached under other names and through nginx. All of it stays on loopback."""

import re
import subprocess

import pytest
import requests
from requests.adapters import HTTPAdapter

from labapp import network
from tests import needs
from tests.system.nginx import put_nginx_before
from tests.system.processes import ROOT

pytestmark = pytest.mark.embedded


@pytest.fixture
def site(prepared_site):
    return prepared_site


class FromAddress(HTTPAdapter):
    def __init__(self, address):
        self.address = address
        super().__init__()

    def init_poolmanager(self, *args, **kwargs):
        super().init_poolmanager(*args, source_address=(self.address, 0), **kwargs)


def sign_in(site, password, *, address="127.0.0.1", **headers):
    with requests.Session() as browser:
        browser.mount(site.url, FromAddress(address))
        origin = f"http://{headers['Host']}" if "Host" in headers else site.url
        browser.headers.update(headers | {"Origin": origin})
        token = browser.get(f"{site.url}/sign-in/").cookies["csrftoken"]
        form = {"username": "bench", "password": password, "csrfmiddlewaretoken": token}
        options = {"allow_redirects": False, "cookies": {"csrftoken": token}}
        return browser.post(f"{site.url}/sign-in/", form, **options).status_code


def add_bench(api):
    api.create("users/", username="bench", role="technician", password="at-the-oven-216")


def test_with_lan_this_computers_names_are_accepted_and_no_others(site):
    (site.folder / "data/settings.env").write_text("LABAPP_TIME_ZONE=Asia/Tokyo")
    del site.env["LABAPP_TIME_ZONE"]
    printed = site.serve("--lan", "--host", "127.0.0.1").output
    assert all(each in printed for each in ("unencrypted", "█▀"))
    hosts = [f"{each}:{site.port}" for each in (*network.addresses(), *network.names())]
    assert re.findall(r"^  http://(\S+?)/$", printed.partition("camera")[0], re.M) == hosts
    api = site.api(role="admin")
    add_bench(api)
    assert {sign_in(site, "at-the-oven-216", Host=each) for each in hosts} == {302}
    refused = requests.get(site.url, headers={"Host": "elsewhere.example"})
    assert (refused.status_code, "LABAPP_SITE_URL" in refused.text) == (400, True)
    assert api.get(f"studies/{api.study()}/")["created_at"].endswith("+09:00")


@pytest.mark.parametrize("server", ["gunicorn", "labapp serve"])
def test_the_shipped_nginx_configuration_and_fail2ban_filter(site, monkeypatch, server):
    put_nginx_before(site)
    monkeypatch.setenv("REQUESTS_CA_BUNDLE", site.certificate)
    if server == "gunicorn":
        site.start_gunicorn()
        direct = requests.get(f"http://127.0.0.1:{site.port}/", allow_redirects=False)
        assert (direct.status_code, "X-Forwarded-Proto" in direct.text) == (400, True)
    else:
        site.serve()
    api = site.api(role="admin")
    add_bench(api)
    assert api.get("users/?page_size=1")["next"] == f"{api.url}/users/?page=2&page_size=1"
    upload = {"data": {"study": api.study()}, "files": {"file": ("log.txt", b"x" * 2_500_000)}}
    assert requests.post(f"{api.url}/attachments/", **upload, **api.options).status_code == 201

    stranger = {"address": "127.0.0.9", "X-Forwarded-For": "127.0.0.7"}
    assert [sign_in(site, "wrong", **stranger) for _ in range(6)] == [200] * 4 + [429] * 2
    assert sign_in(site, "at-the-oven-216", address="127.0.0.7") == 302
    files = [site.folder / "data/logs/labapp.log", ROOT / "deploy/fail2ban-filter.conf"]
    found = subprocess.check_output([needs.program("fail2ban-regex"), "-o", "ip", *files])
    assert found.split() == [b"127.0.0.9"] * 6
    assert "locked out from 127.0.0.9" in site.run("labapp", "unlock", "bench").stdout
    assert sign_in(site, "at-the-oven-216", **stranger) == 302

import os
from concurrent.futures import ThreadPoolExecutor
from functools import partial
from urllib.parse import quote

import environ
import pytest
import redis
from django.core.exceptions import ImproperlyConfigured

from labapp import environment


@pytest.mark.parametrize(
    ("name", "value", "read"),
    [
        ("DATABASE_URL", "mysql://lab", lambda: environment.database(None)),
        ("REDIS_URL", "localhost", environment.redis_url),
        ("LABAPP_SITE_URL", "lab.example.org", environment.site_origin),
        ("LABAPP_SITE_URL", "https://lab.example.org:x", environment.site_origin),
        ("LABAPP_TRUSTED_PROXIES", "nginx", environment.trusted_proxies),
        ("LABAPP_BACKUP_COPY_DIR", "backups", environment.backup_copy_dir),
        ("LABAPP_TIME_ZONE", "Berlin", environment.time_zone),
        ("LABAPP_DATA_DIR", f"{__file__}/below-a-file", environment.data_dir),
    ],
)
def test_a_wrong_setting_is_named(monkeypatch, name, value, read):
    monkeypatch.setenv(name, value)
    with pytest.raises(ImproperlyConfigured, match=name):
        read()


def test_each_installation_makes_and_keeps_a_private_key(tmp_path_factory):
    one, other = tmp_path_factory.mktemp("one"), tmp_path_factory.mktemp("other")
    assert environment.secret_key(one) == environment.secret_key(one)
    assert environment.secret_key(one) != environment.secret_key(other)
    assert (one / "secret_key").stat().st_mode & 0o077 == 0


def test_the_demo_never_touches_the_real_database_or_broker(monkeypatch, tmp_path):
    monkeypatch.setenv("LABAPP_DEMO", "1")
    monkeypatch.setenv("LABAPP_DATA_DIR", str(tmp_path))
    monkeypatch.setenv("DATABASE_URL", "postgres://lab.invalid/real")
    monkeypatch.setenv("REDIS_URL", "redis://lab.invalid")
    assert environment.database(environment.data_dir())["NAME"].parent == tmp_path / "demo"
    assert environment.redis_url() == ""


def test_mail_settings_come_from_one_url(monkeypatch):
    monkeypatch.setenv("LABAPP_SMTP_URL", "smtp+tls://lab:secret@mail.invalid:587")
    with pytest.raises(ImproperlyConfigured, match="LABAPP_MAIL_FROM"):
        environment.mail()
    monkeypatch.setenv("LABAPP_MAIL_FROM", "lab@lab.example")
    found = environment.mail()
    assert (found["EMAIL_HOST"], found["EMAIL_PORT"], found["EMAIL_USE_TLS"]) == (
        "mail.invalid",
        587,
        True,
    )


PASSWORDS = [
    "pa#ss",
    "pa/ss",
    "pa?ss",
    "12/34",
    "p@s/s",
    "a?b=c",
    "[x]:y",
    "007",
    "a b+c",
    "5%",
    "é@",
]


@pytest.mark.parametrize("password", PASSWORDS)
@pytest.mark.parametrize("written", [str, partial(quote, safe="")], ids=["as it is", "encoded"])
def test_a_password_may_hold_any_character(monkeypatch, password, written):
    credentials = f"me@lab.example:{written(password)}"
    monkeypatch.setenv(
        "DATABASE_URL", f"postgres://{credentials}@db.invalid:5433/lab?sslmode=require"
    )
    monkeypatch.setenv("LABAPP_SMTP_URL", f"smtp+tls://{credentials}@mail.invalid")
    monkeypatch.setenv("REDIS_URL", f"redis://:{written(password)}@broker.invalid/2")
    monkeypatch.setenv("LABAPP_MAIL_FROM", "lab@lab.example")
    database, mail = environment.database(None), environment.mail()
    assert [database[key] for key in ("USER", "PASSWORD", "HOST", "PORT", "NAME")] == [
        *("me@lab.example", password, "db.invalid", 5433, "lab")
    ]
    assert database["OPTIONS"]["sslmode"] == "require"
    assert [mail[f"EMAIL_{key}"] for key in ("HOST_USER", "HOST_PASSWORD", "HOST", "PORT")] == [
        *("me@lab.example", password, "mail.invalid", 587)
    ]
    broker = redis.connection.parse_url(environment.redis_url())
    assert broker == {"password": password, "host": "broker.invalid", "db": 2}


@pytest.mark.parametrize(
    "url",
    [
        "postgres:///lab",
        "postgres://me@%2Fvar%2Frun%2Fpostgresql/lab",
        "postgres://me:secret@//var/run/postgresql/lab",
        "postgres://me:secret@[::1]:5432/lab",
        "postgres://me:secret@one.invalid:5432,two.invalid:5433/lab",
        "postgres://db.invalid:5432/lab?user=me@lab.example",
        "postgresql://me:se%23cret@db.invalid/lab?application_name=a@b",
    ],
)
def test_a_url_that_was_read_before_is_read_the_same(monkeypatch, url):
    monkeypatch.setenv("DATABASE_URL", url)
    before, now = environ.Env.db_url_config(url), environment.database(None)
    del now["OPTIONS"]["connect_timeout"]
    assert before.items() <= now.items()


@pytest.mark.parametrize(
    "rest", ["me:hunter2", "me:hunter2/lab", "me:hunter#2@host:port/lab", "me:hunter2@host:99999/x"]
)
def test_no_error_shows_a_password(monkeypatch, rest):
    monkeypatch.setenv("LABAPP_MAIL_FROM", "lab@lab.example")
    for name, scheme, read in [
        ("DATABASE_URL", "postgres", lambda: environment.database(None)),
        ("LABAPP_SMTP_URL", "smtp", environment.mail),
        ("REDIS_URL", "redis", environment.redis_url),
    ]:
        monkeypatch.setenv(name, f"{scheme}://{rest}")
        with pytest.raises(ImproperlyConfigured, match=name) as refused:
            read()
        assert "hunter" not in str(refused.value)
        assert refused.value.__context__ is None


@pytest.mark.parametrize(("scheme", "port"), [("smtp", 25), ("smtp+tls", 587), ("smtp+ssl", 465)])
def test_each_kind_of_mail_server_has_its_usual_port(monkeypatch, scheme, port):
    monkeypatch.setenv("LABAPP_SMTP_URL", f"{scheme}://mail.invalid")
    monkeypatch.setenv("LABAPP_MAIL_FROM", "lab@lab.example")
    assert environment.mail()["EMAIL_PORT"] == port


@pytest.mark.parametrize(
    ("typed", "origin"),
    [
        ("HTTPS://Lab.Example.org:443/", "https://lab.example.org"),
        ("http://[::1]:8000", "http://[::1]:8000"),
        ("https://prüfung.example", "https://xn--prfung-4ya.example"),
    ],
)
def test_the_site_address_is_written_as_a_browser_writes_it(monkeypatch, typed, origin):
    monkeypatch.setenv("LABAPP_SITE_URL", typed)
    assert environment.site_origin() == origin


def test_processes_that_start_together_agree_on_a_key_without_hard_links(tmp_path, monkeypatch):
    monkeypatch.delattr(os, "link")
    with ThreadPoolExecutor(4) as pool:
        (key,) = set(pool.map(environment.secret_key, [tmp_path] * 4))
    assert len(key) == 64


def test_a_password_may_even_look_like_the_rest_of_a_url(monkeypatch):
    monkeypatch.setenv("DATABASE_URL", "postgres://me:a@b:1/c?d=e@db.invalid/lab")
    assert environment.database(None)["PASSWORD"] == "a@b:1/c?d=e"

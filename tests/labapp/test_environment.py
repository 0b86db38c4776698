import pytest
from django.core.exceptions import ImproperlyConfigured

from labapp import environment


@pytest.mark.parametrize(
    ("name", "value", "read"),
    [
        ("DATABASE_URL", "mysql://lab", lambda: environment.database(None)),
        ("REDIS_URL", "localhost", environment.redis_url),
        ("LABAPP_SITE_URL", "lab.example.org", environment.site_origin),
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

import os

import pytest
from django.core.exceptions import ImproperlyConfigured

from labapp import settings_file

TEXT = """# Our laboratory
LABAPP_SMTP_URL = smtp://me:a#b $c=d@mail.invalid

export LABAPP_MAIL_FROM="Prüflabor <lab@lab.example>"
LABAPP_BACKUP_COPY_DIR=E:\\new\\backups
"""


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
@pytest.mark.parametrize("newline", ["\n", "\r\n"])
def test_values_are_read_as_they_stand_however_an_editor_saves_them(tmp_path, encoding, newline):
    (path := tmp_path / "settings.env").write_text(TEXT, encoding=encoding, newline=newline)
    assert settings_file.read(path) == {
        "LABAPP_SMTP_URL": "smtp://me:a#b $c=d@mail.invalid",
        "LABAPP_MAIL_FROM": "Prüflabor <lab@lab.example>",
        "LABAPP_BACKUP_COPY_DIR": r"E:\new\backups",
    }


def test_the_environment_overrides_the_file_unless_it_is_empty(tmp_path, monkeypatch):
    (tmp_path / "settings.env").write_text("LABAPP_API_RATE=1\nLABAPP_IDLE_MINUTES=2")
    monkeypatch.setenv("LABAPP_API_RATE", "9")
    monkeypatch.setenv("LABAPP_IDLE_MINUTES", "")
    settings_file.load(tmp_path)
    assert (os.environ["LABAPP_API_RATE"], os.environ["LABAPP_IDLE_MINUTES"]) == ("9", "2")


@pytest.mark.parametrize(
    ("name", "content", "words"),
    [
        ("settings.env", b"DATABSE_URL=hunter2", "Line 1 .* Did you mean DATABASE_URL"),
        ("settings.env", b"\npostgres://me:hunter2@host/a?b=c", "Line 2 .* NAME=value"),
        ("settings.env", b"REDIS_URL=hunter2\nREDIS_URL=", "Line 2 .* a second time"),
        ("settings.env", b"LABAPP_DATA_DIR=/srv", "where this file is"),
        ("settings.env", b"LABAPP_MAIL_FROM=Pr\xfcflabor", "UTF-8"),
        ("settings.env.txt", b"", "Rename"),
    ],
)
def test_a_slip_stops_the_start_and_shows_no_password(tmp_path, name, content, words):
    (tmp_path / name).write_bytes(content)
    with pytest.raises(ImproperlyConfigured, match=words) as refused:
        settings_file.load(tmp_path)
    assert "hunter" not in str(refused.value)

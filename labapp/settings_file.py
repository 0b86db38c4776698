"""The settings file in the data folder. A variable of the environment overrides its line."""

import codecs
import os
from difflib import get_close_matches
from pathlib import Path

from django.core.exceptions import ImproperlyConfigured

FILE_NAME = "settings.env"
SETTINGS = (
    "DATABASE_URL",
    "REDIS_URL",
    "LABAPP_API_RATE",
    "LABAPP_BACKUP_COPY_DIR",
    "LABAPP_FONT_DIR",
    "LABAPP_IDLE_MINUTES",
    "LABAPP_MAIL_FROM",
    "LABAPP_SECRET_KEY",
    "LABAPP_SITE_URL",
    "LABAPP_SMTP_URL",
    "LABAPP_SWEEP_SECONDS",
    "LABAPP_TIME_ZONE",
    "LABAPP_TRUSTED_PROXIES",
)


def load(folder: Path) -> None:
    for name, value in read(folder / FILE_NAME).items():
        # Compose passes a variable that is not set as an empty one.
        if not os.environ.get(name, "").strip():
            os.environ[name] = value


def read(path: Path) -> dict[str, str]:
    """Read lines of NAME=value. A value is taken as it stands, as a password may hold # or $."""
    values: dict[str, str] = {}
    for number, line in enumerate(map(str.strip, _text(path).splitlines()), start=1):
        if not line or line.startswith("#"):
            continue
        name, equals, value = map(str.strip, line.removeprefix("export ").partition("="))
        # No message quotes the line, which may hold a password.
        if not (equals and name.isidentifier()) or "\0" in value:
            raise ImproperlyConfigured(f"Line {number} of {path} must look like NAME=value.")
        if problem := _why_refused(name, values):
            raise ImproperlyConfigured(f"Line {number} of {path} {problem}")
        is_quoted = len(value) > 1 and value[0] == value[-1] and value[0] in "'\""
        values[name] = value[1:-1] if is_quoted else value
    return values


def _why_refused(name: str, earlier: dict[str, str]) -> str | None:
    if name == "LABAPP_DATA_DIR":
        return (
            "cannot set LABAPP_DATA_DIR, which says where this file is. Set it in the environment."
        )
    if name in earlier:
        return f"sets {name} a second time."
    if name in SETTINGS:
        return None
    similar = get_close_matches(name.upper(), SETTINGS, n=1, cutoff=0.7)
    hint = f"Did you mean {similar[0]}?" if similar else f"The settings are {', '.join(SETTINGS)}."
    return f"names no setting. {hint}"


def _text(path: Path) -> str:
    try:
        content = path.read_bytes()
    except FileNotFoundError:
        # Notepad adds this ending, and Explorer hides it.
        if (misnamed := path.with_name(f"{path.name}.txt")).exists():
            raise ImproperlyConfigured(f"Rename {misnamed} to {path.name}.") from None
        return ""
    except OSError as error:
        raise ImproperlyConfigured(f"{path} cannot be read: {error.strerror}.") from None
    is_utf_16 = content.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE))
    try:
        return content.decode("utf-16" if is_utf_16 else "utf-8-sig")
    except UnicodeDecodeError:
        raise ImproperlyConfigured(f"Save {path} again, with the encoding UTF-8.") from None

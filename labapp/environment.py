"""Reading the environment. A wrong value stops the start, naming the variable and the fix."""

import os
import secrets
import tempfile
from contextlib import suppress
from pathlib import Path
from typing import Any
from urllib.parse import urlsplit
from zoneinfo import ZoneInfo, ZoneInfoNotFoundError

import environ
import platformdirs
import tzlocal
from django.core.exceptions import ImproperlyConfigured


def _get(name: str) -> str:
    return os.environ.get(name, "").strip()


def is_demo() -> bool:
    return _get("LABAPP_DEMO") == "1"


def data_dir() -> Path:
    chosen = _get("LABAPP_DATA_DIR") or platformdirs.user_data_dir("endurance-lab", appauthor=False)
    folder = Path(chosen).expanduser().resolve()
    try:
        folder.mkdir(mode=0o700, parents=True, exist_ok=True)
        if is_demo():
            folder /= "demo"
            folder.mkdir(exist_ok=True)
    except OSError as error:
        raise ImproperlyConfigured(
            f"The data folder {folder} cannot be made ({error.strerror}). "
            "Set LABAPP_DATA_DIR to a folder that you may write to."
        ) from None
    return folder


def secret_key(folder: Path) -> str:
    """Return the installation's secret key, and make one at the first start."""
    if given := _get("LABAPP_SECRET_KEY"):
        return given
    path = folder / "secret_key"
    if not path.exists():
        with tempfile.NamedTemporaryFile("w", dir=folder) as draft:
            draft.write(secrets.token_urlsafe(48))
            draft.flush()
            os.fsync(draft.fileno())
            # A link appears whole or not at all, so processes that start together agree.
            with suppress(FileExistsError):
                os.link(draft.name, path)
    return path.read_text().strip()


def database(folder: Path) -> dict[str, Any]:
    url = "" if is_demo() else _get("DATABASE_URL")
    if not url:
        return {
            "ENGINE": "django.db.backends.sqlite3",
            "NAME": folder / "laboratory.sqlite3",
            # On SQLite's defaults, writers that meet fail instead of waiting their turn.
            "OPTIONS": {
                "transaction_mode": "IMMEDIATE",
                "timeout": 20,
                "init_command": "PRAGMA journal_mode=WAL; PRAGMA synchronous=FULL",
            },
        }
    if not url.startswith(("postgres://", "postgresql://")):
        raise ImproperlyConfigured(
            "DATABASE_URL must look like postgres://user:password@host/name. "
            "Leave it unset to use SQLite."
        )
    config: dict[str, Any] = environ.Env.db_url_config(url)
    config.setdefault("OPTIONS", {}).setdefault("connect_timeout", 5)
    return config | {"CONN_MAX_AGE": 60, "CONN_HEALTH_CHECKS": True}


def redis_url() -> str:
    url = "" if is_demo() else _get("REDIS_URL")
    if url and not url.startswith(("redis://", "rediss://")):
        raise ImproperlyConfigured(
            "REDIS_URL must look like redis://host:6379/0. Leave it unset to run tasks in-process."
        )
    return url


def site_origin() -> str:
    """Return the scheme, host and port by which people reach the laboratory, if one is set."""
    url = _get("LABAPP_SITE_URL")
    parts = urlsplit(url)
    if url and (
        parts.scheme not in {"http", "https"} or not parts.hostname or parts.path.strip("/")
    ):
        raise ImproperlyConfigured("LABAPP_SITE_URL must look like https://lab.example.org.")
    return url.rstrip("/")


def time_zone() -> str:
    if not (name := _get("LABAPP_TIME_ZONE")):
        with suppress(ZoneInfoNotFoundError, ValueError):
            return tzlocal.get_localzone_name() or "UTC"
        return "UTC"
    try:
        return ZoneInfo(name).key
    except (ZoneInfoNotFoundError, ValueError, OSError):
        raise ImproperlyConfigured(
            f"LABAPP_TIME_ZONE is “{name}”, which is no time zone. Use a name like Europe/Berlin."
        ) from None


def mail() -> dict[str, Any]:
    """Return Django's EMAIL_ settings, which are empty if no mail server is set."""
    url = "" if is_demo() else _get("LABAPP_SMTP_URL")
    if not url:
        return {}
    is_smtp = url.startswith(("smtp://", "smtp+tls://", "smtp+ssl://"))
    if not is_smtp or not _get("LABAPP_MAIL_FROM"):
        raise ImproperlyConfigured(
            "LABAPP_SMTP_URL must look like smtp+tls://user:password@host:587, and "
            "LABAPP_MAIL_FROM must give the sender's address."
        )
    config: dict[str, Any] = environ.Env.email_url_config(url)
    config["EMAIL_PORT"] = config["EMAIL_PORT"] or (465 if "ssl" in urlsplit(url).scheme else 25)
    return config | {"DEFAULT_FROM_EMAIL": _get("LABAPP_MAIL_FROM"), "EMAIL_TIMEOUT": 20}


def whole_number(name: str, default: int) -> int:
    if not (given := _get(name)):
        return default
    if not (given.isascii() and given.isdigit() and 0 < int(given) < 10**8):
        raise ImproperlyConfigured(f"{name} must be a whole number above 0, such as {default}.")
    return int(given)

"""Static files that are compressed, and that a browser keeps until they change.

An address holds a version, as in /static/0123456789ab/css/base.css. No step collects the files.
"""

import gzip
import hashlib
import re
from functools import cache
from pathlib import Path
from typing import Any

from django.conf import settings
from django.contrib.staticfiles import finders
from django.contrib.staticfiles.storage import StaticFilesStorage
from django.http import HttpRequest, HttpResponse, HttpResponseBase
from whitenoise.middleware import WhiteNoiseMiddleware

_ADDRESS = re.compile(r"/static/(?:(?P<version>[0-9a-f]{12})/)?(?P<name>.+)")
_TEXT_SUFFIXES = (".css", ".js", ".svg")
_FOR_EVER = "max-age=31536000, public, immutable"


@cache
def version_of(name: str) -> str:
    # Our modules import each other by relative addresses, so they must share a version.
    if name.startswith("js/"):
        paths = sorted(Path(str(settings.STATICFILES_DIRS[0]), "js").rglob("*.js"))
    else:
        paths = [Path(each) for each in finders.find(name, find_all=True)]
    digest = hashlib.sha256()
    for path in paths:
        digest.update(path.read_bytes())
    return digest.hexdigest()[:12]


class VersionedStorage(StaticFilesStorage):
    def url(self, name: str | None) -> str:
        return _url(name) if name else super().url(name)


@cache
def _url(name: str) -> str:
    return f"/static/{version_of(name)}/{name}"


class StaticFilesMiddleware(WhiteNoiseMiddleware):  # type: ignore[misc]
    def __call__(self, request: HttpRequest) -> Any:
        address = _ADDRESS.fullmatch(request.path_info)
        if not (address and (file := self.files.get(f"/static/{address['name']}"))):
            return self.get_response(request)
        name, response = address["name"], self.serve(file, request)
        if name.endswith(_TEXT_SUFFIXES):
            if response.status_code == 200 and "gzip" in request.headers.get("Accept-Encoding", ""):
                response = _compressed(response, name)
            response["Vary"] = "Accept-Encoding"
        # A page from before an upgrade gets today's file, which must not stay under that address.
        if response.status_code < 400 and address["version"] == version_of(name):
            response["Cache-Control"] = _FOR_EVER
        return response


def _compressed(plain: Any, name: str) -> HttpResponseBase:
    if plain.file_to_stream:
        plain.file_to_stream.close()
    content = _gzipped(name)
    changed = {"Content-Encoding": "gzip", "Content-Length": len(content)}
    response = HttpResponse(content, headers=dict(plain.headers) | changed)
    del response["ETag"]
    return response


@cache
def _gzipped(name: str) -> bytes:
    return gzip.compress(Path(str(finders.find(name))).read_bytes(), compresslevel=6, mtime=0)

"""Carrying out a POST once, however often it is sent with the same `Idempotency-Key`."""

import hashlib
import json
from collections.abc import Callable, Collection
from contextlib import suppress
from datetime import timedelta
from typing import Any, cast

from django.core.files.uploadedfile import UploadedFile
from django.db.models import QuerySet
from django.http import QueryDict
from django.utils.crypto import salted_hmac
from rest_framework import exceptions, status
from rest_framework.renderers import JSONRenderer
from rest_framework.request import Request
from rest_framework.response import Response

from core import clock
from core.models import IdempotencyKey
from core.writing import surrounding

HEADER = "Idempotency-Key"
REPLAYED_HEADER = "Idempotent-Replayed"
MAX_KEY_LENGTH = 255
KEPT_FOR = timedelta(days=30)


class KeyReusedError(exceptions.APIException):
    status_code = 422
    default_detail = f"This {HEADER} was used for another request. Nothing was stored."


class _RepeatError(BaseException):
    """The key has its answer already. No view may take this for its own error."""


def answer_once(
    request: Request,
    answer: Callable[[], Response],
    *,
    secret_keys: Collection[str] = (),
    prepares_first: bool = False,
) -> Response:
    """Call `answer`, unless the request repeats one that succeeded.

    The values of the answer's `secret_keys` are not kept, so a repeat has them empty. If it
    `prepares_first`, the transaction begins only where its service starts `writing`.
    """
    owned = {"user": cast(Any, request.user), "key": _key(request)}
    fingerprint = _fingerprint(request)

    def claim() -> None:
        # A repeat that races the first request waits at the unique index until that one ends.
        if not IdempotencyKey.objects.get_or_create(**owned, defaults={"fingerprint": fingerprint})[
            1
        ]:
            raise _RepeatError

    with suppress(_RepeatError), surrounding(claim) as transaction:
        if not prepares_first or IdempotencyKey.objects.filter(**owned).exists():
            transaction.open()
        response = answer()
        transaction.open()
        kept = IdempotencyKey.objects.filter(**owned)
        if status.is_success(response.status_code):
            _keep(kept, response, secret_keys)
        else:
            # A rollback would also forget a wrong password, which must count towards a lockout.
            kept.delete()
        return response
    return _replay(IdempotencyKey.objects.get(**owned), fingerprint)


def forget_old_keys() -> None:
    IdempotencyKey.objects.filter(created_at__lt=clock.now() - KEPT_FOR).delete()


def _key(request: Request) -> str:
    key = request.headers[HEADER].strip()
    if not (0 < len(key) <= MAX_KEY_LENGTH and key.isprintable()):
        raise exceptions.ValidationError(
            {HEADER: [f"Give 1 to {MAX_KEY_LENGTH} printable characters, such as a UUID."]}
        )
    return key


def _fingerprint(request: Request) -> str:
    """Digest what was asked for, whatever the order of its keys or the boundary of its parts."""
    data = dict(request.data.lists()) if isinstance(request.data, QueryDict) else request.data
    asked = json.dumps([request.path, data], sort_keys=True, default=_file_digest)
    # A body can hold a password, which a plain hash would open to guessing.
    return salted_hmac(HEADER, asked, algorithm="sha256").hexdigest()


def _file_digest(file: "UploadedFile[bytes]") -> list[Any]:
    digest = hashlib.sha256()
    for chunk in file.chunks():
        digest.update(chunk)
    file.seek(0)
    return [file.name, digest.hexdigest()]


def _keep(kept: QuerySet[IdempotencyKey], response: Response, secret_keys: Collection[str]) -> None:
    data = response.data | dict.fromkeys(secret_keys, "") if secret_keys else response.data
    body = JSONRenderer().render(data).decode()
    kept.update(status=response.status_code, etag=response.get("ETag", ""), body=body)


def _replay(kept: IdempotencyKey, fingerprint: str) -> Response:
    if kept.fingerprint != fingerprint:
        raise KeyReusedError
    headers = {REPLAYED_HEADER: "true"} | ({"ETag": kept.etag} if kept.etag else {})
    return Response(json.loads(kept.body or "null"), status=kept.status, headers=headers)

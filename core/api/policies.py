"""What holds for every API route: who may call it and how often, its paging, and its errors."""

import time
from typing import Any
from urllib.parse import urlsplit

from django.conf import settings
from django.core.cache import cache
from django.core.exceptions import NON_FIELD_ERRORS, ValidationError
from django.http import Http404
from rest_framework import exceptions, pagination, permissions, throttling
from rest_framework.request import Request
from rest_framework.response import Response

from core import site
from core.roles import Role, User, role_needed


class RolePermission(permissions.BasePermission):
    """A check of a view's `read_role` and `write_role`. Without the latter, only admins write."""

    def has_permission(self, request: Request, view: Any) -> bool:
        if not isinstance(request.user, User):
            return False
        role = getattr(view, "read_role", Role.VIEWER)
        if request.method not in permissions.SAFE_METHODS and getattr(view, "writes_records", True):
            if getattr(request.auth, "is_read_only", False):
                self.message = "This token is for reading only."
                return False
            role = getattr(view, "write_role", Role.ADMIN)
        self.message = role_needed(request.user, role)
        return request.user.has_role(role)


class PerMinuteThrottle(throttling.BaseThrottle):
    """A limit for runaway programs. It counts in each process, so it needs no broker."""

    # DRF's own throttles store a list of all recent requests, which is slow at this rate.
    def allow_request(self, request: Request, view: Any) -> bool:
        key = f"requests:{request.user.pk}:{time.time() // 60}"
        cache.add(key, 0, timeout=120)
        return bool(cache.incr(key) <= settings.API_REQUESTS_A_MINUTE)

    def wait(self) -> float:
        return 60 - time.time() % 60


class Pagination(pagination.PageNumberPagination):
    page_size = 50
    page_size_query_param = "page_size"
    max_page_size = 200
    parameters = frozenset({"page", "page_size"})

    def get_next_link(self) -> str | None:
        return self._at_site(super().get_next_link())

    def get_previous_link(self) -> str | None:
        return self._at_site(super().get_previous_link())

    def _at_site(self, url: str | None) -> str | None:
        if not (url and self.request):
            return None
        return site.origin(self.request) + urlsplit(url)._replace(scheme="", netloc="").geturl()

    @staticmethod
    def unreadable_value(name: str, value: str) -> str | None:
        is_count = value.isascii() and value.isdigit() and bool(value.strip("0"))
        return "Give a whole number above 0." if name == "page_size" and not is_count else None


def handle_exception(error: Exception, context: dict[str, Any]) -> Response | None:
    """Answer what a service refuses with 400, in the same form as a serializer's errors."""
    # rest_framework.views imports this module as it loads its settings.
    from rest_framework.views import exception_handler

    if isinstance(error, ValidationError):
        problems = ValidationError(error.update_error_dict({})).message_dict
        if NON_FIELD_ERRORS in problems:
            problems["non_field_errors"] = problems.pop(NON_FIELD_ERRORS)
        error = exceptions.ValidationError(problems)
    elif isinstance(error, exceptions.ValidationError) and isinstance(error.detail, list):
        error = exceptions.ValidationError({"non_field_errors": error.detail})
    elif isinstance(error, Http404):
        error = exceptions.NotFound("There is no record with this id.")
    return exception_handler(error, context)

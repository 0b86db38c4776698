"""Base API views, which hand every write to a service."""

from collections.abc import Callable, Collection, Sequence
from contextlib import nullcontext
from functools import partial
from typing import Any, TypeVar, cast

from django.db import models, transaction
from django.http import HttpRequest, HttpResponseBase
from django.utils.http import parse_etags
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import extend_schema
from rest_framework import (
    exceptions,
    mixins,
    negotiation,
    permissions,
    serializers,
    views,
    viewsets,
)
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response

from core import concurrency, history
from core.api import idempotency, parameters
from core.api.filters import FilterBackend, FilterSet
from core.api.policies import Pagination
from core.api.serializers import ChangeSerializer
from core.roles import Role, User

_Record = TypeVar("_Record", bound=models.Model)


PDF = {(200, "application/pdf"): OpenApiTypes.BINARY}
FILE = {(200, "*/*"): OpenApiTypes.BINARY}


class IgnoreAcceptNegotiation(negotiation.DefaultContentNegotiation):
    """Negotiation for routes that answer with a file: any `Accept` passes, and errors are JSON."""

    def select_renderer(self, request: Request, renderers: Any, format_suffix: Any = None) -> Any:
        return renderers[0], renderers[0].media_type


class PreconditionFailedError(exceptions.APIException):
    status_code = 412
    default_detail = "The record has changed since the ETag in If-Match. Nothing was stored."


def _is_conditional(request: HttpRequest) -> bool:
    return "If-Match" in request.headers and request.method not in permissions.SAFE_METHODS


class BaseAPIView(views.APIView):
    read_role = Role.VIEWER
    write_role = Role.ENGINEER
    writes_records = True
    """Whether a POST stores anything. If it does not, anyone who may read may send it."""
    prepares_first = False
    """Whether a POST does slow work before its service starts `core.writing.writing`."""
    query_parameters: Collection[str] = ()
    """What a GET reads from its query, besides a list's filters and pages."""
    repeatable_parameters: Collection[str] = ()
    secret_keys: Collection[str] = ()
    """The keys of a POST's answer whose values must never be stored."""
    http_method_names = ["get", "post", "patch", "delete", "head", "options"]

    def initial(self, request: Request, *args: Any, **kwargs: Any) -> None:
        super().initial(request, *args, **kwargs)
        self._report_ignored_parameters(request)
        if idempotency.HEADER in request.headers and hasattr(self, "post"):
            # DRF looks the handler up after this, when it knows that the caller may use it.
            self.post: Callable[..., Response] = partial(self._post_once, self.post)

    def _post_once(self, post: Callable[..., Response], *args: Any, **kwargs: Any) -> Response:
        def answer() -> Response:
            try:
                return post(*args, **kwargs)
            except Exception as error:
                return self.handle_exception(error)

        return idempotency.answer_once(
            self.request,
            answer,
            secret_keys=self.secret_keys,
            prepares_first=self.prepares_first or not self.writes_records,
        )

    def _report_ignored_parameters(self, request: Request) -> None:
        ignored = {}
        if request.query_params:
            is_read = request.method in permissions.SAFE_METHODS
            known = {"format", *(self.known_parameters() if is_read else ())}
            ignored = parameters.ignored_parameters(
                request, known, self.unreadable_value, self.repeatable_parameters
            )
        if parameters.prefers_strict(request):
            self.headers["Preference-Applied"] = parameters.STRICT
            if ignored:
                raise exceptions.ValidationError({name: [why] for name, why in ignored.items()})
        elif ignored:
            self.headers[parameters.IGNORED_HEADER] = parameters.header_value(ignored)

    def known_parameters(self) -> set[str]:
        return set(self.query_parameters)

    def unreadable_value(self, name: str, value: str) -> str | None:
        """Say why a parameter's value would be passed over in silence, or return None."""
        return Pagination.unreadable_value(name, value)

    @property
    def actor(self) -> User:
        return cast(User, self.request.user)

    def validate_body(
        self, serializer_class: type[serializers.BaseSerializer[Any]], **kwargs: Any
    ) -> dict[str, Any]:
        serializer = serializer_class(data=self.request.data, **kwargs)
        serializer.is_valid(raise_exception=True)
        return dict(serializer.validated_data)


class BaseViewSet(viewsets.GenericViewSet[_Record], BaseAPIView):
    lookup_value_converter = "int"

    def _list_filters(self) -> type[FilterSet] | None:
        if self.action != "list" or FilterBackend not in self.filter_backends:
            return None
        return cast(type[FilterSet], FilterBackend().get_filterset_class(self, self.get_queryset()))

    def known_parameters(self) -> set[str]:
        known = super().known_parameters()
        if self.action == "list":
            known |= Pagination.parameters
            if getattr(self, "search_fields", None):
                known.add("search")
        if filters := self._list_filters():
            known |= filters.base_filters.keys()
        return known

    def unreadable_value(self, name: str, value: str) -> str | None:
        filters = self._list_filters()
        problem = filters.unreadable_value(name, value) if filters else None
        return problem or super().unreadable_value(name, value)

    def filter_queryset(self, queryset: Any) -> Any:
        # DRF would also apply a list's filters to the route of one record.
        return super().filter_queryset(queryset) if self.action == "list" else queryset

    def record_response(self, record: _Record, status: int = 200) -> Response:
        """Respond with the record, read again so that it has the queryset's annotations."""
        fresh = self.get_queryset().get(pk=record.pk)
        return self.etag_response(fresh, status)

    def etag_response(self, record: _Record, status: int = 200) -> Response:
        headers = {"ETag": concurrency.etag(record)}
        return Response(self.get_serializer(record).data, status=status, headers=headers)

    def dispatch(self, request: HttpRequest, *args: Any, **kwargs: Any) -> HttpResponseBase:
        # The lock that `get_object` takes must last until the change is made.
        # A service that prepares first checks for itself that nothing has changed meanwhile.
        is_locking = _is_conditional(request) and not self.prepares_first
        with transaction.atomic() if is_locking else nullcontext():
            return super().dispatch(request, *args, **kwargs)

    def get_object(self) -> _Record:
        record = super().get_object()
        if _is_conditional(self.request):
            if not self.prepares_first:
                concurrency.lock_for_update(record)
                record = super().get_object()
            # A proxy that compresses marks tags as weak, though the record is the same.
            tags = {tag.removeprefix("W/") for tag in parse_etags(self.request.headers["If-Match"])}
            if not tags & {"*", concurrency.etag(record)}:
                raise PreconditionFailedError
        return record

    def paginated_response(
        self,
        items: Sequence[Any] | models.QuerySet[Any],
        serializer_class: type[serializers.BaseSerializer[Any]],
    ) -> Response:
        page = self.paginate_queryset(items)
        return self.get_paginated_response(serializer_class(page, many=True).data)


class ReadOnlyRecordViewSet(mixins.ListModelMixin, BaseViewSet[_Record]):
    def retrieve(self, request: Request, pk: int) -> Response:
        return self.etag_response(self.get_object())

    def changes(self, record: _Record) -> list[history.Change]:
        return history.changes(type(record), id=record.pk)

    @extend_schema(responses=ChangeSerializer(many=True), filters=False)
    @action(detail=True, query_parameters=Pagination.parameters)
    def history(self, request: Request, pk: int) -> Response:
        """List every change, newest first: who, when, why, and the old and new values."""
        return self.paginated_response(self.changes(self.get_object()), ChangeSerializer)


class RecordViewSet(ReadOnlyRecordViewSet[_Record]):
    """A viewset that lists, reads, creates and updates. A subclass calls the two services."""

    def create_record(self, **values: Any) -> _Record:
        raise NotImplementedError

    def update_record(self, record: _Record, /, **values: Any) -> _Record:
        raise NotImplementedError

    def create(self, request: Request) -> Response:
        values = self.validate_body(self.get_serializer_class())
        return self.record_response(self.create_record(**values), 201)

    def partial_update(self, request: Request, pk: int) -> Response:
        record = self.get_object()
        values = self.validate_body(self.get_serializer_class(), instance=record, partial=True)
        return self.record_response(self.update_record(record, **values))


class FileAPIView(BaseAPIView):
    content_negotiation_class = IgnoreAcceptNegotiation

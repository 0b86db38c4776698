"""The status of the installation, for admins and for monitors."""

from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response

from core.api.views import BaseAPIView
from core.roles import Role
from core.views.base import BaseView
from labapp import checks
from labapp.proxy import untrusted_proxy


class StatusView(BaseView):
    role = Role.ADMIN
    section = "status"

    def get(self, request: HttpRequest) -> HttpResponse:
        context = {
            "view": self,
            "checks": checks.run(),
            "failed": checks.failed_studies()[:50],
            "untrusted_proxy": untrusted_proxy(request),
        }
        return render(request, "status.html", context)


class PartSerializer(serializers.Serializer[list[checks.Check]]):
    part = serializers.CharField()
    ok = serializers.BooleanField()
    detail = serializers.CharField()


class StatusAPIView(BaseAPIView):
    read_role = Role.ADMIN

    @extend_schema(responses=PartSerializer(many=True))
    def get(self, request: Request) -> Response:
        """List the state of the database, broker, worker, backlog, backup, disk and mail."""
        return Response(PartSerializer(checks.run(), many=True).data)


class HealthAPIView(BaseAPIView):
    read_role = Role.ADMIN

    @extend_schema(responses={200: PartSerializer(many=True), 503: PartSerializer(many=True)})
    def get(self, request: Request) -> Response:
        """List the same as `status/`, but answer 503 if any part has failed."""
        results = checks.run()
        status = 200 if all(each.ok for each in results) else 503
        return Response(PartSerializer(results, many=True).data, status=status)

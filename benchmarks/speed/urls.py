"""The least that Django and DRF can do for someone who has signed in."""

from django.contrib.auth.models import Group
from django.http import HttpRequest, HttpResponse
from django.template import engines
from django.urls import path
from rest_framework import generics, permissions, serializers

from labapp import urls

_PAGE = engines["django"].from_string("<h1>{{ row.name }}</h1><p>{{ user.username }}</p>")


def bare_page(request: HttpRequest) -> HttpResponse:
    return HttpResponse(_PAGE.render({"row": Group.objects.first()}, request))


class RowSerializer(serializers.ModelSerializer[Group]):
    class Meta:
        model = Group
        fields = ["id", "name"]
        extra_kwargs: dict[str, dict[str, object]] = {"name": {"validators": []}}


class BareInsertAPIView(generics.CreateAPIView[Group]):
    serializer_class = RowSerializer
    permission_classes = [permissions.IsAuthenticated]


urlpatterns = [
    path("bare/", bare_page),
    path("bare/rows/", BareInsertAPIView.as_view()),
    *urls.urlpatterns,
]

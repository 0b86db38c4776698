"""The least that Django and DRF can do for someone who has signed in."""

from collections.abc import Iterable

from django.contrib.auth.models import Group
from django.http import HttpRequest, HttpResponse
from django.template import engines
from django.urls import path
from rest_framework import generics, permissions, serializers

from ageing.studies.models import Study
from labapp import urls
from reports.overview import STUDIES
from reports.views.home import HomeView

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


class UncachedHomeView(HomeView):
    def cards(self, studies: Iterable[Study]) -> list[str]:
        return [self.card(each) for each in STUDIES.filter(pk__in=[s.pk for s in studies])]


urlpatterns = [
    path("uncached/", UncachedHomeView.as_view()),
    path("bare/", bare_page),
    path("bare/rows/", BareInsertAPIView.as_view()),
    *urls.urlpatterns,
]

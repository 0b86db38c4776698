import json
from functools import cached_property
from typing import Any

from django.db.models import Count
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404
from django.views import generic

from ageing.profiles import services
from ageing.profiles.forms import NewProfileForm, ProfileForm
from ageing.profiles.models import ProfileVersion, StandardProfile
from core.files import download_response
from core.views.base import BaseView, RecordDetailView, ServiceFormView
from core.views.editing import OptimisticLockFormView
from endurance import Profile
from endurance.profiles.documents import profile_document
from endurance.profiles.editions import EDITIONS, WIRE_1987
from presentation.blocks import Section
from presentation.sections.profile import differences_section, value_sections


def _edition(request: HttpRequest) -> Profile:
    if (name := request.GET.get("edition", WIRE_1987.name)) not in EDITIONS:
        raise Http404
    return EDITIONS[name]


def _version(request: HttpRequest, record: StandardProfile) -> ProfileVersion:
    number = request.GET.get("version", str(record.version))
    if not (number.isascii() and number.isdecimal() and len(number) < 5):
        raise Http404
    return get_object_or_404(record.versions, number=int(number))


class ProfileListView(BaseView, generic.ListView[StandardProfile]):
    queryset = StandardProfile.objects.annotate(study_count=Count("versions__studies")).order_by(
        "retired", "name"
    )
    template_name = "profiles/profile_list.html"
    section = "standards"
    editions = list(EDITIONS.values())


class EditionView(BaseView, generic.TemplateView):
    template_name = "profiles/edition.html"
    section = "standards"

    def get_context_data(self, **kwargs: Any) -> dict[str, Any]:
        edition = _edition(self.request)
        return super().get_context_data(edition=edition, sections=value_sections(edition), **kwargs)


class ProfileDetailView(RecordDetailView[StandardProfile]):
    model = StandardProfile
    template_name = "profiles/profile_detail.html"
    section = "standards"

    @cached_property
    def version(self) -> ProfileVersion:
        return _version(self.request, self.object)

    def differences(self) -> Section:
        return differences_section(self.version.profile)

    def get_context_data(self, **kwargs: Any) -> dict[str, Any]:
        return super().get_context_data(
            sections=value_sections(self.version.profile),
            versions=self.object.versions.prefetch_related("studies").order_by("-number"),
            **kwargs,
        )


class ProfileFileView(BaseView):
    def get(self, request: HttpRequest, pk: int) -> HttpResponse:
        version = _version(request, get_object_or_404(StandardProfile, pk=pk))
        content = json.dumps(profile_document(version.profile), indent=1).encode()
        return download_response(f"standard-{pk}-version-{version.number}.json", content)


class ProfileCreateView(ServiceFormView):
    template_name = "profiles/profile_form.html"
    form_class = NewProfileForm
    section = "standards"
    intro = (
        "Go through your own copy of the standard, and change each value that differs. Reports "
        "will say that the values are the laboratory’s entries."
    )
    cancel_to = "profile-list"

    def heading(self) -> str:
        return f"Copy {_edition(self.request)}"

    def get_form_kwargs(self) -> dict[str, Any]:
        return super().get_form_kwargs() | {"profile": _edition(self.request)}

    def perform(self, **data: Any) -> HttpResponse:
        based_on = _edition(self.request).name
        record = services.create_profile(actor=self.actor, based_on=based_on, **data)
        return self.redirect_with_message(f"{record} is saved. New studies can choose it.", record)


class ProfileUpdateView(OptimisticLockFormView[StandardProfile]):
    queryset = StandardProfile.objects.all()
    template_name = "profiles/profile_form.html"
    form_class = ProfileForm
    section = "standards"
    title = "Edit {}"
    intro = "A changed name or value makes a new version. Each study keeps the one it was given."

    def get_initial(self) -> dict[str, Any]:
        return {name: getattr(self.record, name) for name in ("name", "notes", "retired")}

    def get_form_kwargs(self) -> dict[str, Any]:
        return super().get_form_kwargs() | {"profile": self.record.profile}

    def perform(self, **data: Any) -> HttpResponse:
        record = services.update_profile(actor=self.actor, standard_profile=self.record, **data)
        return self.redirect_with_message(f"{record.profile} is saved.", record)

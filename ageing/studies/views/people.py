from typing import Any

from django.conf import settings
from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect

from ageing.studies.forms import PeopleForm
from ageing.studies.models import Study
from ageing.studies.services import people, studies
from core.views.base import BaseView
from core.views.editing import OptimisticLockFormView

_NO_MAIL = "This installation sends no e-mail until an admin sets it up."


class StudyPeopleView(OptimisticLockFormView[Study]):
    queryset = Study.objects.all()
    form_class = PeopleForm
    section = "studies"
    title = "People of {}"

    @property
    def intro(self) -> str:  # type: ignore[override]
        text = "They get one e-mail when a finding first appears, or when a report awaits them."
        return text if settings.SENDS_MAIL else f"{text} {_NO_MAIL}"

    def get_form_kwargs(self) -> dict[str, Any]:
        return super().get_form_kwargs() | {"study": self.record}

    def perform(self, **data: Any) -> HttpResponse:
        study = studies.update_study(actor=self.actor, study=self.record, **data)
        return self.redirect_with_message("The study’s people are saved.", study)


class StudyFollowView(BaseView):
    """The button with which anyone follows a study."""

    def post(self, request: HttpRequest, pk: int) -> HttpResponse:
        study = get_object_or_404(Study, pk=pk)
        people.follow(actor=self.actor, study=study, user=self.actor)
        if not settings.SENDS_MAIL:
            messages.warning(request, f"You follow this study. {_NO_MAIL}")
        elif not self.actor.email:
            messages.warning(
                request, "You follow this study. Add an e-mail address to your account."
            )
        else:
            messages.success(request, "You follow this study, and get its e-mails.")
        return redirect(study)


class StudyUnfollowView(BaseView):
    def post(self, request: HttpRequest, pk: int) -> HttpResponse:
        study = get_object_or_404(Study, pk=pk)
        people.unfollow(actor=self.actor, study=study, user=self.actor)
        messages.success(request, "You no longer follow this study.")
        return redirect(study)

from typing import Any

from django.contrib import messages
from django.contrib.auth import update_session_auth_hash
from django.db.models import F
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect
from django.urls import reverse

from accounts import lockouts, services
from accounts.forms import NewUserForm, UserForm
from accounts.models import ApiToken, User
from core import history
from core.roles import Role
from core.views.base import BaseView, SearchListView, ServiceFormView
from core.views.editing import RecordUpdateView


class _UserAdminView(BaseView):
    role: Role | None = Role.ADMIN
    section = "people"


class UserListView(_UserAdminView, SearchListView[User]):
    model = User
    search_fields = ["username", "full_name", "email", "role"]

    def get_context_data(self, **kwargs: Any) -> dict[str, Any]:
        context, locked = super().get_context_data(**kwargs), lockouts.locked_addresses()
        people = [(each, locked.get(each.username)) for each in context["object_list"]]
        return context | {"people": people}


class UserUnlockView(_UserAdminView):
    def post(self, request: HttpRequest, pk: int) -> HttpResponse:
        user = get_object_or_404(User, pk=pk)
        if lockouts.unlock(actor=self.actor, user=user):
            messages.success(request, f"{user} may try again now.")
        else:
            messages.warning(request, f"{user} is no longer locked out, so nothing changed.")
        return redirect("user-list")


class TokenListView(_UserAdminView, SearchListView[ApiToken]):
    """Everyone's tokens, those that are not revoked first."""

    section = "tokens"
    template_name = "accounts/token_list.html"
    queryset = ApiToken.objects.select_related("user").order_by(
        F("revoked_at").desc(nulls_first=True), "user__username", "-id"
    )
    search_fields = ["name", "prefix", "user__username", "user__full_name"]


class UserCreateView(_UserAdminView, ServiceFormView):
    form_class = NewUserForm
    title = "Add a person"
    intro = "Hand them the password in person. They can change it on their account page."
    cancel_to = "user-list"

    def perform(self, **data: Any) -> HttpResponse:
        user = services.create_user(actor=self.actor, **data)
        return self.redirect_with_message(f"{user} can now sign in.", self.cancel_to)


class UserUpdateView(_UserAdminView, RecordUpdateView[User]):
    queryset = User.objects.all()
    form_class = UserForm
    title = "{}"

    def cancel_url(self) -> str:
        return reverse("user-list")

    def get_form_kwargs(self) -> dict[str, Any]:
        return super().get_form_kwargs() | {"owner": self.record}

    def changes(self) -> list[history.Change]:
        return history.changes(User, id=self.record.pk)

    def perform(self, **data: Any) -> HttpResponse:
        user = services.update_user(actor=self.actor, user=self.record, **data)
        if user == self.actor:
            update_session_auth_hash(self.request, user)
        next_page = "home" if user == self.actor else "user-list"
        return self.redirect_with_message(f"{user} is saved.", next_page)

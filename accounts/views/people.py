from typing import Any

from django.contrib.auth import update_session_auth_hash
from django.http import HttpResponse
from django.urls import reverse

from accounts import services
from accounts.forms import NewUserForm, UserForm
from accounts.models import User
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

    def changes(self) -> list[history.Change]:
        return history.changes(User, id=self.record.pk)

    def perform(self, **data: Any) -> HttpResponse:
        user = services.update_user(actor=self.actor, user=self.record, **data)
        if user == self.actor:
            update_session_auth_hash(self.request, user)
        next_page = "home" if user == self.actor else "user-list"
        return self.redirect_with_message(f"{user} is saved.", next_page)

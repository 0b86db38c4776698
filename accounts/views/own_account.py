from typing import Any

from django.contrib import messages
from django.contrib.auth import update_session_auth_hash
from django.http import HttpRequest, HttpResponse, JsonResponse
from django.middleware.csrf import get_token
from django.shortcuts import get_object_or_404, redirect
from django.urls import reverse
from django.utils.decorators import method_decorator
from django.views.decorators.cache import never_cache

from accounts import services, tokens
from accounts.forms import ChangePasswordForm, DigestForm, TokenForm
from accounts.models import ApiToken, User
from accounts.passwords import confirm_password
from core import site
from core.roles import Role
from core.views.base import BaseView, ServiceFormView


@method_decorator(never_cache, name="dispatch")
class AccountView(ServiceFormView):
    role = Role.VIEWER
    section = "account"
    template_name = "accounts/account.html"
    form_class = TokenForm

    def perform(self, **data: Any) -> HttpResponse:
        token, secret = tokens.issue_token(actor=self.actor, user=self.actor, **data)
        if token.scope == ApiToken.Scope.CALENDAR:
            secret = site.origin(self.request) + reverse("calendar", args=[secret])
        # A redirect with a message would carry the secret through a cookie or the session table.
        return self.render_to_response(self.get_context_data(form=TokenForm(), secret=secret))


class TokenRevokeView(BaseView):
    def post(self, request: HttpRequest, pk: int) -> HttpResponse:
        token = get_object_or_404(tokens.manageable_by(self.actor), pk=pk)
        tokens.revoke_token(actor=self.actor, token=token)
        messages.success(request, f"The token “{token}” no longer works.")
        is_own_page = token.user == self.actor and "listed" not in request.POST
        return redirect("account" if is_own_page else "token-list")


class DigestView(ServiceFormView):
    role = Role.VIEWER
    section = cancel_to = "account"
    form_class = DigestForm
    title = "Daily digest"

    def get_form_kwargs(self) -> dict[str, Any]:
        return super().get_form_kwargs() | {"instance": User.objects.get(pk=self.actor.pk)}

    def perform(self, **data: Any) -> HttpResponse:
        services.update_user(actor=self.actor, user=self.actor, **data)
        return self.redirect_with_message("Your choice is saved.", "account")


@never_cache
def session(request: HttpRequest) -> JsonResponse:
    """Return a fresh CSRF token.

    A page asks just before it sends a form, and keeps the form if the sign-in has expired.
    """
    return JsonResponse({"csrf_token": get_token(request)})


class PasswordChangeView(ServiceFormView):
    role = Role.VIEWER
    section = cancel_to = "account"
    form_class = ChangePasswordForm
    title = "Change your password"

    def get_form_kwargs(self) -> dict[str, Any]:
        return super().get_form_kwargs() | {"owner": self.actor}

    def perform(self, **data: Any) -> HttpResponse:
        field = "current_password"
        confirm_password(self.request, self.actor, data.pop(field), field=field)
        user = services.update_user(actor=self.actor, user=self.actor, **data)
        update_session_auth_hash(self.request, user)
        return self.redirect_with_message("Your password is changed.", self.cancel_to)

"""Views that reset a forgotten password by e-mail, if the laboratory can send mail."""

from functools import cached_property
from typing import Any

from django.conf import settings
from django.contrib.auth import forms as auth_forms
from django.contrib.auth.decorators import login_not_required
from django.contrib.auth.tokens import PasswordResetTokenGenerator
from django.core.cache import cache
from django.http import HttpRequest, HttpResponse, HttpResponseBase
from django.shortcuts import redirect, render
from django.utils.decorators import method_decorator
from django.utils.http import urlsafe_base64_decode

from accounts import services
from accounts.forms import PasswordResetForm
from accounts.models import User
from core import site
from core.views.base import ServiceFormView

MIN_MAIL_INTERVAL_S = 300


class _ResetLinks(PasswordResetTokenGenerator):
    """Django's links, which also end for good when their person is deactivated."""

    def _make_hash_value(self, user: Any, timestamp: int) -> str:
        return f"{super()._make_hash_value(user, timestamp)}{user.session_generation or ''}"


@method_decorator(login_not_required, name="dispatch")
class PasswordResetRequestView(ServiceFormView):
    role = None
    form_class = auth_forms.PasswordResetForm
    title = "Reset your password"
    button = "Send a link"

    def dispatch(self, request: HttpRequest, *args: Any, **kwargs: Any) -> HttpResponseBase:
        if not settings.SENDS_MAIL:
            return redirect("sign-in")
        return super().dispatch(request, *args, **kwargs)

    def form_valid(self, form: Any) -> HttpResponse:
        address = form.cleaned_data["email"].casefold().encode().hex()[:200]
        if cache.add(f"reset-{address}", True, MIN_MAIL_INTERVAL_S):
            form.save(
                request=self.request,
                token_generator=_ResetLinks(),
                subject_template_name="accounts/reset_subject.txt",
                email_template_name="accounts/reset_mail.txt",
                extra_email_context={"site_url": site.origin(self.request)},
            )
        # The message is the same for any address, so that it does not reveal which are known.
        return self.redirect_with_message(
            "If that address is known here, a link is on its way to it.", "sign-in"
        )


@method_decorator(login_not_required, name="dispatch")
class PasswordResetConfirmView(ServiceFormView):
    role = None
    form_class = PasswordResetForm
    title = "Choose a new password"

    @cached_property
    def user_to_reset(self) -> User | None:
        try:
            user = User.objects.get(
                pk=int(urlsafe_base64_decode(self.kwargs["uid"])), is_active=True
            )
        except (ValueError, User.DoesNotExist):
            return None
        return user if _ResetLinks().check_token(user, self.kwargs["token"]) else None

    def dispatch(self, request: HttpRequest, *args: Any, **kwargs: Any) -> HttpResponseBase:
        if self.user_to_reset is None:
            return render(request, "accounts/link_used.html", {"reset": True}, status=404)
        return super().dispatch(request, *args, **kwargs)

    def get_form_kwargs(self) -> dict[str, Any]:
        return super().get_form_kwargs() | {"owner": self.user_to_reset}

    def perform(self, **data: Any) -> HttpResponse:
        if self.user_to_reset:
            services.update_user(actor=self.user_to_reset, user=self.user_to_reset, **data)
        return self.redirect_with_message("Your password is changed. Sign in with it.", "sign-in")

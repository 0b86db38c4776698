from typing import Any

from django.conf import settings
from django.contrib.auth import login
from django.contrib.auth.decorators import login_not_required
from django.contrib.auth.views import LoginView
from django.http import HttpRequest, HttpResponse, HttpResponseBase
from django.shortcuts import render
from django.utils.decorators import method_decorator

from accounts import first_admin
from accounts.forms import FirstAdminForm, SignInForm
from core.views.base import ServiceFormView


class SignInView(LoginView):
    template_name = "accounts/sign_in.html"
    form_class = SignInForm

    def needs_admin(self) -> bool:
        return first_admin.is_needed()


@method_decorator(login_not_required, name="dispatch")
class FirstAdminView(ServiceFormView):
    role = None
    form_class = FirstAdminForm
    title = "Welcome to Endurance Lab"
    intro = "Create the laboratory's admin. This link then stops working."
    button = "Create admin"

    def dispatch(self, request: HttpRequest, *args: Any, **kwargs: Any) -> HttpResponseBase:
        if not first_admin.is_valid(kwargs["token"]):
            return render(request, "accounts/link_used.html", status=404)
        return super().dispatch(request, *args, **kwargs)

    def perform(self, **data: Any) -> HttpResponse:
        login(self.request, first_admin.create_admin(**data), settings.AUTHENTICATION_BACKENDS[-1])
        return self.redirect_with_message(
            "You are the admin. Add your colleagues under People.", "home"
        )

from django.contrib.auth.views import LogoutView
from django.urls import path

from accounts.views import own_account, people, reset, sign_in

urlpatterns = [
    path("sign-in/", sign_in.SignInView.as_view(), name="sign-in"),
    path("sign-out/", LogoutView.as_view(), name="sign-out"),
    path("reset/", reset.PasswordResetRequestView.as_view(), name="reset-request"),
    path("reset/<uid>/<token>/", reset.PasswordResetConfirmView.as_view(), name="reset"),
    path("set-up/<token>/", sign_in.FirstAdminView.as_view(), name="first-admin"),
    path("account/", own_account.AccountView.as_view(), name="account"),
    path("session/", own_account.session, name="session"),
    path("account/digest/", own_account.DigestView.as_view(), name="digest"),
    path("account/password/", own_account.PasswordChangeView.as_view(), name="password-change"),
    path(
        "account/tokens/<int:pk>/revoke/",
        own_account.TokenRevokeView.as_view(),
        name="token-revoke",
    ),
    path("people/", people.UserListView.as_view(), name="user-list"),
    path("people/new/", people.UserCreateView.as_view(), name="user-create"),
    path("people/<int:pk>/", people.UserUpdateView.as_view(), name="user-edit"),
    path("people/<int:pk>/unlock/", people.UserUnlockView.as_view(), name="user-unlock"),
    path("tokens/", people.TokenListView.as_view(), name="token-list"),
]

from django.contrib.auth.views import LogoutView
from django.urls import path

from accounts.views import own_account, people, reset, sign_in

urlpatterns = [
    path("sign-in/", sign_in.SignIn.as_view(), name="sign-in"),
    path("sign-out/", LogoutView.as_view(), name="sign-out"),
    path("reset/", reset.ResetRequest.as_view(), name="reset-request"),
    path("reset/<uid>/<token>/", reset.Reset.as_view(), name="reset"),
    path("set-up/<token>/", sign_in.FirstAdmin.as_view(), name="first-admin"),
    path("account/", own_account.Account.as_view(), name="account"),
    path("session/", own_account.session, name="session"),
    path("account/digest/", own_account.Digest.as_view(), name="digest"),
    path("account/password/", own_account.PasswordChange.as_view(), name="password-change"),
    path("account/tokens/<int:pk>/revoke/", own_account.TokenRevoke.as_view(), name="token-revoke"),
    path("people/", people.UserList.as_view(), name="user-list"),
    path("people/new/", people.UserCreate.as_view(), name="user-create"),
    path("people/<int:pk>/", people.UserEdit.as_view(), name="user-edit"),
]

from datetime import timedelta

from django.core import serializers
from rest_framework.test import APIClient

from accounts.models import ApiToken
from accounts.services import update_user
from tests.clock import START


def who(secret):
    return APIClient(headers={"Authorization": f"Token {secret}"}).get("/api/v1/users/me/")


def test_a_token_is_shown_once_and_never_stored(browse):
    viewer = browse("viewer")
    secret = viewer.post("/account/", {"name": "Logger", "scope": "api"}).context["secret"]
    assert who(secret).json()["username"] == "viewer"
    assert secret not in viewer.get("/account/").text
    stored = serializers.serialize("json", [*ApiToken.objects.all(), *ApiToken.history.all()])
    assert secret not in stored


def test_only_its_owner_sees_and_revokes_a_token(call, browse):
    made = call("viewer").post("/api/v1/tokens/", {"name": "Logger"}).json()
    admin = call("admin")
    assert admin.get("/api/v1/tokens/").json()["count"] == 1
    assert admin.delete(f"/api/v1/tokens/{made['id']}/").status_code == 404
    assert browse("admin").post(f"/account/tokens/{made['id']}/revoke/").status_code == 404
    assert who(made["token"]).status_code == 200
    browse("viewer").post(f"/account/tokens/{made['id']}/revoke/")
    assert who(made["token"]).status_code == 401


def test_an_inactive_person_cannot_use_a_token(call, people):
    viewer = call("viewer")
    update_user(actor=people["admin"], user=people["viewer"], is_active=False)
    assert viewer.get("/api/v1/studies/").status_code == 401


def test_a_token_cannot_be_made_for_a_day_that_has_passed(api):
    yesterday = START.date() - timedelta(days=1)
    answer = api.post("/api/v1/tokens/", {"name": "Logger", "expires_on": yesterday})
    assert (answer.status_code, list(answer.json())) == (400, ["expires_on"])

from datetime import date
from typing import Any

from django.db.models import QuerySet
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response

from accounts import services, tokens
from accounts.models import ApiToken, User
from core.api.policies import Pagination
from core.api.serializers import RecordSerializer
from core.api.views import ReadOnlyRecordViewSet, RecordViewSet
from core.roles import Role


class UserSerializer(RecordSerializer[User]):
    password = serializers.CharField(
        write_only=True, required=False, trim_whitespace=False, max_length=200
    )
    revoke_tokens = serializers.BooleanField(
        write_only=True, required=False, help_text="End all of the person's tokens."
    )

    class Meta:
        model = User
        fields = [
            "id",
            "username",
            "full_name",
            "email",
            "role",
            "is_active",
            "wants_digest",
            "password",
            "revoke_tokens",
        ]


class TokenSerializer(RecordSerializer[ApiToken]):
    user = serializers.CharField(source="user.username", read_only=True)

    class Meta:
        model = ApiToken
        fields = ["id", "user", "name", "scope", "expires_on", "prefix", "created_at", "revoked_at"]
        read_only_fields = ["prefix", "created_at", "revoked_at"]


class NewTokenSerializer(TokenSerializer):
    token = serializers.CharField(
        read_only=True, help_text="Shown this once: a repeat has it empty."
    )

    class Meta(TokenSerializer.Meta):
        fields = [*TokenSerializer.Meta.fields, "token"]


class UserViewSet(RecordViewSet[User]):
    """The laboratory's users. Only admins may read or change them."""

    queryset = User.objects.all()
    serializer_class = UserSerializer
    read_role = write_role = Role.ADMIN
    filterset_fields = ["username", "role", "is_active"]
    search_fields = ["username", "full_name", "email"]

    def create_record(self, **values: Any) -> User:
        values.pop("revoke_tokens", None)
        return services.create_user(actor=self.actor, **values)

    def update_record(self, record: User, /, **values: Any) -> User:
        return services.update_user(actor=self.actor, user=record, **values)

    @extend_schema(responses=TokenSerializer(many=True), filters=False)
    @action(detail=True, url_path="tokens", query_parameters=Pagination.parameters)
    def list_tokens(self, request: Request, pk: int) -> Response:
        """List the person's tokens."""
        return self.paginated_response(self.get_object().tokens.all(), TokenSerializer)

    @action(detail=False, read_role=Role.VIEWER)
    def me(self, request: Request) -> Response:
        """Return the calling user. Every role may ask."""
        return self.record_response(self.actor)


class TokenViewSet(ReadOnlyRecordViewSet[ApiToken]):
    """API tokens. The list has the caller's own, and an admin may read or revoke anyone's."""

    queryset = ApiToken.objects.none()
    serializer_class = TokenSerializer
    write_role = Role.VIEWER
    search_fields = ["name"]
    secret_keys = ["token"]

    def get_queryset(self) -> QuerySet[ApiToken]:
        if getattr(self, "swagger_fake_view", False):
            return self.queryset
        if self.action == "list":
            return self.actor.tokens.all()
        return tokens.manageable_by(self.actor)

    @extend_schema(responses={201: NewTokenSerializer})
    def create(self, request: Request) -> Response:
        values = self.validate_body(TokenSerializer)
        last_day = request.auth.expires_on if isinstance(request.auth, ApiToken) else None
        if last_day and (values.get("expires_on") or date.max) > last_day:
            raise serializers.ValidationError(
                {"expires_on": [f"It cannot outlast the token that makes it, {last_day}."]}
            )
        token, secret = tokens.issue_token(actor=self.actor, user=self.actor, **values)
        return Response(TokenSerializer(token).data | {"token": secret}, status=201)

    def destroy(self, request: Request, pk: int) -> Response:
        """Revoke the token."""
        tokens.revoke_token(actor=self.actor, token=self.get_object())
        return Response(status=204)

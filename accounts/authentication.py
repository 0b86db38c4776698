from drf_spectacular.authentication import TokenScheme
from rest_framework import authentication, exceptions

from accounts.models import ApiToken, User
from accounts.tokens import find_token


class TokenAuthentication(authentication.TokenAuthentication):
    def authenticate_credentials(self, key: str) -> tuple[User, ApiToken]:
        token = find_token(key, ApiToken.Scope.API, ApiToken.Scope.READ)
        if token is None:
            raise exceptions.AuthenticationFailed("This token is unknown, revoked or expired.")
        return token.user, token


class _OpenApiTokenScheme(TokenScheme):  # type: ignore[no-untyped-call]
    """The OpenAPI description of `TokenAuthentication`. Defining the class registers it."""

    target_class = "accounts.authentication.TokenAuthentication"
    priority = 1

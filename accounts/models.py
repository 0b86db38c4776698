from collections.abc import Mapping
from typing import ClassVar, Self

from django.contrib.auth.base_user import AbstractBaseUser, BaseUserManager
from django.contrib.auth.validators import UnicodeUsernameValidator
from django.core.exceptions import ValidationError
from django.db import models
from simple_history.models import HistoricalRecords

from core import clock
from core.deletion import prevent_delete
from core.roles import ACTS_AS, Role


@prevent_delete
class User(AbstractBaseUser):
    username = models.CharField(max_length=60, unique=True, validators=[UnicodeUsernameValidator()])
    full_name = models.CharField(max_length=120, blank=True)
    email = models.EmailField("e-mail address", blank=True)
    role = models.CharField(
        max_length=12,
        choices=Role,
        help_text="Viewers read, technicians record, engineers plan and decide, "
        "admins manage people. Each role includes the ones before it.",
    )
    is_active = models.BooleanField(
        "active", default=True, help_text="Someone inactive can neither sign in nor use a token."
    )
    wants_digest = models.BooleanField("daily e-mail digest", default=False)
    digest_sent_at = models.DateTimeField(null=True, blank=True)
    session_generation = models.PositiveIntegerField(default=0, editable=False)
    """Raising this ends all of the person's sign-ins for good."""

    objects: ClassVar[BaseUserManager[Self]] = BaseUserManager()
    history = HistoricalRecords(
        excluded_fields=["password", "last_login", "digest_sent_at", "session_generation"]
    )

    USERNAME_FIELD = "username"

    class Meta:
        ordering = ["username"]
        constraints = [
            models.CheckConstraint(condition=models.Q(role__in=Role.values), name="known_role")
        ]

    def __str__(self) -> str:
        return self.full_name or self.username

    def clean(self) -> None:
        super().clean()
        if self.wants_digest and not self.email:
            raise ValidationError({"email": "The digest needs an address."})

    def get_session_auth_hash(self) -> str:
        # At 0 it is Django's own, which keeps the sign-ins from before an upgrade.
        return f"{super().get_session_auth_hash()}{self.session_generation or ''}"

    def has_role(self, role: Role) -> bool:
        return ACTS_AS[self.role][role]

    @property
    def acts_as(self) -> Mapping[str, bool]:
        """The roles that the user's role includes, for templates: `user.acts_as.engineer`."""
        return ACTS_AS[self.role]


class ApiTokenQuerySet(models.QuerySet["ApiToken"]):
    def in_force(self) -> "ApiTokenQuerySet":
        return self.filter(revoked_at=None).exclude(expires_on__lt=clock.today())


class ApiToken(models.Model):
    class Scope(models.TextChoices):
        API = "api", "The API"
        READ = "read", "The API, for reading only"
        CALENDAR = "calendar", "A calendar feed"

    user = models.ForeignKey(User, models.PROTECT, related_name="tokens")
    name = models.CharField(max_length=80, help_text="The program or computer that will use it.")
    scope = models.CharField("opens", max_length=10, choices=Scope, default=Scope.API)
    prefix = models.CharField(max_length=12)
    digest = models.CharField(max_length=64, unique=True)
    created_at = models.DateTimeField(default=clock.now)
    expires_on = models.DateField(
        "last day", null=True, blank=True, help_text="Empty for a token that lasts until revoked."
    )
    revoked_at = models.DateTimeField(null=True, blank=True)

    objects = ApiTokenQuerySet.as_manager()
    history = HistoricalRecords(excluded_fields=["digest", "created_at"])
    history_key = "API token"

    class Meta:
        ordering = ["-id"]
        verbose_name = "API token"

    def __str__(self) -> str:
        return self.name

    @property
    def expired(self) -> bool:
        return self.expires_on is not None and self.expires_on < clock.today()

    @property
    def is_read_only(self) -> bool:
        return self.scope == self.Scope.READ


class SignIn(models.Model):
    """An attempt to sign in, or the beginning or end of a lock-out."""

    class Outcome(models.TextChoices):
        SIGNED_IN = "signed-in", "signed in"
        FAILED = "failed", "failed"
        LOCKED_OUT = "locked-out", "locked out"
        UNLOCKED = "unlocked", "unlocked"

    at = models.DateTimeField(default=clock.now, db_index=True)
    outcome = models.CharField(max_length=10, choices=Outcome)
    username = models.CharField(max_length=60, help_text="As it was typed.")
    user = models.ForeignKey(
        User,
        models.PROTECT,
        null=True,
        related_name="+",
        help_text="Who signed in, or lifted the lock-out. Nobody knows who failed.",
    )
    address = models.CharField(max_length=45, blank=True)

    class Meta:
        ordering = ["-id"]
        verbose_name = "sign-in"

    def __str__(self) -> str:
        return f"{self.username} {self.get_outcome_display()}"

from functools import cached_property

from django.db import models
from django.db.models.functions import Lower
from django.urls import reverse
from simple_history.models import HistoricalRecords

from core.deletion import prevent_delete
from endurance import Profile, make_profile
from endurance.profiles.documents import MAX_NAME
from endurance.profiles.editions import EDITIONS


def edition_choices() -> list[tuple[str, str]]:
    """Return the built-in editions as a field's choices. Migrations import this function."""
    return [(name, name) for name in EDITIONS]


@prevent_delete
class StandardProfile(models.Model):
    """A standard whose values the laboratory has entered from its own copy of the text."""

    name = models.CharField(
        max_length=MAX_NAME, unique=True, help_text="As reports will give it, with its year."
    )
    based_on = models.CharField(max_length=40, choices=edition_choices)
    differences = models.JSONField(default=dict, blank=True)
    """The values that differ from the edition's, under the names that `Profile` has."""
    version = models.PositiveSmallIntegerField(default=1)
    retired = models.BooleanField(default=False, help_text="A retired standard takes no new study.")
    notes = models.TextField(max_length=2000, blank=True)

    history = HistoricalRecords()

    class Meta:
        ordering = ["name"]
        constraints = [
            models.UniqueConstraint(
                Lower("name"),
                name="profile_name_in_any_case",
                violation_error_message="Another standard has this name, but for capital letters.",
            )
        ]

    def __str__(self) -> str:
        return self.name

    def get_absolute_url(self) -> str:
        return reverse("profile", args=[self.pk])

    @property
    def profile(self) -> Profile:
        names = {"name": self.name, "based_on": self.based_on, "version": self.version}
        return make_profile(names | self.differences)


class ProfileVersionQuerySet(models.QuerySet["ProfileVersion"]):
    def offered(self) -> "ProfileVersionQuerySet":
        """Select the latest version of each profile that is not retired."""
        return self.filter(
            number=models.F("standard_profile__version"), standard_profile__retired=False
        )


@prevent_delete
class ProfileVersion(models.Model):
    """A profile as it once was. A study points to this, so later edits leave the study alone."""

    standard_profile = models.ForeignKey(StandardProfile, models.PROTECT, related_name="versions")
    number = models.PositiveSmallIntegerField()
    document = models.JSONField()

    objects = ProfileVersionQuerySet.as_manager()

    class Meta:
        ordering = ["standard_profile_id", "number"]
        constraints = [
            models.UniqueConstraint(
                fields=["standard_profile", "number"], name="one_version_a_number"
            )
        ]

    def __str__(self) -> str:
        return f"{self.document['name']}, version {self.number}"

    def get_absolute_url(self) -> str:
        return f"{reverse('profile', args=[self.standard_profile_id])}?version={self.number}"

    @cached_property
    def profile(self) -> Profile:
        return make_profile(self.document)

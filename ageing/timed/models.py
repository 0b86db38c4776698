from dataclasses import replace

from django.db import models
from simple_history.models import HistoricalRecords

from ageing.studies.models import Specimen, SpecimenSet
from core.deletion import prevent_delete
from core.validators import Within
from endurance import Life

PASSED_BEFORE_FAILED = "The last test passed must come before a failure."


@prevent_delete
class Lifetime(models.Model):
    """The time at which a specimen failed, or for which it has lasted so far.

    With `passed_h`, the failure was found at a test, and happened some time between the two.
    """

    specimen = models.OneToOneField(Specimen, models.PROTECT, related_name="lifetime")
    hours = models.FloatField(validators=[Within("LIFE_HOURS")])
    failed = models.BooleanField()
    passed_h = models.FloatField(
        "hours at the last test passed", null=True, blank=True, validators=[Within("READING_HOURS")]
    )
    location = models.CharField("failure location", max_length=120, blank=True)

    history = HistoricalRecords()

    class Meta:
        constraints = [
            models.CheckConstraint(
                condition=models.Q(passed_h=None)
                | models.Q(failed=True, passed_h__lt=models.F("hours")),
                name="passed_before_failed",
                violation_error_message=PASSED_BEFORE_FAILED,
            )
        ]

    def __str__(self) -> str:
        return f"time of {self.specimen}"


def life_of(specimen: Specimen) -> Life:
    lifetime = getattr(specimen, "lifetime", None) or Lifetime(hours=0, failed=False)
    life = Life(
        hours=lifetime.hours,
        failed=lifetime.failed,
        position=specimen.position,
        location=lifetime.location,
    )
    if lifetime.passed_h is not None:
        between_h = lifetime.passed_h, lifetime.hours
        life = replace(life, hours=sum(between_h) / 2, between_h=between_h)
    return life.withdraw() if specimen.withdrawn else life


def lifetimes(specimen_set: SpecimenSet) -> dict[int, Lifetime]:
    """Return the set's lifetimes, keyed by the specimen's position."""
    rows = Lifetime.objects.filter(specimen__specimen_set=specimen_set).select_related("specimen")
    return {each.specimen.position: each for each in rows.order_by("specimen__position")}

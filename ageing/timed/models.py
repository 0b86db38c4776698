from django.db import models
from simple_history.models import HistoricalRecords

from accounts.base.validators import Within
from ageing.studies.models import Specimen, SpecimenSet


class Lifetime(models.Model):
    """When a specimen failed, or how long it has lasted so far."""

    specimen = models.OneToOneField(Specimen, models.PROTECT, related_name="lifetime")
    hours = models.FloatField(validators=[Within("LIFE_HOURS")])
    failed = models.BooleanField()

    history = HistoricalRecords()

    def __str__(self) -> str:
        return f"time of {self.specimen}"


def lifetimes(specimen_set: SpecimenSet) -> dict[int, Lifetime]:
    """By position."""
    found = Lifetime.objects.filter(specimen__specimen_set=specimen_set).select_related("specimen")
    return {each.specimen.position: each for each in found.order_by("specimen__position")}

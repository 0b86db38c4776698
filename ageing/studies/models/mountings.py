from django.db import models
from simple_history.models import HistoricalRecords

from ageing.studies.models.sets import SpecimenSet
from specimens.models import Holder


class Mounting(models.Model):
    """A run of a set's positions, in a run of one holder's places."""

    specimen_set = models.ForeignKey(
        SpecimenSet, models.PROTECT, related_name="mountings", verbose_name="set"
    )
    holder = models.ForeignKey(Holder, models.PROTECT, related_name="mountings")
    first_position = models.PositiveSmallIntegerField()
    first_place = models.PositiveSmallIntegerField()
    count = models.PositiveSmallIntegerField("specimens")

    history = HistoricalRecords()

    class Meta:
        ordering = ["specimen_set_id", "first_position"]
        constraints = [
            models.UniqueConstraint(fields=["specimen_set", "holder"], name="one_mounting_a_holder")
        ]

    def __str__(self) -> str:
        return f"mounting on {self.holder}"

    @property
    def positions(self) -> range:
        return range(self.first_position, self.first_position + self.count)

    @property
    def places(self) -> range:
        return range(self.first_place, self.first_place + self.count)


MOUNTINGS = models.Prefetch("mountings", Mounting.objects.select_related("holder"))
"""What a query of sets prefetches, so that each can name its holders."""

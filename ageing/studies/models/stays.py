from django.db import models
from simple_history.models import HistoricalRecords

from ageing.ovens.models import Oven
from ageing.studies.models.sets import SpecimenSet
from ageing.studies.models.studies import Study
from core import clock
from core.quick_loading import QuickLoading


class Stay(QuickLoading, models.Model):
    """A set's time in an oven. A cycle has several if the set came out, or moved, on the way.

    Its `cycle`, and an unloading that nobody recorded, follow from the set's timeline. Only
    `services.timeline` writes them.
    """

    specimen_set = models.ForeignKey(
        SpecimenSet, models.PROTECT, related_name="stays", verbose_name="set"
    )
    cycle = models.PositiveSmallIntegerField()
    oven = models.ForeignKey(Oven, models.PROTECT, null=True, blank=True, related_name="stays")
    loaded_at = models.DateTimeField("in the oven at")
    unloaded_at = models.DateTimeField("out of the oven at", null=True, blank=True)
    cancelled = models.BooleanField(default=False, help_text="For a tap that was a mistake.")
    began_with_move = models.BooleanField(
        default=False, help_text="The set came straight from another oven, and was not loaded."
    )
    unloading_inferred = models.BooleanField(
        default=False, help_text="Nobody recorded the unloading, so it follows from a later event."
    )
    came_out_with = models.ForeignKey(
        "self",
        models.SET_NULL,
        null=True,
        blank=True,
        related_name="+",
        help_text="A stay on the same holder, whose inferred unloading is this one's too.",
    )
    aged_with = models.ForeignKey(
        SpecimenSet,
        models.PROTECT,
        null=True,
        blank=True,
        related_name="+",
        help_text="A set on the same holder, whose untapped cycle is all that tells of this stay.",
    )
    aged_with_cycle = models.PositiveSmallIntegerField(null=True, blank=True)
    ends_cycle = models.BooleanField(
        default=False, help_text="The cycle ended with it, though no numbered entry says so."
    )

    history = HistoricalRecords(
        excluded_fields=[
            "began_with_move",
            "unloading_inferred",
            "came_out_with",
            "aged_with",
            "aged_with_cycle",
            "ends_cycle",
        ]
    )

    class Meta:
        ordering = ["loaded_at", "id"]
        constraints = [
            models.UniqueConstraint(
                fields=["specimen_set"],
                condition=models.Q(unloaded_at=None, cancelled=False),
                name="one_open_stay_a_set",
            )
        ]

    def __str__(self) -> str:
        return f"the times of cycle {self.cycle} at {self.specimen_set}"

    def get_absolute_url(self) -> str:
        return f"{self.specimen_set.get_absolute_url()}#times"

    def clean(self) -> None:
        if self.loaded_at:
            clock.check_past("loaded_at", self.loaded_at)
            if self.unloaded_at:
                clock.check_period("unloaded_at", self.loaded_at, self.unloaded_at)

    @property
    def lock_owners(self) -> list[Study]:
        return self.specimen_set.lock_owners

    @property
    def is_recorded(self) -> bool:
        """Whether its cycle's result has been entered."""
        return self.cycle <= self.specimen_set.cycles_recorded

    @property
    def has_recorded_unloading(self) -> bool:
        return self.unloaded_at is not None and not self.unloading_inferred

    @property
    def span(self) -> tuple[float, float]:
        """The stay's start and end in seconds since 1970. An open stay ends now."""
        return self.loaded_at.timestamp(), (self.unloaded_at or clock.now()).timestamp()


class PendingMove(models.Model):
    """A move or a stop since a stay began. It ends the stay, if nothing earlier does.

    It waits here while the stay has an unloading, because that may yet be undone.
    """

    stay = models.ForeignKey(Stay, models.CASCADE, related_name="pending_moves")
    at = models.DateTimeField()
    oven = models.ForeignKey(Oven, models.PROTECT, null=True, blank=True, related_name="+")
    is_stop = models.BooleanField(default=False)

    class Meta:
        ordering = ["at", "id"]

    def __str__(self) -> str:
        return f"move after stay {self.stay_id}"


class StayLog(models.Model):
    """A summary of the oven's readings in a finished stay. It is deleted when either changes."""

    stay = models.OneToOneField(Stay, models.CASCADE, primary_key=True, related_name="log")
    exposure = models.JSONField(null=True)

    def __str__(self) -> str:
        return f"log of stay {self.pk}"

from django.db import models
from django.urls import reverse
from simple_history.models import HistoricalRecords

from accounts.models import User
from ageing.studies.models.sets import Specimen
from ageing.studies.models.studies import Study
from core import clock
from core.deletion import prevent_delete


@prevent_delete
class DamageReport(models.Model):
    """A report that a specimen was dropped or damaged. It counts until an engineer decides."""

    class Decision(models.TextChoices):
        WITHDRAWN = "withdrawn", "Withdraw it"
        KEPT = "kept", "Keep it in the test"

    specimen = models.ForeignKey(Specimen, models.PROTECT, related_name="damage_reports")
    description = models.CharField("what happened", max_length=300)
    after_cycle = models.PositiveSmallIntegerField(help_text="The set's last result at the time.")
    reported_by = models.ForeignKey(User, models.PROTECT, related_name="+")
    reported_at = models.DateTimeField(default=clock.now)
    decision = models.CharField(max_length=10, blank=True, choices=Decision)

    history = HistoricalRecords(excluded_fields=["after_cycle", "reported_by", "reported_at"])
    harmless_fields = {"specimen", "description", "decision"}

    class Meta:
        ordering = ["id"]
        constraints = [
            models.UniqueConstraint(
                fields=["specimen"],
                condition=models.Q(decision=""),
                name="one_open_report_a_specimen",
                violation_error_message="That specimen is already reported.",
            )
        ]

    def __str__(self) -> str:
        return f"report on {self.specimen}"

    def get_absolute_url(self) -> str:
        return reverse("set", args=[self.specimen.specimen_set_id])

    @property
    def lock_owners(self) -> list[Study]:
        return self.specimen.lock_owners

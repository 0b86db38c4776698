from django.db import models
from simple_history.models import HistoricalRecords

from accounts.models import User
from ageing.studies.damage import UNDECIDED
from ageing.studies.models import Study
from core import clock
from endurance.wording import celsius
from reports.issuing.models import Submission


class RaisedFindingQuerySet(models.QuerySet["RaisedFinding"]):
    def standing(self) -> "RaisedFindingQuerySet":
        return self.filter(cleared_at=None)

    def asking(self) -> "RaisedFindingQuerySet":
        return self.filter(asks=True)

    def update_asking(self) -> None:
        """Decide which of these need attention. A damaged specimen asks for a decision instead."""
        due = self.filter(
            cleared_at=None, settled=False, acknowledgement=None, study__archived_at=None
        ).exclude(code=UNDECIDED.code)
        self.filter(asks=True).exclude(pk__in=due.values("pk")).update(asks=False)
        due.filter(asks=False).update(asks=True)


class RaisedFinding(models.Model):
    """A finding or an early warning, from the evaluation that first had it to the last."""

    DESCRIBED_BY = ("code", "severity", "early", "temperature_c", "title")

    study = models.ForeignKey(Study, models.PROTECT, related_name="+")
    key = models.CharField(max_length=200)
    """What makes it the same finding in the next evaluation, though its figures have moved."""
    code = models.CharField(max_length=60)
    severity = models.CharField(max_length=10)
    early = models.BooleanField(help_text="Whether it is an early warning of the forecast.")
    temperature_c = models.FloatField(null=True)
    title = models.TextField()
    message = models.TextField()
    remedy = models.TextField()
    raised_at = models.DateTimeField(default=clock.now)
    cleared_at = models.DateTimeField(null=True)
    settled = models.BooleanField(
        default=False,
        help_text="A report was issued with it, or its study ended before an upgrade.",
    )

    asks = models.BooleanField(default=False)
    """What `update_asking` last decided, so that the register need not look at every finding."""

    objects = RaisedFindingQuerySet.as_manager()

    class Meta:
        ordering = ["-id"]
        verbose_name = "finding"
        indexes = [
            models.Index(
                fields=["-raised_at", "id"], condition=models.Q(asks=True), name="asking_findings"
            )
        ]
        constraints = [
            models.UniqueConstraint(
                fields=["study", "key"], condition=models.Q(cleared_at=None), name="stands_once"
            )
        ]

    def __str__(self) -> str:
        where = "" if self.temperature_c is None else f" ({celsius(self.temperature_c)})"
        return f"{self.title}{where}"

    @property
    def style(self) -> str:
        return "early" if self.early else self.severity

    @property
    def label(self) -> str:
        return "Early warning" if self.early else self.severity.capitalize()


class Acknowledgement(models.Model):
    """An engineer's note that a finding has been seen. The finding stays on the result."""

    finding = models.OneToOneField(RaisedFinding, models.PROTECT, related_name="acknowledgement")
    note = models.CharField(max_length=500)
    by = models.ForeignKey(User, models.PROTECT, related_name="+")
    at = models.DateTimeField(default=clock.now)

    history = HistoricalRecords(excluded_fields=["by", "at"])
    harmless_fields = {"finding", "note"}

    def __str__(self) -> str:
        return f"acknowledgement of {self.finding}"


class Notification(models.Model):
    """One thing to tell one person by e-mail, kept until it is sent so that none is lost."""

    user = models.ForeignKey(User, models.PROTECT, related_name="+")
    study = models.ForeignKey(Study, models.PROTECT, related_name="+")
    topic = models.CharField(max_length=220)
    """The finding's key, or the submission's id. Nobody is told of a topic twice."""
    submission = models.ForeignKey(Submission, models.PROTECT, null=True, related_name="+")
    created_at = models.DateTimeField(default=clock.now)
    due_at = models.DateTimeField(null=True, db_index=True)
    """When to try next, or null once it is sent."""
    failures = models.PositiveIntegerField(default=0)
    error = models.CharField(max_length=300, blank=True)

    class Meta:
        ordering = ["id"]
        constraints = [models.UniqueConstraint(fields=["user", "study", "topic"], name="told_once")]

    def __str__(self) -> str:
        return f"notification of {self.topic}"

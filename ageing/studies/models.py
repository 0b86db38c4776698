from django.db import models
from django.urls import reverse
from simple_history.models import HistoricalRecords

from accounts import clock
from accounts.base.validators import Within
from ageing.ovens.models import Oven
from endurance import Estimator, Regression, Status, __version__
from endurance.wording import celsius
from specimens.models import Holder, TwistSpecification, WireBatch

STATUS_CHOICES = [(each.value, each.label.capitalize()) for each in Status]


class StudyQuerySet(models.QuerySet["Study"]):
    def stale(self) -> "StudyQuerySet":
        """The queue of record: whatever the broker has lost, these still need evaluating."""
        return self.exclude(
            evaluation__revision=models.F("revision"), evaluation__program_version=__version__
        )


class Study(models.Model):
    title = models.CharField(max_length=200)
    method = models.CharField(max_length=20, default="wire", editable=False)
    wire_batch = models.ForeignKey(WireBatch, models.PROTECT, related_name="studies")
    expected_ti = models.FloatField(
        "expected TI",
        validators=[Within("TEMPERATURE_INDEX")],
        help_text="It only guides the proposed cycle lengths, and has no effect on the result.",
    )
    estimator = models.CharField(
        "time to failure",
        max_length=20,
        choices=[(each.value, each.label.capitalize()) for each in Estimator],
        default=Estimator.MEDIAN.value,
        help_text="The median needs just over half of a set to fail; the mean needs all of it.",
    )
    regression = models.CharField(
        max_length=20,
        choices=[(each.value, each.label.capitalize()) for each in Regression],
        default=Regression.SETS.value,
    )
    notes = models.TextField(max_length=2000, blank=True)
    created_at = models.DateTimeField(default=clock.now, editable=False)
    changed_at = models.DateTimeField(default=clock.now, editable=False, db_index=True)
    revision = models.PositiveIntegerField(default=0, editable=False)
    evaluation = models.OneToOneField(
        "StoredEvaluation", models.PROTECT, null=True, blank=True, editable=False, related_name="+"
    )

    objects = StudyQuerySet.as_manager()
    history = HistoricalRecords(
        excluded_fields=["method", "created_at", "changed_at", "revision", "evaluation"]
    )

    class Meta:
        ordering = ["-id"]
        verbose_name_plural = "studies"

    def __str__(self) -> str:
        return self.title

    def get_absolute_url(self) -> str:
        return reverse("study", args=[self.pk])

    @property
    def stale(self) -> bool:
        stored = self.evaluation
        return not stored or (stored.revision, stored.program_version) != (
            self.revision,
            __version__,
        )


class SpecimenSet(models.Model):
    """Specimens that age together. A running set takes up its holder and sets its oven."""

    study = models.ForeignKey(Study, models.PROTECT, related_name="sets")
    temperature_c = models.FloatField("temperature, °C", validators=[Within("AGEING_TEMPERATURE")])
    size = models.PositiveSmallIntegerField(
        "specimens",
        validators=[Within("SPECIMENS")],
        help_text="At least 11. An odd number is advised, and 21 is usual.",
    )
    cycle_h = models.FloatField("cycle length, h", validators=[Within("CYCLE_HOURS")])
    oven = models.ForeignKey(Oven, models.PROTECT, null=True, blank=True, related_name="sets")
    holder = models.ForeignKey(Holder, models.PROTECT, null=True, blank=True, related_name="sets")
    specification = models.ForeignKey(TwistSpecification, models.PROTECT, related_name="+")
    added_later = models.BooleanField(
        default=False, help_text="Added when the study's first sets were already under way."
    )
    cycles_recorded = models.PositiveSmallIntegerField(default=0)
    stopped_at = models.DateTimeField(null=True, blank=True)
    exclusion_reason = models.CharField("reason for exclusion", max_length=500, blank=True)

    history = HistoricalRecords(excluded_fields=["added_later", "cycles_recorded"])

    class Meta:
        ordering = ["temperature_c", "id"]
        verbose_name = "set"
        constraints = [
            models.UniqueConstraint(
                fields=["holder"],
                condition=models.Q(stopped_at=None),
                name="one_running_set_a_holder",
            ),
            models.CheckConstraint(
                condition=models.Q(exclusion_reason="") | models.Q(stopped_at__isnull=False),
                name="excluded_set_is_stopped",
            ),
        ]

    def __str__(self) -> str:
        return celsius(self.temperature_c)

    def get_absolute_url(self) -> str:
        return reverse("set", args=[self.pk])

    @property
    def running(self) -> bool:
        return self.stopped_at is None

    @property
    def next_cycle(self) -> int:
        return self.cycles_recorded + 1


class Specimen(models.Model):
    specimen_set = models.ForeignKey(
        SpecimenSet, models.PROTECT, related_name="specimens", verbose_name="set"
    )
    position = models.PositiveSmallIntegerField()
    withdrawn_after_cycle = models.PositiveSmallIntegerField(null=True, blank=True)
    withdrawal_reason = models.CharField("reason for withdrawal", max_length=500, blank=True)

    history = HistoricalRecords()

    class Meta:
        ordering = ["specimen_set_id", "position"]
        constraints = [
            models.UniqueConstraint(fields=["specimen_set", "position"], name="one_a_position"),
            models.CheckConstraint(
                condition=models.Q(withdrawn_after_cycle=None, withdrawal_reason="")
                | models.Q(withdrawn_after_cycle__isnull=False) & ~models.Q(withdrawal_reason=""),
                name="withdrawal_has_reason",
            ),
        ]

    def __str__(self) -> str:
        return f"specimen {self.position}"

    def get_absolute_url(self) -> str:
        return reverse("set", args=[self.specimen_set_id])

    @property
    def withdrawn(self) -> bool:
        return self.withdrawn_after_cycle is not None


class StoredEvaluation(models.Model):
    """What one version of the program made of one revision of a study's data."""

    study = models.ForeignKey(Study, models.CASCADE, related_name="evaluations")
    revision = models.PositiveIntegerField()
    program_version = models.CharField(max_length=20)
    computed_at = models.DateTimeField(default=clock.now)
    status = models.CharField(max_length=12, choices=STATUS_CHOICES)
    ti = models.FloatField(null=True)
    document = models.JSONField()

    class Meta:
        ordering = ["id"]
        constraints = [
            models.UniqueConstraint(
                fields=["study", "revision", "program_version"], name="one_evaluation_a_revision"
            )
        ]

    def __str__(self) -> str:
        return f"revision {self.revision} of study {self.study_id}"

from django.db import models
from django.urls import reverse
from simple_history.models import HistoricalRecords

from ageing.changes.models.systems import InsulationSystem
from ageing.comparisons.models import Comparison
from ageing.studies.models import Study
from ageing.studies.models.test_parameters import choices_of
from core.validators import Within
from endurance.changes.line import USUAL_LIMIT_K
from endurance.changes.procedure import COMPONENTS, Procedure, strictest

PROCEDURE_CHOICES = choices_of(Procedure)


class SystemChange(models.Model):
    """Modifications that are made together. Procedure C gives it a study, and D a comparison."""

    system = models.ForeignKey(InsulationSystem, models.PROTECT, related_name="changes")
    title = models.CharField(max_length=160)
    limit_k = models.FloatField(
        "acceptance limit, K",
        default=USUAL_LIMIT_K,
        validators=[Within("ACCEPTANCE")],
        help_text="How far the RTE may lie below the system's index. It is the laboratory's own.",
    )
    notes = models.TextField(max_length=2000, blank=True)
    study = models.OneToOneField(
        Study, models.PROTECT, null=True, blank=True, related_name="change"
    )
    comparison = models.OneToOneField(
        Comparison, models.PROTECT, null=True, blank=True, related_name="change"
    )

    history = HistoricalRecords()
    history_key = "change"
    harmless_fields = {"title", "notes", "study", "comparison"}

    class Meta:
        ordering = ["-id"]
        verbose_name = "change"

    def __str__(self) -> str:
        return self.title

    def get_absolute_url(self) -> str:
        return reverse("change", args=[self.pk])

    @property
    def procedure(self) -> Procedure | None:
        return strictest(each.procedure for each in self.modifications.all())

    @property
    def under_test(self) -> bool:
        return bool(self.study_id or self.comparison_id)


class Modification(models.Model):
    """One thing that changes, with the decision as it was made from the answers."""

    change = models.ForeignKey(SystemChange, models.PROTECT, related_name="modifications")
    answers = models.JSONField()
    description = models.CharField(
        max_length=300, help_text="The new component, with its manufacturer, grade and thickness."
    )
    agreement = models.CharField(
        max_length=500, blank=True, help_text="Who agreed, when, and in which document."
    )
    procedure = models.CharField(max_length=1, choices=PROCEDURE_CHOICES)
    clause = models.CharField(max_length=10)
    reasoning = models.CharField(max_length=300)

    history = HistoricalRecords()

    class Meta:
        ordering = ["id"]

    def __str__(self) -> str:
        return self.description

    def get_absolute_url(self) -> str:
        return reverse("change", args=[self.change_id])

    @property
    def component(self) -> str:
        return COMPONENTS[self.answers["component"]]

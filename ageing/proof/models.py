from django.db import models
from django.utils.functional import cached_property
from simple_history.models import HistoricalRecords

from ageing.studies.entries import UNTRACKED_FIELDS, Entry
from ageing.studies.models import Specimen, SpecimenSet
from core.deletion import prevent_delete
from core.validators import Within
from endurance.wording import hours, numbered


@prevent_delete
class Cycle(Entry):
    """One period in the oven and the proof test after it, as the technician entered them."""

    specimen_set = models.ForeignKey(
        SpecimenSet, models.PROTECT, related_name="cycles", verbose_name="set"
    )
    number = models.PositiveSmallIntegerField("cycle", validators=[Within("CYCLE_NUMBER")])
    hours = models.FloatField("hours in the oven", validators=[Within("CYCLE_HOURS")])
    failed = models.JSONField("failed positions", default=list, blank=True)
    room_temperature_c = models.FloatField(
        "room temperature, °C", null=True, blank=True, validators=[Within("ROOM_TEMPERATURE")]
    )
    oven_temperature_c = models.FloatField(
        "oven reading, °C", null=True, blank=True, validators=[Within("AGEING_TEMPERATURE")]
    )

    history = HistoricalRecords(excluded_fields=UNTRACKED_FIELDS)
    correction_url_name = "cycle-correct"

    class Meta:
        ordering = ["specimen_set_id", "number", "id"]
        constraints = [
            models.UniqueConstraint(
                fields=["specimen_set", "number"],
                condition=models.Q(struck_out=False),
                name="one_cycle_a_number",
            ),
            models.CheckConstraint(
                condition=models.Q(number__gte=1, hours__gt=0), name="cycle_is_positive"
            ),
        ]

    @cached_property
    def standing_results(self) -> list["ProofResult"]:
        """The cycle's results that no correction has superseded."""
        return list(self.results.filter(superseded=False).select_related("specimen"))


def outcome(cycle: Cycle) -> str:
    """Describe a cycle's hours and failures. This is no method, so it takes history rows too."""
    failures = f"{numbered('specimen', cycle.failed)} failed" if cycle.failed else "no failures"
    return f"{hours(cycle.hours)}, {failures}"


@prevent_delete
class ProofResult(models.Model):
    """One specimen's result in one cycle. A correction supersedes it, and never rewrites it."""

    cycle = models.ForeignKey(Cycle, models.PROTECT, related_name="results")
    specimen = models.ForeignKey(Specimen, models.PROTECT, related_name="results")
    passed = models.BooleanField()
    superseded = models.BooleanField(default=False)

    class Meta:
        constraints = [
            models.UniqueConstraint(
                fields=["cycle", "specimen"],
                condition=models.Q(superseded=False),
                name="one_result_a_cycle",
            ),
            models.UniqueConstraint(
                fields=["specimen"],
                condition=models.Q(passed=False, superseded=False),
                name="specimen_fails_once",
            ),
        ]

    def __str__(self) -> str:
        return "passed" if self.passed else "failed"

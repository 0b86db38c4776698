import statistics

from django.db import models
from simple_history.models import HistoricalRecords

from ageing.studies.entries import UNTRACKED_FIELDS, Entry
from ageing.studies.models import Specimen, SpecimenSet, Study
from core.deletion import prevent_delete
from core.validators import Within
from endurance.wording import count, figure, hours


@prevent_delete
class Measurement(Entry):
    """The values taken from a set after one ageing time. Number 0 is before any ageing."""

    specimen_set = models.ForeignKey(
        SpecimenSet, models.PROTECT, related_name="measurements", verbose_name="set"
    )
    number = models.PositiveSmallIntegerField("measurement", validators=[Within("ENTRY_NUMBER")])
    time_h = models.FloatField("total hours in the oven", validators=[Within("READING_HOURS")])
    chosen = models.BooleanField("chosen for the curve", default=False)

    history = HistoricalRecords(excluded_fields=UNTRACKED_FIELDS)
    correction_url_name = "measurement-correct"

    class Meta:
        ordering = ["specimen_set_id", "number", "id"]
        constraints = [
            models.UniqueConstraint(
                fields=["specimen_set", "number"],
                condition=models.Q(struck_out=False),
                name="one_measurement_a_number",
            ),
            models.CheckConstraint(
                condition=models.Q(number=0, time_h=0) | models.Q(number__gt=0, time_h__gt=0),
                name="only_measurement_0_is_unaged",
            ),
        ]

    @property
    def values(self) -> dict[int, float]:
        """The measured values, keyed by the specimen's position."""
        readings = self.readings.all()
        return {each.specimen.position: each.value for each in readings if each.value is not None}

    @property
    def related_values(self) -> dict[int, float]:
        return self.values


@prevent_delete
class Reading(models.Model):
    """One specimen's value. A correction that takes it back empties it."""

    measurement = models.ForeignKey(Measurement, models.PROTECT, related_name="readings")
    specimen = models.ForeignKey(Specimen, models.PROTECT, related_name="readings")
    value = models.FloatField(null=True, blank=True, validators=[Within("READING")])

    history = HistoricalRecords()

    class Meta:
        ordering = ["measurement_id", "specimen_id"]
        constraints = [
            models.UniqueConstraint(fields=["measurement", "specimen"], name="one_value_a_specimen")
        ]

    def __str__(self) -> str:
        return str(self.value)


@prevent_delete
class Baseline(models.Model):
    """The values of a study's unaged specimens, whose mean is the initial value."""

    study = models.OneToOneField(Study, models.PROTECT, related_name="baseline")
    values = models.JSONField("unaged values", default=list, blank=True)

    history = HistoricalRecords()

    def __str__(self) -> str:
        return f"unaged values of study {self.study_id}"


def outcome(measurement: Measurement) -> str:
    values = measurement.values.values()
    mean = figure(statistics.fmean(values))
    return f"{hours(measurement.time_h)}, {count(len(values), 'value')} with a mean of {mean}"


def with_readings(measurements: models.QuerySet[Measurement]) -> models.QuerySet[Measurement]:
    readings = models.Prefetch("readings", Reading.objects.select_related("specimen"))
    return measurements.select_related("recorded_by").prefetch_related(readings)


def unaged_values(study: Study) -> list[float]:
    return Baseline.objects.filter(study=study).values_list("values", flat=True).first() or []

from django.db import models
from django.urls import reverse
from simple_history.models import HistoricalRecords

from ageing.studies.models import Study
from core.validators import Within
from endurance import OriginalLine
from endurance.standards import INDEX_H
from specimens.models import Conductor


class InsulationSystem(models.Model):
    """A form-wound system whose class is established."""

    code = models.CharField(max_length=40, unique=True)
    description = models.CharField(max_length=160)
    thermal_class = models.PositiveSmallIntegerField(
        "class", validators=[Within("TEMPERATURE_INDEX")], help_text="F is 155, H is 180."
    )
    index_c = models.FloatField(
        "index, °C", validators=[Within("TEMPERATURE_INDEX")], help_text="Its assessed index, ATE."
    )
    line_study = models.ForeignKey(
        Study,
        models.PROTECT,
        null=True,
        blank=True,
        related_name="+",
        verbose_name="line from study",
        help_text="Its line and temperatures are copied as they are now, in place of typed ones.",
    )
    line_deviations = models.TextField(blank=True, default="", editable=False)
    """The titles of the deviations that the study had when its line was copied."""
    slope_k = models.FloatField(
        "slope M, K",
        validators=[Within("SLOPE")],
        help_text="Of ln(hours) against 1/kelvin: 2.303 times the b of a log10 line.",
    )
    life_at_index_h = models.FloatField(
        "life at the index, h", default=float(INDEX_H), validators=[Within("LIFE_HOURS")]
    )
    programme_c = models.JSONField("ageing temperatures, °C")
    phase_insulation = models.CharField(max_length=200)
    phase_thickness_mm = models.FloatField("phase thickness, mm", validators=[Within("THICKNESS")])
    ground_insulation = models.CharField(max_length=200)
    ground_thickness_mm = models.FloatField(
        "ground thickness, mm", validators=[Within("THICKNESS")]
    )
    wire = models.CharField(
        max_length=300, help_text="With its chemistry group, class, build and corner radius."
    )
    conductor = models.CharField(max_length=30, choices=Conductor)
    resin = models.CharField("resin or varnish", max_length=200)
    notes = models.TextField(max_length=2000, blank=True)

    history = HistoricalRecords(excluded_fields=["line_deviations"])
    harmless_fields = {"code", "description", "notes"}

    class Meta:
        ordering = ["code"]

    def __str__(self) -> str:
        return self.code

    def get_absolute_url(self) -> str:
        return reverse("system", args=[self.pk])

    @property
    def line(self) -> OriginalLine:
        return OriginalLine(
            slope_k=self.slope_k, index_c=self.index_c, life_at_index_h=self.life_at_index_h
        )

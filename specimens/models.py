from dataclasses import dataclass

from django.core.exceptions import ValidationError
from django.db import models
from django.db.models.functions import Lower
from django.urls import reverse
from simple_history.models import HistoricalRecords

import endurance
from core.codes import CodeOrderField
from core.fields import external_reference_field
from core.validators import Within
from endurance.profiles.editions import WIRE_1987
from endurance.wire.tables import Twist
from endurance.wording import number

CLASS_HELP = "As a number: F is 155, H is 180. A TI below it raises a warning."


class Conductor(models.TextChoices):
    COPPER = "copper", "Copper"
    ALUMINIUM = "aluminium", "Aluminium"
    COPPER_CLAD_ALUMINIUM = "copper-clad-aluminium", "Copper-clad aluminium"
    NICKEL_PLATED_COPPER = "nickel-plated-copper", "Nickel-plated copper"
    SILVER_PLATED_COPPER = "silver-plated-copper", "Silver-plated copper"
    OTHER = "other", "Other (see notes)"


class Shape(models.TextChoices):
    ROUND = "round", "Round, enamelled"
    RECTANGULAR = "rectangular", "Rectangular"
    TAPE_WRAPPED = "tape-wrapped", "Tape-wrapped"


@dataclass(frozen=True)
class PairValues:
    """How a batch's pairs are made and tested under one standard. A value is None until known."""

    twist: Twist | None
    proof_voltage_v: int | None
    screening_factor: float

    @property
    def screening_voltage_v(self) -> int | None:
        return self.proof_voltage_v and round(self.proof_voltage_v * self.screening_factor)


class WireBatch(models.Model):
    code = models.CharField(max_length=60, unique=True)
    maker = models.CharField("manufacturer", max_length=120, blank=True)
    customer = models.CharField(max_length=120, blank=True)
    enamel = models.CharField(max_length=200, help_text="For example, polyesterimide.")
    grade = models.CharField(max_length=20, help_text="For example, 2 or 1B.")
    conductor = models.CharField(max_length=30, choices=Conductor)
    shape = models.CharField(max_length=20, choices=Shape, default=Shape.ROUND)
    nominal_diameter_mm = models.FloatField(
        "nominal diameter, mm",
        validators=[Within("DIAMETER")],
        help_text="Of the conductor. For rectangular wire, its thickness.",
    )
    diameter_increase_mm = models.FloatField(
        "increase in diameter, mm",
        validators=[Within("DIAMETER_INCREASE")],
        help_text="Due to the insulation.",
    )
    thermal_class = models.PositiveSmallIntegerField(
        null=True,
        blank=True,
        validators=[Within("TEMPERATURE_INDEX")],
        help_text=CLASS_HELP,
    )
    varnish = models.CharField(max_length=200, blank=True, help_text="Empty if unvarnished.")
    varnishing_process = models.TextField(max_length=1000, blank=True)
    entered_force_n = models.FloatField(
        "twisting force, N", null=True, blank=True, validators=[Within("TWIST_FORCE")]
    )
    entered_twists = models.PositiveSmallIntegerField(
        "twists per 125 mm", null=True, blank=True, validators=[Within("TWISTS")]
    )
    entered_proof_voltage_v = models.PositiveIntegerField(
        "proof voltage, V", null=True, blank=True, validators=[Within("PROOF_VOLTAGE")]
    )
    external_reference = external_reference_field()
    retired = models.BooleanField(default=False, help_text="A retired batch takes no new study.")
    notes = models.TextField(max_length=2000, blank=True)
    code_order = CodeOrderField()

    history = HistoricalRecords(excluded_fields=["code_order"])
    # The entered values are for sets yet to be made, since each set keeps its own.
    harmless_fields = {
        "customer",
        "notes",
        "external_reference",
        "retired",
        "entered_force_n",
        "entered_twists",
        "entered_proof_voltage_v",
    }
    naming_fields = {"code", "maker"}
    fillable_fields = {"thermal_class", "varnishing_process"}

    class Meta:
        ordering = ["code_order", "code"]
        verbose_name_plural = "wire batches"
        constraints = [
            models.CheckConstraint(
                condition=models.Q(entered_force_n=None, entered_twists=None)
                | models.Q(entered_force_n__isnull=False, entered_twists__isnull=False),
                name="twist_entered_whole",
                violation_error_message="Enter both the force and the twists, or neither.",
            )
        ]

    def __str__(self) -> str:
        return self.code

    def get_absolute_url(self) -> str:
        return reverse("batch", args=[self.pk])

    @property
    def description(self) -> str:
        return f"{self.enamel}, grade {self.grade}, {number(self.nominal_diameter_mm, 5)} mm"

    def table_values(self, profile: endurance.Profile = WIRE_1987) -> PairValues:
        """Return what the standard's tables give for this wire. They are for round wire alone."""
        if self.shape != Shape.ROUND:
            return PairValues(None, None, profile.screening_factor)
        return PairValues(
            endurance.twist(self.nominal_diameter_mm, profile),
            endurance.proof_voltage_v(self.diameter_increase_mm, profile),
            profile.screening_factor,
        )

    def pair_values(self, profile: endurance.Profile = WIRE_1987) -> PairValues:
        """Return the values for new pairs: the entered ones, and otherwise the tables'."""
        tables = self.table_values(profile)
        twist = tables.twist
        if self.entered_force_n is not None and self.entered_twists is not None:
            twist = Twist(self.entered_force_n, self.entered_twists)
        voltage_v = self.entered_proof_voltage_v or tables.proof_voltage_v
        return PairValues(twist, voltage_v, profile.screening_factor)

    @property
    def twist(self) -> Twist | None:
        return self.pair_values().twist

    @property
    def proof_voltage_v(self) -> int | None:
        return self.pair_values().proof_voltage_v

    @property
    def screening_voltage_v(self) -> int | None:
        return self.pair_values().screening_voltage_v


class TwistSpecification(models.Model):
    """How a set's specimens were made and are tested. Later edits of the batch leave it alone."""

    wire_batch = models.ForeignKey(WireBatch, models.PROTECT, related_name="specifications")
    force_n = models.FloatField()
    twists = models.PositiveSmallIntegerField()
    twist_from_table = models.BooleanField()
    proof_voltage_v = models.PositiveIntegerField()
    voltage_from_table = models.BooleanField()
    screening_factor = models.FloatField(default=3)

    def __str__(self) -> str:
        return f"{self.force_n:g} N, {self.twists} twists, {self.proof_voltage_v} V"

    @property
    def screening_voltage_v(self) -> int:
        return round(self.proof_voltage_v * self.screening_factor)


class Material(models.Model):
    """A batch of any insulating material but winding wire."""

    code = models.CharField(max_length=60, unique=True)
    description = models.CharField(max_length=200, help_text="For example, polyester film.")
    maker = models.CharField("manufacturer", max_length=120, blank=True)
    customer = models.CharField(max_length=120, blank=True)
    thermal_class = models.PositiveSmallIntegerField(
        null=True,
        blank=True,
        validators=[Within("TEMPERATURE_INDEX")],
        help_text=CLASS_HELP,
    )
    external_reference = external_reference_field()
    retired = models.BooleanField(default=False, help_text="A retired batch takes no new study.")
    notes = models.TextField(max_length=2000, blank=True)
    code_order = CodeOrderField()

    history = HistoricalRecords(excluded_fields=["code_order"])
    harmless_fields = {"customer", "notes", "external_reference", "retired"}
    naming_fields = {"code", "maker"}
    fillable_fields = {"thermal_class"}

    class Meta:
        ordering = ["code_order", "code"]

    def __str__(self) -> str:
        return self.code

    def get_absolute_url(self) -> str:
        return reverse("material", args=[self.pk])


class Holder(models.Model):
    code = models.CharField(max_length=60, unique=True)
    capacity = models.PositiveSmallIntegerField(
        validators=[Within("SPECIMENS")], help_text="How many specimens it takes."
    )
    columns = models.PositiveSmallIntegerField(
        "places in a row",
        null=True,
        blank=True,
        validators=[Within("SPECIMENS")],
        help_text="Pages and sheets draw it so, numbered row by row. Empty for seven.",
    )
    retired = models.BooleanField(default=False, help_text="A retired holder takes no new set.")
    notes = models.TextField(max_length=2000, blank=True)
    code_order = CodeOrderField()

    history = HistoricalRecords(excluded_fields=["code_order"])

    class Meta:
        ordering = ["code_order", "code"]
        constraints = [
            models.UniqueConstraint(
                Lower("code"),
                name="holder_code_in_any_case",
                violation_error_message="Another holder has this code, but for capital letters.",
            ),
        ]

    def __str__(self) -> str:
        return self.code

    def get_absolute_url(self) -> str:
        return reverse("holder", args=[self.pk])

    def clean(self) -> None:
        if self.columns and self.capacity and self.columns > self.capacity:
            raise ValidationError({"columns": f"It has only {self.capacity} places in all."})

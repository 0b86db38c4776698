from django.db import models
from django.urls import reverse
from simple_history.models import HistoricalRecords

from accounts.models import User
from ageing.measured.models import Measurement
from ageing.ovens.models import Calibration
from ageing.proof.models import Cycle
from ageing.studies.models import Study
from core import clock
from core.deletion import prevent_delete
from core.files import OCTET_STREAM

Owner = Study | Cycle | Measurement | Calibration
OWNERS = ("cycle", "measurement", "calibration", "study")
"""The fields that can name the owner. An entry's file has a study too, so the first set wins."""


class AttachmentManager(models.Manager["Attachment"]):
    def get_queryset(self) -> models.QuerySet["Attachment"]:
        return super().get_queryset().defer("content")


@prevent_delete
class Attachment(models.Model):
    """An attached file. Its content is in the database, so that one backup holds everything."""

    study = models.ForeignKey(
        Study, models.PROTECT, null=True, blank=True, related_name="attachments"
    )
    cycle = models.ForeignKey(Cycle, models.PROTECT, null=True, blank=True, related_name="+")
    measurement = models.ForeignKey(
        Measurement, models.PROTECT, null=True, blank=True, related_name="+"
    )
    calibration = models.ForeignKey(
        Calibration, models.PROTECT, null=True, blank=True, related_name="+"
    )
    name = models.CharField("file", max_length=200)
    note = models.CharField("what it shows", max_length=300, blank=True)
    content = models.BinaryField()
    content_type = models.CharField(max_length=40)
    size_bytes = models.PositiveIntegerField()
    sha256 = models.CharField(max_length=64)
    attached_by = models.ForeignKey(User, models.PROTECT, related_name="+")
    attached_at = models.DateTimeField(default=clock.now)
    struck_out = models.BooleanField(default=False)

    objects = AttachmentManager()
    history = HistoricalRecords(
        excluded_fields=[
            "content",
            "content_type",
            "size_bytes",
            "sha256",
            "attached_by",
            "attached_at",
        ]
    )

    class Meta:
        ordering = ["id"]

    def __str__(self) -> str:
        return self.name

    def get_absolute_url(self) -> str:
        return reverse("attachment", args=[self.pk])

    @property
    def owner(self) -> Owner:
        owner: Owner = next(filter(None, (getattr(self, name) for name in OWNERS)))
        return owner

    @property
    def is_image(self) -> bool:
        return self.content_type != OCTET_STREAM

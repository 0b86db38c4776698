from django.db import models
from django.urls import reverse

from accounts.models import User
from ageing.studies.models import Study
from core import clock


class UploadQuerySet(models.QuerySet["Upload"]):
    def name_of(self, study: Study) -> str | None:
        """Return the name of the file that the study was imported from."""
        return self.filter(study=study).values_list("name", flat=True).first()


class Upload(models.Model):
    """An uploaded file, unchanged. Until it has a study, it is kept only for its preview."""

    name = models.CharField(max_length=200)
    content = models.BinaryField()
    sha256 = models.CharField(max_length=64, db_index=True)
    uploaded_by = models.ForeignKey(User, models.PROTECT, related_name="+")
    uploaded_at = models.DateTimeField(default=clock.now)
    study = models.OneToOneField(Study, models.PROTECT, null=True, related_name="+")
    reading = models.JSONField(default=dict)
    """The options with which the file was read."""
    layout = models.JSONField(null=True, blank=True)
    header_key = models.CharField(max_length=64, blank=True, db_index=True)
    """What the next file with the same headers is recognised by."""

    objects = UploadQuerySet.as_manager()

    def __str__(self) -> str:
        return self.name

    def get_absolute_url(self) -> str:
        return reverse("import-preview", args=[self.pk])

    def earlier_study(self) -> Study | None:
        """Return the study that an identical file has already made, if there is one."""
        return Study.objects.filter(
            pk__in=Upload.objects.filter(sha256=self.sha256).values("study")
        ).last()

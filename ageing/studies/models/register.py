from django.db import models

from ageing.studies.models.studies import Study


class RegisterEntry(models.Model):
    """What the register shows of a study, in a form that one query can filter and sort.

    It is all derived. `reports.register.entries` rewrites it in the transaction that stores an
    evaluation, or that changes the study's stage.
    """

    class Stage(models.TextChoices):
        PLANNED = "planned"
        RUNNING = "running"
        FINISHED = "finished"
        SUBMITTED = "submitted"
        ISSUED = "issued"
        ARCHIVED = "archived"

    class Result(models.TextChoices):
        PASSED = "passed"
        BELOW_CLASS = "below_class", "Below its class"
        NOT_VALID = "not_valid", "Not valid"
        INCOMPLETE = "incomplete"

    study = models.OneToOneField(Study, models.CASCADE, related_name="register_entry")
    stage = models.CharField(max_length=10, choices=Stage, null=True, default=Stage.PLANNED)  # noqa: DJ001
    """This is null from an upgrade until the study has been evaluated again."""
    is_open = models.BooleanField(default=True)
    """Whether it is planned or running, which puts it first."""
    started_on = models.DateField(null=True)
    ended_on = models.DateField(null=True)
    customer = models.TextField(blank=True)
    """The batch's customer and those of the study's reports, one on each line."""
    report_numbers = models.TextField(blank=True)
    search_text = models.TextField(blank=True)
    """All that a search looks in, without case, so that it needs no join."""
    sets = models.PositiveSmallIntegerField(default=0)
    finished_sets = models.PositiveSmallIntegerField(default=0)
    sets_to_stop = models.JSONField(default=list)
    """The running sets that have their time to failure, each as its id and its name."""
    damage_reports = models.JSONField(default=list)
    """Those that are undecided, each as its id, the specimen's name and what happened."""
    urgency = models.PositiveSmallIntegerField(default=0, db_index=True)
    """2 with such a report, or else 1 with a set to stop, or else 0."""

    revision = models.PositiveIntegerField(null=True)
    program_version = models.CharField(max_length=20, blank=True)
    """These two are those of the evaluation that the following fields come from."""
    result = models.CharField(max_length=12, choices=Result, default=Result.INCOMPLETE)
    result_word = models.CharField(max_length=80, blank=True)
    result_text = models.TextField(blank=True)
    result_style = models.CharField(max_length=30, blank=True)
    ti = models.FloatField(null=True)
    """The index that a valid study states, and null for any other."""
    deviations = models.JSONField(default=list)
    """Each deviation's title, the result without it, and its reason."""
    has_deviations = models.BooleanField(default=False)
    forecast_ti = models.FloatField(null=True)
    forecast_text = models.CharField(max_length=80, blank=True)
    expected_end_on = models.DateField(null=True)

    class Meta:
        verbose_name_plural = "register entries"
        indexes = [models.Index(fields=["-is_open", "-study"], name="open_studies_first")]

    def __str__(self) -> str:
        return f"register entry of study {self.study_id}"

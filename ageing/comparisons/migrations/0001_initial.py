import django.db.models.deletion
import simple_history.models
from django.conf import settings
from django.db import migrations, models

import accounts.base.validators


class Migration(migrations.Migration):
    initial = True

    dependencies = [
        ("studies", "0001_initial"),
        migrations.swappable_dependency(settings.AUTH_USER_MODEL),
    ]

    operations = [
        migrations.CreateModel(
            name="HistoricalComparison",
            fields=[
                (
                    "id",
                    models.BigIntegerField(
                        auto_created=True, blank=True, db_index=True, verbose_name="ID"
                    ),
                ),
                ("title", models.CharField(max_length=200)),
                (
                    "reference_ti",
                    models.FloatField(
                        blank=True,
                        help_text="As established before, and not by this test. Needed for thermal studies.",
                        null=True,
                        validators=[accounts.base.validators.Within("TEMPERATURE_INDEX")],
                        verbose_name="reference's original TI",
                    ),
                ),
                (
                    "reference_hic",
                    models.FloatField(
                        blank=True,
                        help_text="For the report.",
                        null=True,
                        validators=[accounts.base.validators.Within("HALVING_INTERVAL")],
                        verbose_name="reference's original HIC",
                    ),
                ),
                (
                    "index_h",
                    models.FloatField(
                        default=20000.0,
                        validators=[accounts.base.validators.Within("INDEX_HOURS")],
                        verbose_name="time of that TI, h",
                    ),
                ),
                ("of_systems", models.BooleanField(default=False, editable=False)),
                ("notes", models.TextField(blank=True, max_length=2000)),
                ("history_id", models.AutoField(primary_key=True, serialize=False)),
                ("history_date", models.DateTimeField(db_index=True)),
                ("history_change_reason", models.TextField(null=True)),
                (
                    "history_type",
                    models.CharField(
                        choices=[("+", "Created"), ("~", "Changed"), ("-", "Deleted")], max_length=1
                    ),
                ),
                (
                    "candidate",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        help_text="The study of the material to be rated.",
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="studies.study",
                    ),
                ),
                (
                    "history_user",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.SET_NULL,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
                (
                    "reference",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        help_text="The study of a proven material, aged beside it.",
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="studies.study",
                    ),
                ),
            ],
            options={
                "verbose_name": "historical comparison",
                "verbose_name_plural": "historical comparisons",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name="Comparison",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("title", models.CharField(max_length=200)),
                (
                    "reference_ti",
                    models.FloatField(
                        blank=True,
                        help_text="As established before, and not by this test. Needed for thermal studies.",
                        null=True,
                        validators=[accounts.base.validators.Within("TEMPERATURE_INDEX")],
                        verbose_name="reference's original TI",
                    ),
                ),
                (
                    "reference_hic",
                    models.FloatField(
                        blank=True,
                        help_text="For the report.",
                        null=True,
                        validators=[accounts.base.validators.Within("HALVING_INTERVAL")],
                        verbose_name="reference's original HIC",
                    ),
                ),
                (
                    "index_h",
                    models.FloatField(
                        default=20000.0,
                        validators=[accounts.base.validators.Within("INDEX_HOURS")],
                        verbose_name="time of that TI, h",
                    ),
                ),
                ("of_systems", models.BooleanField(default=False, editable=False)),
                ("notes", models.TextField(blank=True, max_length=2000)),
                (
                    "candidate",
                    models.ForeignKey(
                        help_text="The study of the material to be rated.",
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="studies.study",
                    ),
                ),
                (
                    "reference",
                    models.ForeignKey(
                        help_text="The study of a proven material, aged beside it.",
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="studies.study",
                    ),
                ),
            ],
            options={
                "ordering": ["-id"],
                "constraints": [
                    models.CheckConstraint(
                        condition=models.Q(("candidate", models.F("reference")), _negated=True),
                        name="comparison_of_two_studies",
                        violation_error_message="The candidate and the reference are the same study.",
                    )
                ],
            },
        ),
    ]

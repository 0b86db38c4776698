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
            name="HistoricalLifetime",
            fields=[
                (
                    "id",
                    models.BigIntegerField(
                        auto_created=True, blank=True, db_index=True, verbose_name="ID"
                    ),
                ),
                (
                    "hours",
                    models.FloatField(validators=[accounts.base.validators.Within("LIFE_HOURS")]),
                ),
                ("failed", models.BooleanField()),
                (
                    "passed_h",
                    models.FloatField(
                        blank=True,
                        null=True,
                        validators=[accounts.base.validators.Within("READING_HOURS")],
                        verbose_name="hours at the last test passed",
                    ),
                ),
                (
                    "location",
                    models.CharField(blank=True, max_length=120, verbose_name="failure location"),
                ),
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
                    "history_user",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.SET_NULL,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
                (
                    "specimen",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="studies.specimen",
                    ),
                ),
            ],
            options={
                "verbose_name": "historical lifetime",
                "verbose_name_plural": "historical lifetimes",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name="Lifetime",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                (
                    "hours",
                    models.FloatField(validators=[accounts.base.validators.Within("LIFE_HOURS")]),
                ),
                ("failed", models.BooleanField()),
                (
                    "passed_h",
                    models.FloatField(
                        blank=True,
                        null=True,
                        validators=[accounts.base.validators.Within("READING_HOURS")],
                        verbose_name="hours at the last test passed",
                    ),
                ),
                (
                    "location",
                    models.CharField(blank=True, max_length=120, verbose_name="failure location"),
                ),
                (
                    "specimen",
                    models.OneToOneField(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="lifetime",
                        to="studies.specimen",
                    ),
                ),
            ],
            options={
                "constraints": [
                    models.CheckConstraint(
                        condition=models.Q(
                            ("passed_h", None),
                            models.Q(("failed", True), ("passed_h__lt", models.F("hours"))),
                            _connector="OR",
                        ),
                        name="passed_before_failed",
                        violation_error_message="The last test passed must come before a failure.",
                    )
                ],
            },
        ),
    ]

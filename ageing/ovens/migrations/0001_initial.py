import django.db.models.deletion
import django.db.models.functions.text
import simple_history.models
from django.conf import settings
from django.db import migrations, models

import accounts.base.validators


class Migration(migrations.Migration):
    initial = True

    dependencies = [
        migrations.swappable_dependency(settings.AUTH_USER_MODEL),
    ]

    operations = [
        migrations.CreateModel(
            name="HistoricalOven",
            fields=[
                (
                    "id",
                    models.BigIntegerField(
                        auto_created=True, blank=True, db_index=True, verbose_name="ID"
                    ),
                ),
                ("code", models.CharField(db_index=True, max_length=60)),
                (
                    "min_temperature_c",
                    models.FloatField(
                        blank=True,
                        null=True,
                        validators=[accounts.base.validators.Within("OVEN_RANGE")],
                        verbose_name="lowest temperature, °C",
                    ),
                ),
                (
                    "max_temperature_c",
                    models.FloatField(
                        blank=True,
                        null=True,
                        validators=[accounts.base.validators.Within("OVEN_RANGE")],
                        verbose_name="highest temperature, °C",
                    ),
                ),
                (
                    "calibrated_on",
                    models.DateField(blank=True, null=True, verbose_name="last calibrated on"),
                ),
                (
                    "retired",
                    models.BooleanField(
                        default=False, help_text="A retired oven takes no new set."
                    ),
                ),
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
                    "history_user",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.SET_NULL,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
            ],
            options={
                "verbose_name": "historical oven",
                "verbose_name_plural": "historical ovens",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name="Oven",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("code", models.CharField(max_length=60, unique=True)),
                (
                    "min_temperature_c",
                    models.FloatField(
                        blank=True,
                        null=True,
                        validators=[accounts.base.validators.Within("OVEN_RANGE")],
                        verbose_name="lowest temperature, °C",
                    ),
                ),
                (
                    "max_temperature_c",
                    models.FloatField(
                        blank=True,
                        null=True,
                        validators=[accounts.base.validators.Within("OVEN_RANGE")],
                        verbose_name="highest temperature, °C",
                    ),
                ),
                (
                    "calibrated_on",
                    models.DateField(blank=True, null=True, verbose_name="last calibrated on"),
                ),
                (
                    "retired",
                    models.BooleanField(
                        default=False, help_text="A retired oven takes no new set."
                    ),
                ),
                ("notes", models.TextField(blank=True, max_length=2000)),
            ],
            options={
                "ordering": ["code"],
                "constraints": [
                    models.UniqueConstraint(
                        django.db.models.functions.text.Lower("code"),
                        name="oven_code_in_any_case",
                        violation_error_message="Another oven has this code, but for capital letters.",
                    ),
                    models.CheckConstraint(
                        condition=models.Q(
                            ("min_temperature_c", None),
                            ("max_temperature_c", None),
                            ("min_temperature_c__lte", models.F("max_temperature_c")),
                            _connector="OR",
                        ),
                        name="oven_range_in_order",
                        violation_error_message="The lowest temperature is above the highest.",
                    ),
                ],
            },
        ),
    ]

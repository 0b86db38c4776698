import django.db.models.deletion
import django.db.models.functions.text
import simple_history.models
from django.conf import settings
from django.db import migrations, models

import accounts.base.validators
import accounts.clock


class Migration(migrations.Migration):
    initial = True

    dependencies = [
        migrations.swappable_dependency(settings.AUTH_USER_MODEL),
    ]

    operations = [
        migrations.CreateModel(
            name="ProofTester",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("code", models.CharField(max_length=60, unique=True)),
                (
                    "retired",
                    models.BooleanField(
                        default=False, help_text="Retired equipment is no longer offered."
                    ),
                ),
                ("notes", models.TextField(blank=True, max_length=2000)),
            ],
            options={
                "ordering": ["code"],
            },
        ),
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
                    "retired",
                    models.BooleanField(
                        default=False, help_text="Retired equipment is no longer offered."
                    ),
                ),
                ("notes", models.TextField(blank=True, max_length=2000)),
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
            name="HistoricalProofTester",
            fields=[
                (
                    "id",
                    models.BigIntegerField(
                        auto_created=True, blank=True, db_index=True, verbose_name="ID"
                    ),
                ),
                ("code", models.CharField(db_index=True, max_length=60)),
                (
                    "retired",
                    models.BooleanField(
                        default=False, help_text="Retired equipment is no longer offered."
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
                "verbose_name": "historical proof tester",
                "verbose_name_plural": "historical proof testers",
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
                    "retired",
                    models.BooleanField(
                        default=False, help_text="Retired equipment is no longer offered."
                    ),
                ),
                ("notes", models.TextField(blank=True, max_length=2000)),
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
        migrations.CreateModel(
            name="LogImport",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("name", models.CharField(max_length=200, verbose_name="file")),
                ("time_zone", models.CharField(max_length=60)),
                (
                    "dates",
                    models.CharField(
                        blank=True,
                        choices=[("day-first", "Day first"), ("month-first", "Month first")],
                        help_text="Only needed if every date, like 03/04, can be read both ways.",
                        max_length=12,
                    ),
                ),
                ("uploaded_at", models.DateTimeField(default=accounts.clock.now)),
                (
                    "state",
                    models.CharField(
                        choices=[
                            ("waiting", "Waiting"),
                            ("checking", "Checking"),
                            ("storing", "Storing"),
                            ("done", "Done"),
                            ("refused", "Refused"),
                            ("removed", "Removed"),
                        ],
                        default="waiting",
                        max_length=10,
                    ),
                ),
                ("problem", models.TextField(blank=True)),
                ("rows", models.PositiveIntegerField(default=0)),
                ("stored", models.PositiveIntegerField(default=0)),
                ("repeated", models.PositiveIntegerField(default=0)),
                ("conflicting", models.PositiveIntegerField(default=0)),
                ("touched_at", models.DateTimeField(default=accounts.clock.now)),
                (
                    "uploaded_by",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
                (
                    "oven",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="log_imports",
                        to="ovens.oven",
                    ),
                ),
            ],
            options={
                "verbose_name": "log file",
                "ordering": ["-id"],
            },
        ),
        migrations.CreateModel(
            name="Interruption",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("started_at", models.DateTimeField(verbose_name="from")),
                ("ended_at", models.DateTimeField(verbose_name="until")),
                ("cause", models.CharField(help_text="For example, a power cut.", max_length=200)),
                (
                    "cancelled",
                    models.BooleanField(
                        default=False, help_text="For one that was entered by mistake."
                    ),
                ),
                (
                    "oven",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="interruptions",
                        to="ovens.oven",
                    ),
                ),
            ],
            options={
                "ordering": ["-started_at", "-id"],
            },
        ),
        migrations.CreateModel(
            name="HistoricalLogImport",
            fields=[
                (
                    "id",
                    models.BigIntegerField(
                        auto_created=True, blank=True, db_index=True, verbose_name="ID"
                    ),
                ),
                ("name", models.CharField(max_length=200, verbose_name="file")),
                ("time_zone", models.CharField(max_length=60)),
                (
                    "dates",
                    models.CharField(
                        blank=True,
                        choices=[("day-first", "Day first"), ("month-first", "Month first")],
                        help_text="Only needed if every date, like 03/04, can be read both ways.",
                        max_length=12,
                    ),
                ),
                (
                    "state",
                    models.CharField(
                        choices=[
                            ("waiting", "Waiting"),
                            ("checking", "Checking"),
                            ("storing", "Storing"),
                            ("done", "Done"),
                            ("refused", "Refused"),
                            ("removed", "Removed"),
                        ],
                        default="waiting",
                        max_length=10,
                    ),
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
                    "oven",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="ovens.oven",
                    ),
                ),
            ],
            options={
                "verbose_name": "historical log file",
                "verbose_name_plural": "historical log files",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name="HistoricalInterruption",
            fields=[
                (
                    "id",
                    models.BigIntegerField(
                        auto_created=True, blank=True, db_index=True, verbose_name="ID"
                    ),
                ),
                ("started_at", models.DateTimeField(verbose_name="from")),
                ("ended_at", models.DateTimeField(verbose_name="until")),
                ("cause", models.CharField(help_text="For example, a power cut.", max_length=200)),
                (
                    "cancelled",
                    models.BooleanField(
                        default=False, help_text="For one that was entered by mistake."
                    ),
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
                    "oven",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="ovens.oven",
                    ),
                ),
            ],
            options={
                "verbose_name": "historical interruption",
                "verbose_name_plural": "historical interruptions",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name="HistoricalCalibration",
            fields=[
                (
                    "id",
                    models.BigIntegerField(
                        auto_created=True, blank=True, db_index=True, verbose_name="ID"
                    ),
                ),
                ("calibrated_on", models.DateField()),
                (
                    "due_on",
                    models.DateField(
                        help_text="The last day on which it holds.", verbose_name="next due on"
                    ),
                ),
                (
                    "certificate",
                    models.CharField(
                        blank=True, help_text="Its number and issuer.", max_length=200
                    ),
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
                    "oven",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="ovens.oven",
                    ),
                ),
                (
                    "tester",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="ovens.prooftester",
                    ),
                ),
            ],
            options={
                "verbose_name": "historical calibration",
                "verbose_name_plural": "historical calibrations",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name="RemovedReadings",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("readings", models.JSONField()),
                ("reason", models.CharField(max_length=500)),
                ("removed_at", models.DateTimeField(default=accounts.clock.now)),
                (
                    "oven",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="removed_readings",
                        to="ovens.oven",
                    ),
                ),
                (
                    "removed_by",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
            ],
        ),
        migrations.CreateModel(
            name="OvenReading",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("at_s", models.BigIntegerField()),
                ("temperature_c", models.FloatField()),
                (
                    "oven",
                    models.ForeignKey(
                        db_index=False,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="readings",
                        to="ovens.oven",
                    ),
                ),
                (
                    "source",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="readings",
                        to="ovens.logimport",
                    ),
                ),
            ],
            options={
                "constraints": [
                    models.UniqueConstraint(fields=("oven", "at_s"), name="one_reading_a_second")
                ],
            },
        ),
        migrations.CreateModel(
            name="Calibration",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("calibrated_on", models.DateField()),
                (
                    "due_on",
                    models.DateField(
                        help_text="The last day on which it holds.", verbose_name="next due on"
                    ),
                ),
                (
                    "certificate",
                    models.CharField(
                        blank=True, help_text="Its number and issuer.", max_length=200
                    ),
                ),
                (
                    "oven",
                    models.ForeignKey(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="calibrations",
                        to="ovens.oven",
                    ),
                ),
                (
                    "tester",
                    models.ForeignKey(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="calibrations",
                        to="ovens.prooftester",
                    ),
                ),
            ],
            options={
                "ordering": ["-calibrated_on", "-id"],
                "constraints": [
                    models.CheckConstraint(
                        condition=models.Q(("oven", None), ("tester", None), _connector="XOR"),
                        name="calibration_of_one_thing",
                        violation_error_message="A calibration is of one oven or one proof tester.",
                    )
                ],
            },
        ),
    ]

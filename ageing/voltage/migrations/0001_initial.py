import django.db.models.deletion
import simple_history.models
from django.conf import settings
from django.db import migrations, models

import accounts.base.validators
import accounts.clock


class Migration(migrations.Migration):
    initial = True

    dependencies = [
        ("studies", "0001_initial"),
        migrations.swappable_dependency(settings.AUTH_USER_MODEL),
    ]

    operations = [
        migrations.CreateModel(
            name="HistoricalSchedule",
            fields=[
                (
                    "id",
                    models.BigIntegerField(
                        auto_created=True, blank=True, db_index=True, verbose_name="ID"
                    ),
                ),
                ("steps", models.JSONField()),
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
                    "specimen_set",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="studies.specimenset",
                        verbose_name="set",
                    ),
                ),
            ],
            options={
                "verbose_name": "historical schedule",
                "verbose_name_plural": "historical schedules",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name="HistoricalVoltageEvent",
            fields=[
                (
                    "id",
                    models.BigIntegerField(
                        auto_created=True, blank=True, db_index=True, verbose_name="ID"
                    ),
                ),
                (
                    "what",
                    models.CharField(
                        choices=[
                            ("on", "Switched on"),
                            ("off", "Switched off, or tripped"),
                            ("measured", "Voltage measured"),
                            ("swing", "Brief swing of the voltage"),
                        ],
                        max_length=10,
                    ),
                ),
                ("at", models.DateTimeField(default=accounts.clock.now, verbose_name="time")),
                (
                    "voltage",
                    models.FloatField(
                        blank=True,
                        null=True,
                        validators=[accounts.base.validators.Within("MEASURED_VOLTAGE")],
                        verbose_name="measured voltage",
                    ),
                ),
                (
                    "step",
                    models.PositiveSmallIntegerField(
                        blank=True,
                        help_text="The step that the voltage was measured in, from 1.",
                        null=True,
                    ),
                ),
                (
                    "note",
                    models.CharField(
                        blank=True, help_text="Such as the cause of a trip.", max_length=500
                    ),
                ),
                ("struck_out", models.BooleanField(default=False)),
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
                    "specimen_set",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="studies.specimenset",
                        verbose_name="set",
                    ),
                ),
            ],
            options={
                "verbose_name": "historical log entry",
                "verbose_name_plural": "historical log entrys",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name="Schedule",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("steps", models.JSONField()),
                (
                    "specimen_set",
                    models.OneToOneField(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="schedule",
                        to="studies.specimenset",
                        verbose_name="set",
                    ),
                ),
            ],
        ),
        migrations.CreateModel(
            name="VoltageEvent",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                (
                    "what",
                    models.CharField(
                        choices=[
                            ("on", "Switched on"),
                            ("off", "Switched off, or tripped"),
                            ("measured", "Voltage measured"),
                            ("swing", "Brief swing of the voltage"),
                        ],
                        max_length=10,
                    ),
                ),
                ("at", models.DateTimeField(default=accounts.clock.now, verbose_name="time")),
                (
                    "voltage",
                    models.FloatField(
                        blank=True,
                        null=True,
                        validators=[accounts.base.validators.Within("MEASURED_VOLTAGE")],
                        verbose_name="measured voltage",
                    ),
                ),
                (
                    "step",
                    models.PositiveSmallIntegerField(
                        blank=True,
                        help_text="The step that the voltage was measured in, from 1.",
                        null=True,
                    ),
                ),
                (
                    "note",
                    models.CharField(
                        blank=True, help_text="Such as the cause of a trip.", max_length=500
                    ),
                ),
                ("struck_out", models.BooleanField(default=False)),
                (
                    "specimen_set",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="voltage_events",
                        to="studies.specimenset",
                        verbose_name="set",
                    ),
                ),
            ],
            options={
                "verbose_name": "log entry",
                "ordering": ["at", "id"],
            },
        ),
    ]

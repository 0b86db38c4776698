import django.db.models.deletion
import simple_history.models
from django.conf import settings
from django.db import migrations, models

import accounts.base.validators
import accounts.clock


class Migration(migrations.Migration):
    initial = True

    dependencies = [
        ("ovens", "0001_initial"),
        ("studies", "0001_initial"),
        migrations.swappable_dependency(settings.AUTH_USER_MODEL),
    ]

    operations = [
        migrations.CreateModel(
            name="Cycle",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("note", models.CharField(blank=True, max_length=1000)),
                ("recorded_at", models.DateTimeField(default=accounts.clock.now)),
                ("struck_out", models.BooleanField(default=False)),
                (
                    "number",
                    models.PositiveSmallIntegerField(
                        validators=[accounts.base.validators.Within("CYCLE_NUMBER")],
                        verbose_name="cycle",
                    ),
                ),
                (
                    "hours",
                    models.FloatField(
                        validators=[accounts.base.validators.Within("CYCLE_HOURS")],
                        verbose_name="hours in the oven",
                    ),
                ),
                (
                    "failed",
                    models.JSONField(blank=True, default=list, verbose_name="failed positions"),
                ),
                (
                    "room_temperature_c",
                    models.FloatField(
                        blank=True,
                        null=True,
                        validators=[accounts.base.validators.Within("ROOM_TEMPERATURE")],
                        verbose_name="room temperature, °C",
                    ),
                ),
                (
                    "oven_temperature_c",
                    models.FloatField(
                        blank=True,
                        null=True,
                        validators=[accounts.base.validators.Within("AGEING_TEMPERATURE")],
                        verbose_name="oven reading, °C",
                    ),
                ),
                (
                    "oven",
                    models.ForeignKey(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="ovens.oven",
                    ),
                ),
                (
                    "recorded_by",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
                (
                    "specimen_set",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="cycles",
                        to="studies.specimenset",
                        verbose_name="set",
                    ),
                ),
                (
                    "tester",
                    models.ForeignKey(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="ovens.prooftester",
                        verbose_name="proof tester",
                    ),
                ),
            ],
            options={
                "ordering": ["specimen_set_id", "number", "id"],
            },
        ),
        migrations.CreateModel(
            name="HistoricalCycle",
            fields=[
                (
                    "id",
                    models.BigIntegerField(
                        auto_created=True, blank=True, db_index=True, verbose_name="ID"
                    ),
                ),
                ("note", models.CharField(blank=True, max_length=1000)),
                ("struck_out", models.BooleanField(default=False)),
                (
                    "number",
                    models.PositiveSmallIntegerField(
                        validators=[accounts.base.validators.Within("CYCLE_NUMBER")],
                        verbose_name="cycle",
                    ),
                ),
                (
                    "hours",
                    models.FloatField(
                        validators=[accounts.base.validators.Within("CYCLE_HOURS")],
                        verbose_name="hours in the oven",
                    ),
                ),
                (
                    "failed",
                    models.JSONField(blank=True, default=list, verbose_name="failed positions"),
                ),
                (
                    "room_temperature_c",
                    models.FloatField(
                        blank=True,
                        null=True,
                        validators=[accounts.base.validators.Within("ROOM_TEMPERATURE")],
                        verbose_name="room temperature, °C",
                    ),
                ),
                (
                    "oven_temperature_c",
                    models.FloatField(
                        blank=True,
                        null=True,
                        validators=[accounts.base.validators.Within("AGEING_TEMPERATURE")],
                        verbose_name="oven reading, °C",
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
                (
                    "tester",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="ovens.prooftester",
                        verbose_name="proof tester",
                    ),
                ),
            ],
            options={
                "verbose_name": "historical cycle",
                "verbose_name_plural": "historical cycles",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name="ProofResult",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("passed", models.BooleanField()),
                ("superseded", models.BooleanField(default=False)),
                (
                    "cycle",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="results",
                        to="proof.cycle",
                    ),
                ),
                (
                    "specimen",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="results",
                        to="studies.specimen",
                    ),
                ),
            ],
        ),
        migrations.AddConstraint(
            model_name="cycle",
            constraint=models.UniqueConstraint(
                condition=models.Q(("struck_out", False)),
                fields=("specimen_set", "number"),
                name="one_cycle_a_number",
            ),
        ),
        migrations.AddConstraint(
            model_name="cycle",
            constraint=models.CheckConstraint(
                condition=models.Q(("hours__gt", 0), ("number__gte", 1)), name="cycle_is_positive"
            ),
        ),
        migrations.AddConstraint(
            model_name="proofresult",
            constraint=models.UniqueConstraint(
                condition=models.Q(("superseded", False)),
                fields=("cycle", "specimen"),
                name="one_result_a_cycle",
            ),
        ),
        migrations.AddConstraint(
            model_name="proofresult",
            constraint=models.UniqueConstraint(
                condition=models.Q(("passed", False), ("superseded", False)),
                fields=("specimen",),
                name="specimen_fails_once",
            ),
        ),
    ]

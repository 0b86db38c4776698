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
        ("specimens", "0001_initial"),
        migrations.swappable_dependency(settings.AUTH_USER_MODEL),
    ]

    operations = [
        migrations.CreateModel(
            name="StoredEvaluation",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("revision", models.PositiveIntegerField()),
                ("program_version", models.CharField(max_length=20)),
                ("computed_at", models.DateTimeField(default=accounts.clock.now)),
                (
                    "status",
                    models.CharField(
                        choices=[
                            ("incomplete", "Incomplete"),
                            ("not_valid", "Not valid"),
                            ("valid", "Valid"),
                        ],
                        max_length=12,
                    ),
                ),
                ("ti", models.FloatField(null=True)),
                ("document", models.JSONField()),
            ],
            options={
                "ordering": ["id"],
            },
        ),
        migrations.CreateModel(
            name="HistoricalStudy",
            fields=[
                (
                    "id",
                    models.BigIntegerField(
                        auto_created=True, blank=True, db_index=True, verbose_name="ID"
                    ),
                ),
                ("title", models.CharField(max_length=200)),
                (
                    "expected_ti",
                    models.FloatField(
                        help_text="It only guides the proposed cycle lengths, and has no effect on the result.",
                        validators=[accounts.base.validators.Within("TEMPERATURE_INDEX")],
                        verbose_name="expected TI",
                    ),
                ),
                (
                    "estimator",
                    models.CharField(
                        choices=[("median", "Median"), ("log-mean", "Logarithmic mean")],
                        default="median",
                        help_text="The median needs just over half of a set to fail; the mean needs all of it.",
                        max_length=20,
                        verbose_name="time to failure",
                    ),
                ),
                (
                    "regression",
                    models.CharField(
                        choices=[
                            ("sets", "One point a set (1987 edition)"),
                            ("specimens", "One point a failed specimen (1981 edition)"),
                        ],
                        default="sets",
                        max_length=20,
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
                (
                    "wire_batch",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="specimens.wirebatch",
                    ),
                ),
            ],
            options={
                "verbose_name": "historical study",
                "verbose_name_plural": "historical studies",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name="SpecimenSet",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                (
                    "temperature_c",
                    models.FloatField(
                        validators=[accounts.base.validators.Within("AGEING_TEMPERATURE")],
                        verbose_name="temperature, °C",
                    ),
                ),
                (
                    "size",
                    models.PositiveSmallIntegerField(
                        help_text="At least 11. An odd number is advised, and 21 is usual.",
                        validators=[accounts.base.validators.Within("SPECIMENS")],
                        verbose_name="specimens",
                    ),
                ),
                (
                    "cycle_h",
                    models.FloatField(
                        validators=[accounts.base.validators.Within("CYCLE_HOURS")],
                        verbose_name="cycle length, h",
                    ),
                ),
                (
                    "added_later",
                    models.BooleanField(
                        default=False,
                        help_text="Added when the study's first sets were already under way.",
                    ),
                ),
                ("cycles_recorded", models.PositiveSmallIntegerField(default=0)),
                ("stopped_at", models.DateTimeField(blank=True, null=True)),
                (
                    "exclusion_reason",
                    models.CharField(
                        blank=True, max_length=500, verbose_name="reason for exclusion"
                    ),
                ),
                (
                    "holder",
                    models.ForeignKey(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="sets",
                        to="specimens.holder",
                    ),
                ),
                (
                    "oven",
                    models.ForeignKey(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="sets",
                        to="ovens.oven",
                    ),
                ),
                (
                    "specification",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="specimens.twistspecification",
                    ),
                ),
            ],
            options={
                "verbose_name": "set",
                "ordering": ["temperature_c", "id"],
            },
        ),
        migrations.CreateModel(
            name="HistoricalSpecimen",
            fields=[
                (
                    "id",
                    models.BigIntegerField(
                        auto_created=True, blank=True, db_index=True, verbose_name="ID"
                    ),
                ),
                ("position", models.PositiveSmallIntegerField()),
                ("withdrawn_after_cycle", models.PositiveSmallIntegerField(blank=True, null=True)),
                (
                    "withdrawal_reason",
                    models.CharField(
                        blank=True, max_length=500, verbose_name="reason for withdrawal"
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
                "verbose_name": "historical specimen",
                "verbose_name_plural": "historical specimens",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name="Study",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("title", models.CharField(max_length=200)),
                ("method", models.CharField(default="wire", editable=False, max_length=20)),
                (
                    "expected_ti",
                    models.FloatField(
                        help_text="It only guides the proposed cycle lengths, and has no effect on the result.",
                        validators=[accounts.base.validators.Within("TEMPERATURE_INDEX")],
                        verbose_name="expected TI",
                    ),
                ),
                (
                    "estimator",
                    models.CharField(
                        choices=[("median", "Median"), ("log-mean", "Logarithmic mean")],
                        default="median",
                        help_text="The median needs just over half of a set to fail; the mean needs all of it.",
                        max_length=20,
                        verbose_name="time to failure",
                    ),
                ),
                (
                    "regression",
                    models.CharField(
                        choices=[
                            ("sets", "One point a set (1987 edition)"),
                            ("specimens", "One point a failed specimen (1981 edition)"),
                        ],
                        default="sets",
                        max_length=20,
                    ),
                ),
                ("notes", models.TextField(blank=True, max_length=2000)),
                ("created_at", models.DateTimeField(default=accounts.clock.now, editable=False)),
                (
                    "changed_at",
                    models.DateTimeField(db_index=True, default=accounts.clock.now, editable=False),
                ),
                ("revision", models.PositiveIntegerField(default=0, editable=False)),
                (
                    "evaluation",
                    models.OneToOneField(
                        blank=True,
                        editable=False,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="studies.storedevaluation",
                    ),
                ),
                (
                    "wire_batch",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="studies",
                        to="specimens.wirebatch",
                    ),
                ),
            ],
            options={
                "verbose_name_plural": "studies",
                "ordering": ["-id"],
            },
        ),
        migrations.AddField(
            model_name="storedevaluation",
            name="study",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.CASCADE,
                related_name="evaluations",
                to="studies.study",
            ),
        ),
        migrations.AddField(
            model_name="specimenset",
            name="study",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.PROTECT, related_name="sets", to="studies.study"
            ),
        ),
        migrations.CreateModel(
            name="HistoricalSpecimenSet",
            fields=[
                (
                    "id",
                    models.BigIntegerField(
                        auto_created=True, blank=True, db_index=True, verbose_name="ID"
                    ),
                ),
                (
                    "temperature_c",
                    models.FloatField(
                        validators=[accounts.base.validators.Within("AGEING_TEMPERATURE")],
                        verbose_name="temperature, °C",
                    ),
                ),
                (
                    "size",
                    models.PositiveSmallIntegerField(
                        help_text="At least 11. An odd number is advised, and 21 is usual.",
                        validators=[accounts.base.validators.Within("SPECIMENS")],
                        verbose_name="specimens",
                    ),
                ),
                (
                    "cycle_h",
                    models.FloatField(
                        validators=[accounts.base.validators.Within("CYCLE_HOURS")],
                        verbose_name="cycle length, h",
                    ),
                ),
                ("stopped_at", models.DateTimeField(blank=True, null=True)),
                (
                    "exclusion_reason",
                    models.CharField(
                        blank=True, max_length=500, verbose_name="reason for exclusion"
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
                    "holder",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="specimens.holder",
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
                    "specification",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="specimens.twistspecification",
                    ),
                ),
                (
                    "study",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="studies.study",
                    ),
                ),
            ],
            options={
                "verbose_name": "historical set",
                "verbose_name_plural": "historical sets",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name="Specimen",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("position", models.PositiveSmallIntegerField()),
                ("withdrawn_after_cycle", models.PositiveSmallIntegerField(blank=True, null=True)),
                (
                    "withdrawal_reason",
                    models.CharField(
                        blank=True, max_length=500, verbose_name="reason for withdrawal"
                    ),
                ),
                (
                    "specimen_set",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="specimens",
                        to="studies.specimenset",
                        verbose_name="set",
                    ),
                ),
            ],
            options={
                "ordering": ["specimen_set_id", "position"],
                "constraints": [
                    models.UniqueConstraint(
                        fields=("specimen_set", "position"), name="one_a_position"
                    ),
                    models.CheckConstraint(
                        condition=models.Q(
                            models.Q(("withdrawal_reason", ""), ("withdrawn_after_cycle", None)),
                            models.Q(
                                ("withdrawn_after_cycle__isnull", False),
                                models.Q(("withdrawal_reason", ""), _negated=True),
                            ),
                            _connector="OR",
                        ),
                        name="withdrawal_has_reason",
                    ),
                ],
            },
        ),
        migrations.AddConstraint(
            model_name="storedevaluation",
            constraint=models.UniqueConstraint(
                fields=("study", "revision", "program_version"), name="one_evaluation_a_revision"
            ),
        ),
        migrations.AddConstraint(
            model_name="specimenset",
            constraint=models.UniqueConstraint(
                condition=models.Q(("stopped_at", None)),
                fields=("holder",),
                name="one_running_set_a_holder",
            ),
        ),
        migrations.AddConstraint(
            model_name="specimenset",
            constraint=models.CheckConstraint(
                condition=models.Q(
                    ("exclusion_reason", ""), ("stopped_at__isnull", False), _connector="OR"
                ),
                name="excluded_set_is_stopped",
            ),
        ),
    ]

import django.db.models.deletion
import simple_history.models
from django.conf import settings
from django.db import migrations, models

import accounts.base.validators


class Migration(migrations.Migration):
    initial = True

    dependencies = [
        ("comparisons", "0001_initial"),
        ("studies", "0001_initial"),
        migrations.swappable_dependency(settings.AUTH_USER_MODEL),
    ]

    operations = [
        migrations.CreateModel(
            name="HistoricalInsulationSystem",
            fields=[
                (
                    "id",
                    models.BigIntegerField(
                        auto_created=True, blank=True, db_index=True, verbose_name="ID"
                    ),
                ),
                ("code", models.CharField(db_index=True, max_length=40)),
                ("description", models.CharField(max_length=160)),
                (
                    "thermal_class",
                    models.PositiveSmallIntegerField(
                        help_text="F is 155, H is 180.",
                        validators=[accounts.base.validators.Within("TEMPERATURE_INDEX")],
                        verbose_name="class",
                    ),
                ),
                (
                    "index_c",
                    models.FloatField(
                        help_text="Its assessed index, ATE.",
                        validators=[accounts.base.validators.Within("TEMPERATURE_INDEX")],
                        verbose_name="index, °C",
                    ),
                ),
                (
                    "slope_k",
                    models.FloatField(
                        help_text="Of ln(hours) against 1/kelvin: 2.303 times the b of a log10 line.",
                        validators=[accounts.base.validators.Within("SLOPE")],
                        verbose_name="slope M, K",
                    ),
                ),
                (
                    "life_at_index_h",
                    models.FloatField(
                        default=20000.0,
                        validators=[accounts.base.validators.Within("LIFE_HOURS")],
                        verbose_name="life at the index, h",
                    ),
                ),
                ("programme_c", models.JSONField(verbose_name="ageing temperatures, °C")),
                ("phase_insulation", models.CharField(max_length=200)),
                (
                    "phase_thickness_mm",
                    models.FloatField(
                        validators=[accounts.base.validators.Within("THICKNESS")],
                        verbose_name="phase thickness, mm",
                    ),
                ),
                ("ground_insulation", models.CharField(max_length=200)),
                (
                    "ground_thickness_mm",
                    models.FloatField(
                        validators=[accounts.base.validators.Within("THICKNESS")],
                        verbose_name="ground thickness, mm",
                    ),
                ),
                (
                    "wire",
                    models.CharField(
                        help_text="With its chemistry group, class, build and corner radius.",
                        max_length=300,
                    ),
                ),
                (
                    "conductor",
                    models.CharField(
                        choices=[
                            ("copper", "Copper"),
                            ("aluminium", "Aluminium"),
                            ("copper-clad-aluminium", "Copper-clad aluminium"),
                            ("nickel-plated-copper", "Nickel-plated copper"),
                            ("silver-plated-copper", "Silver-plated copper"),
                            ("other", "Other (see notes)"),
                        ],
                        max_length=30,
                    ),
                ),
                ("resin", models.CharField(max_length=200, verbose_name="resin or varnish")),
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
                    "line_study",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        help_text="Its line and temperatures are copied as they are now, in place of typed ones.",
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="studies.study",
                        verbose_name="line from study",
                    ),
                ),
            ],
            options={
                "verbose_name": "historical insulation system",
                "verbose_name_plural": "historical insulation systems",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name="InsulationSystem",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("code", models.CharField(max_length=40, unique=True)),
                ("description", models.CharField(max_length=160)),
                (
                    "thermal_class",
                    models.PositiveSmallIntegerField(
                        help_text="F is 155, H is 180.",
                        validators=[accounts.base.validators.Within("TEMPERATURE_INDEX")],
                        verbose_name="class",
                    ),
                ),
                (
                    "index_c",
                    models.FloatField(
                        help_text="Its assessed index, ATE.",
                        validators=[accounts.base.validators.Within("TEMPERATURE_INDEX")],
                        verbose_name="index, °C",
                    ),
                ),
                (
                    "slope_k",
                    models.FloatField(
                        help_text="Of ln(hours) against 1/kelvin: 2.303 times the b of a log10 line.",
                        validators=[accounts.base.validators.Within("SLOPE")],
                        verbose_name="slope M, K",
                    ),
                ),
                (
                    "life_at_index_h",
                    models.FloatField(
                        default=20000.0,
                        validators=[accounts.base.validators.Within("LIFE_HOURS")],
                        verbose_name="life at the index, h",
                    ),
                ),
                ("programme_c", models.JSONField(verbose_name="ageing temperatures, °C")),
                ("phase_insulation", models.CharField(max_length=200)),
                (
                    "phase_thickness_mm",
                    models.FloatField(
                        validators=[accounts.base.validators.Within("THICKNESS")],
                        verbose_name="phase thickness, mm",
                    ),
                ),
                ("ground_insulation", models.CharField(max_length=200)),
                (
                    "ground_thickness_mm",
                    models.FloatField(
                        validators=[accounts.base.validators.Within("THICKNESS")],
                        verbose_name="ground thickness, mm",
                    ),
                ),
                (
                    "wire",
                    models.CharField(
                        help_text="With its chemistry group, class, build and corner radius.",
                        max_length=300,
                    ),
                ),
                (
                    "conductor",
                    models.CharField(
                        choices=[
                            ("copper", "Copper"),
                            ("aluminium", "Aluminium"),
                            ("copper-clad-aluminium", "Copper-clad aluminium"),
                            ("nickel-plated-copper", "Nickel-plated copper"),
                            ("silver-plated-copper", "Silver-plated copper"),
                            ("other", "Other (see notes)"),
                        ],
                        max_length=30,
                    ),
                ),
                ("resin", models.CharField(max_length=200, verbose_name="resin or varnish")),
                ("notes", models.TextField(blank=True, max_length=2000)),
                (
                    "line_study",
                    models.ForeignKey(
                        blank=True,
                        help_text="Its line and temperatures are copied as they are now, in place of typed ones.",
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="studies.study",
                        verbose_name="line from study",
                    ),
                ),
            ],
            options={
                "ordering": ["code"],
            },
        ),
        migrations.CreateModel(
            name="HistoricalSystemChange",
            fields=[
                (
                    "id",
                    models.BigIntegerField(
                        auto_created=True, blank=True, db_index=True, verbose_name="ID"
                    ),
                ),
                ("title", models.CharField(max_length=160)),
                (
                    "limit_k",
                    models.FloatField(
                        default=5.0,
                        help_text="How far the RTE may lie below the system's index. It is the laboratory's own.",
                        validators=[accounts.base.validators.Within("ACCEPTANCE")],
                        verbose_name="acceptance limit, K",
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
                    "comparison",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="comparisons.comparison",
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
                (
                    "system",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="changes.insulationsystem",
                    ),
                ),
            ],
            options={
                "verbose_name": "historical change",
                "verbose_name_plural": "historical changes",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name="SystemChange",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("title", models.CharField(max_length=160)),
                (
                    "limit_k",
                    models.FloatField(
                        default=5.0,
                        help_text="How far the RTE may lie below the system's index. It is the laboratory's own.",
                        validators=[accounts.base.validators.Within("ACCEPTANCE")],
                        verbose_name="acceptance limit, K",
                    ),
                ),
                ("notes", models.TextField(blank=True, max_length=2000)),
                (
                    "comparison",
                    models.OneToOneField(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="change",
                        to="comparisons.comparison",
                    ),
                ),
                (
                    "study",
                    models.OneToOneField(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="change",
                        to="studies.study",
                    ),
                ),
                (
                    "system",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="changes",
                        to="changes.insulationsystem",
                    ),
                ),
            ],
            options={
                "verbose_name": "change",
                "ordering": ["-id"],
            },
        ),
        migrations.CreateModel(
            name="Modification",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("answers", models.JSONField()),
                (
                    "description",
                    models.CharField(
                        help_text="The new component, with its maker, grade and thickness.",
                        max_length=300,
                    ),
                ),
                (
                    "agreement",
                    models.CharField(
                        blank=True,
                        help_text="Who agreed, when, and in which document.",
                        max_length=500,
                    ),
                ),
                (
                    "procedure",
                    models.CharField(
                        choices=[
                            ("A", "No test"),
                            ("C", "Single-point ageing"),
                            ("D", "Full ageing"),
                        ],
                        max_length=1,
                    ),
                ),
                ("clause", models.CharField(max_length=10)),
                ("reasoning", models.CharField(max_length=300)),
                (
                    "change",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="modifications",
                        to="changes.systemchange",
                    ),
                ),
            ],
            options={
                "ordering": ["id"],
            },
        ),
        migrations.CreateModel(
            name="HistoricalModification",
            fields=[
                (
                    "id",
                    models.BigIntegerField(
                        auto_created=True, blank=True, db_index=True, verbose_name="ID"
                    ),
                ),
                ("answers", models.JSONField()),
                (
                    "description",
                    models.CharField(
                        help_text="The new component, with its maker, grade and thickness.",
                        max_length=300,
                    ),
                ),
                (
                    "agreement",
                    models.CharField(
                        blank=True,
                        help_text="Who agreed, when, and in which document.",
                        max_length=500,
                    ),
                ),
                (
                    "procedure",
                    models.CharField(
                        choices=[
                            ("A", "No test"),
                            ("C", "Single-point ageing"),
                            ("D", "Full ageing"),
                        ],
                        max_length=1,
                    ),
                ),
                ("clause", models.CharField(max_length=10)),
                ("reasoning", models.CharField(max_length=300)),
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
                    "change",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="changes.systemchange",
                    ),
                ),
            ],
            options={
                "verbose_name": "historical modification",
                "verbose_name_plural": "historical modifications",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
    ]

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
            name="Stay",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("cycle", models.PositiveSmallIntegerField()),
                ("loaded_at", models.DateTimeField(verbose_name="in the oven at")),
                (
                    "unloaded_at",
                    models.DateTimeField(blank=True, null=True, verbose_name="out of the oven at"),
                ),
                (
                    "cancelled",
                    models.BooleanField(default=False, help_text="For a tap that was a mistake."),
                ),
                (
                    "oven",
                    models.ForeignKey(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="stays",
                        to="ovens.oven",
                    ),
                ),
            ],
            options={
                "ordering": ["loaded_at", "id"],
            },
        ),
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
                ("forecast_ti", models.FloatField(null=True)),
                ("forecast_ti_lower", models.FloatField(null=True)),
                ("forecast_ti_upper", models.FloatField(null=True)),
                ("finished_sets", models.JSONField(default=list)),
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
                (
                    "property_name",
                    models.CharField(
                        blank=True,
                        help_text="For example, tensile strength.",
                        max_length=120,
                        verbose_name="property",
                    ),
                ),
                (
                    "unit",
                    models.CharField(
                        blank=True, help_text="Of its values, such as MPa.", max_length=20
                    ),
                ),
                (
                    "test_method",
                    models.CharField(
                        blank=True,
                        help_text="Its standard, with the specimens' dimensions and conditioning.",
                        max_length=300,
                    ),
                ),
                ("end_point", models.CharField(blank=True, max_length=120)),
                (
                    "thickness_mm",
                    models.FloatField(
                        blank=True,
                        null=True,
                        validators=[accounts.base.validators.Within("THICKNESS")],
                        verbose_name="thickness, mm",
                    ),
                ),
                (
                    "environment",
                    models.CharField(
                        blank=True,
                        help_text="Empty for laboratory air.",
                        max_length=200,
                        verbose_name="ageing environment",
                    ),
                ),
                (
                    "group_size",
                    models.PositiveSmallIntegerField(
                        default=5,
                        help_text="Tested together after each ageing time.",
                        validators=[accounts.base.validators.Within("GROUP_SIZE")],
                        verbose_name="specimens in a group",
                    ),
                ),
                (
                    "curve",
                    models.CharField(
                        choices=[
                            ("log-linear", "A line against log time, near the end point"),
                            ("polynomial", "A cubic through all group means"),
                        ],
                        default="log-linear",
                        help_text="Only the line gives each specimen a time, which the statistics need.",
                        max_length=20,
                        verbose_name="ageing curve",
                    ),
                ),
                (
                    "voltage_unit",
                    models.CharField(
                        choices=[("kV", "kV"), ("kV/mm", "kV/mm")],
                        default="kV",
                        max_length=10,
                        verbose_name="unit of voltages",
                    ),
                ),
                (
                    "criterion",
                    models.CharField(
                        choices=[
                            ("breakdown", "Breakdown at the test voltage"),
                            ("overvoltage", "Breakdown at a periodic overvoltage"),
                            ("diagnostic", "A diagnostic level is reached"),
                        ],
                        default="breakdown",
                        max_length=20,
                        verbose_name="end-point criterion",
                    ),
                ),
                (
                    "service_voltage",
                    models.FloatField(
                        blank=True,
                        null=True,
                        validators=[accounts.base.validators.Within("VOLTAGE")],
                    ),
                ),
                (
                    "service_frequency_hz",
                    models.FloatField(
                        blank=True,
                        help_text="Lives are scaled to it. Empty for the lowest that is tested.",
                        null=True,
                        validators=[accounts.base.validators.Within("FREQUENCY")],
                        verbose_name="service frequency, Hz",
                    ),
                ),
                (
                    "intended_life_h",
                    models.FloatField(
                        blank=True,
                        help_text="The lowest level should last 5 % of it.",
                        null=True,
                        validators=[accounts.base.validators.Within("LIFE_HOURS")],
                        verbose_name="intended life, h",
                    ),
                ),
                (
                    "law",
                    models.CharField(
                        choices=[
                            ("power", "Power: Vᵏ · t = A"),
                            ("threshold", "Threshold: (V − V₀)ᵏ · t = A"),
                            ("exponential", "Exponential: V = V₀ − N · log10(t / 1 h)"),
                        ],
                        default="power",
                        max_length=20,
                    ),
                ),
                (
                    "threshold_voltage",
                    models.FloatField(
                        blank=True,
                        help_text="Empty to fit it, which needs four levels.",
                        null=True,
                        validators=[accounts.base.validators.Within("MEASURED_VOLTAGE")],
                        verbose_name="V₀ of the threshold law",
                    ),
                ),
                (
                    "exponent",
                    models.FloatField(
                        blank=True,
                        help_text="As known from tests at fixed levels.",
                        null=True,
                        validators=[accounts.base.validators.Within("EXPONENT")],
                        verbose_name="exponent k",
                    ),
                ),
                (
                    "extrapolation_percent",
                    models.FloatField(
                        default=20.0,
                        help_text="How far beyond the tested voltages a life is still given.",
                        validators=[accounts.base.validators.Within("EXTRAPOLATION")],
                        verbose_name="extrapolation limit, %",
                    ),
                ),
                ("title", models.CharField(max_length=200)),
                (
                    "kind",
                    models.CharField(
                        choices=[
                            ("wire", "Twisted pairs"),
                            ("proof", "Proof tests"),
                            ("non-destructive", "Non-destructive tests"),
                            ("destructive", "Destructive tests"),
                            ("times", "Times to failure"),
                            ("voltage", "Fixed voltages"),
                            ("rising-voltage", "Rising voltages"),
                            ("single-point", "Single-point tests"),
                        ],
                        default="wire",
                        max_length=20,
                    ),
                ),
                (
                    "expected_ti",
                    models.FloatField(
                        blank=True,
                        help_text="It only guides the proposed cycle lengths, and has no effect on the result.",
                        null=True,
                        validators=[accounts.base.validators.Within("TEMPERATURE_INDEX")],
                        verbose_name="expected TI",
                    ),
                ),
                (
                    "estimator",
                    models.CharField(
                        choices=[
                            ("median", "Median"),
                            ("log-mean", "Logarithmic mean"),
                            ("mean", "Mean"),
                        ],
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
                (
                    "index_h",
                    models.FloatField(
                        default=20000.0,
                        help_text="The life at which the index is read. 20 000 h is usual.",
                        validators=[accounts.base.validators.Within("INDEX_HOURS")],
                        verbose_name="index time, h",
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
                    "material",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="specimens.material",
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
                        validators=[accounts.base.validators.Within("OVEN_RANGE")],
                        verbose_name="temperature, °C",
                    ),
                ),
                (
                    "size",
                    models.PositiveSmallIntegerField(
                        validators=[accounts.base.validators.Within("SPECIMENS")],
                        verbose_name="specimens",
                    ),
                ),
                (
                    "cycle_h",
                    models.FloatField(
                        blank=True,
                        null=True,
                        validators=[accounts.base.validators.Within("CYCLE_HOURS")],
                        verbose_name="cycle length, h",
                    ),
                ),
                (
                    "voltage",
                    models.FloatField(
                        blank=True,
                        null=True,
                        validators=[accounts.base.validators.Within("VOLTAGE")],
                    ),
                ),
                (
                    "frequency_hz",
                    models.FloatField(
                        blank=True,
                        null=True,
                        validators=[accounts.base.validators.Within("FREQUENCY")],
                        verbose_name="frequency, Hz",
                    ),
                ),
                (
                    "role",
                    models.CharField(
                        blank=True,
                        choices=[("reference", "Reference"), ("candidate", "Candidate")],
                        max_length=10,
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
                ("created_at", models.DateTimeField(default=accounts.clock.now)),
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
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="specimens.twistspecification",
                    ),
                ),
            ],
            options={
                "verbose_name": "set",
                "ordering": ["voltage", "frequency_hz", "temperature_c", "id"],
            },
        ),
        migrations.CreateModel(
            name="HistoricalStay",
            fields=[
                (
                    "id",
                    models.BigIntegerField(
                        auto_created=True, blank=True, db_index=True, verbose_name="ID"
                    ),
                ),
                ("cycle", models.PositiveSmallIntegerField()),
                ("loaded_at", models.DateTimeField(verbose_name="in the oven at")),
                (
                    "unloaded_at",
                    models.DateTimeField(blank=True, null=True, verbose_name="out of the oven at"),
                ),
                (
                    "cancelled",
                    models.BooleanField(default=False, help_text="For a tap that was a mistake."),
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
            ],
            options={
                "verbose_name": "historical stay",
                "verbose_name_plural": "historical stays",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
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
            name="StayLog",
            fields=[
                (
                    "stay",
                    models.OneToOneField(
                        on_delete=django.db.models.deletion.CASCADE,
                        primary_key=True,
                        related_name="log",
                        serialize=False,
                        to="studies.stay",
                    ),
                ),
                ("exposure", models.JSONField(null=True)),
            ],
        ),
        migrations.AddField(
            model_name="stay",
            name="specimen_set",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.PROTECT,
                related_name="stays",
                to="studies.specimenset",
                verbose_name="set",
            ),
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
                (
                    "property_name",
                    models.CharField(
                        blank=True,
                        help_text="For example, tensile strength.",
                        max_length=120,
                        verbose_name="property",
                    ),
                ),
                (
                    "unit",
                    models.CharField(
                        blank=True, help_text="Of its values, such as MPa.", max_length=20
                    ),
                ),
                (
                    "test_method",
                    models.CharField(
                        blank=True,
                        help_text="Its standard, with the specimens' dimensions and conditioning.",
                        max_length=300,
                    ),
                ),
                ("end_point", models.CharField(blank=True, max_length=120)),
                (
                    "thickness_mm",
                    models.FloatField(
                        blank=True,
                        null=True,
                        validators=[accounts.base.validators.Within("THICKNESS")],
                        verbose_name="thickness, mm",
                    ),
                ),
                (
                    "environment",
                    models.CharField(
                        blank=True,
                        help_text="Empty for laboratory air.",
                        max_length=200,
                        verbose_name="ageing environment",
                    ),
                ),
                (
                    "group_size",
                    models.PositiveSmallIntegerField(
                        default=5,
                        help_text="Tested together after each ageing time.",
                        validators=[accounts.base.validators.Within("GROUP_SIZE")],
                        verbose_name="specimens in a group",
                    ),
                ),
                (
                    "curve",
                    models.CharField(
                        choices=[
                            ("log-linear", "A line against log time, near the end point"),
                            ("polynomial", "A cubic through all group means"),
                        ],
                        default="log-linear",
                        help_text="Only the line gives each specimen a time, which the statistics need.",
                        max_length=20,
                        verbose_name="ageing curve",
                    ),
                ),
                (
                    "voltage_unit",
                    models.CharField(
                        choices=[("kV", "kV"), ("kV/mm", "kV/mm")],
                        default="kV",
                        max_length=10,
                        verbose_name="unit of voltages",
                    ),
                ),
                (
                    "criterion",
                    models.CharField(
                        choices=[
                            ("breakdown", "Breakdown at the test voltage"),
                            ("overvoltage", "Breakdown at a periodic overvoltage"),
                            ("diagnostic", "A diagnostic level is reached"),
                        ],
                        default="breakdown",
                        max_length=20,
                        verbose_name="end-point criterion",
                    ),
                ),
                (
                    "service_voltage",
                    models.FloatField(
                        blank=True,
                        null=True,
                        validators=[accounts.base.validators.Within("VOLTAGE")],
                    ),
                ),
                (
                    "service_frequency_hz",
                    models.FloatField(
                        blank=True,
                        help_text="Lives are scaled to it. Empty for the lowest that is tested.",
                        null=True,
                        validators=[accounts.base.validators.Within("FREQUENCY")],
                        verbose_name="service frequency, Hz",
                    ),
                ),
                (
                    "intended_life_h",
                    models.FloatField(
                        blank=True,
                        help_text="The lowest level should last 5 % of it.",
                        null=True,
                        validators=[accounts.base.validators.Within("LIFE_HOURS")],
                        verbose_name="intended life, h",
                    ),
                ),
                (
                    "law",
                    models.CharField(
                        choices=[
                            ("power", "Power: Vᵏ · t = A"),
                            ("threshold", "Threshold: (V − V₀)ᵏ · t = A"),
                            ("exponential", "Exponential: V = V₀ − N · log10(t / 1 h)"),
                        ],
                        default="power",
                        max_length=20,
                    ),
                ),
                (
                    "threshold_voltage",
                    models.FloatField(
                        blank=True,
                        help_text="Empty to fit it, which needs four levels.",
                        null=True,
                        validators=[accounts.base.validators.Within("MEASURED_VOLTAGE")],
                        verbose_name="V₀ of the threshold law",
                    ),
                ),
                (
                    "exponent",
                    models.FloatField(
                        blank=True,
                        help_text="As known from tests at fixed levels.",
                        null=True,
                        validators=[accounts.base.validators.Within("EXPONENT")],
                        verbose_name="exponent k",
                    ),
                ),
                (
                    "extrapolation_percent",
                    models.FloatField(
                        default=20.0,
                        help_text="How far beyond the tested voltages a life is still given.",
                        validators=[accounts.base.validators.Within("EXTRAPOLATION")],
                        verbose_name="extrapolation limit, %",
                    ),
                ),
                ("title", models.CharField(max_length=200)),
                (
                    "kind",
                    models.CharField(
                        choices=[
                            ("wire", "Twisted pairs"),
                            ("proof", "Proof tests"),
                            ("non-destructive", "Non-destructive tests"),
                            ("destructive", "Destructive tests"),
                            ("times", "Times to failure"),
                            ("voltage", "Fixed voltages"),
                            ("rising-voltage", "Rising voltages"),
                            ("single-point", "Single-point tests"),
                        ],
                        default="wire",
                        max_length=20,
                    ),
                ),
                (
                    "expected_ti",
                    models.FloatField(
                        blank=True,
                        help_text="It only guides the proposed cycle lengths, and has no effect on the result.",
                        null=True,
                        validators=[accounts.base.validators.Within("TEMPERATURE_INDEX")],
                        verbose_name="expected TI",
                    ),
                ),
                (
                    "estimator",
                    models.CharField(
                        choices=[
                            ("median", "Median"),
                            ("log-mean", "Logarithmic mean"),
                            ("mean", "Mean"),
                        ],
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
                (
                    "index_h",
                    models.FloatField(
                        default=20000.0,
                        help_text="The life at which the index is read. 20 000 h is usual.",
                        validators=[accounts.base.validators.Within("INDEX_HOURS")],
                        verbose_name="index time, h",
                    ),
                ),
                ("notes", models.TextField(blank=True, max_length=2000)),
                ("created_at", models.DateTimeField(default=accounts.clock.now, editable=False)),
                (
                    "changed_at",
                    models.DateTimeField(db_index=True, default=accounts.clock.now, editable=False),
                ),
                ("revision", models.PositiveIntegerField(default=0, editable=False)),
                ("failed_at", models.DateTimeField(blank=True, editable=False, null=True)),
                ("failure", models.CharField(blank=True, editable=False, max_length=300)),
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
                    "material",
                    models.ForeignKey(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="studies",
                        to="specimens.material",
                    ),
                ),
                (
                    "wire_batch",
                    models.ForeignKey(
                        blank=True,
                        null=True,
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
                        validators=[accounts.base.validators.Within("OVEN_RANGE")],
                        verbose_name="temperature, °C",
                    ),
                ),
                (
                    "size",
                    models.PositiveSmallIntegerField(
                        validators=[accounts.base.validators.Within("SPECIMENS")],
                        verbose_name="specimens",
                    ),
                ),
                (
                    "cycle_h",
                    models.FloatField(
                        blank=True,
                        null=True,
                        validators=[accounts.base.validators.Within("CYCLE_HOURS")],
                        verbose_name="cycle length, h",
                    ),
                ),
                (
                    "voltage",
                    models.FloatField(
                        blank=True,
                        null=True,
                        validators=[accounts.base.validators.Within("VOLTAGE")],
                    ),
                ),
                (
                    "frequency_hz",
                    models.FloatField(
                        blank=True,
                        null=True,
                        validators=[accounts.base.validators.Within("FREQUENCY")],
                        verbose_name="frequency, Hz",
                    ),
                ),
                (
                    "role",
                    models.CharField(
                        blank=True,
                        choices=[("reference", "Reference"), ("candidate", "Candidate")],
                        max_length=10,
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
            model_name="stay",
            constraint=models.UniqueConstraint(
                condition=models.Q(("cancelled", False), ("unloaded_at", None)),
                fields=("specimen_set",),
                name="one_open_stay_a_set",
            ),
        ),
        migrations.AddConstraint(
            model_name="study",
            constraint=models.CheckConstraint(
                condition=models.Q(("wire_batch", None), ("material", None), _connector="XOR"),
                name="study_of_one_item",
                violation_error_message="Choose either a wire batch or a material.",
            ),
        ),
        migrations.AddConstraint(
            model_name="storedevaluation",
            constraint=models.UniqueConstraint(
                fields=("study", "revision", "program_version"), name="one_evaluation_a_revision"
            ),
        ),
        migrations.AddIndex(
            model_name="specimenset",
            index=models.Index(
                condition=models.Q(("stopped_at", None)), fields=["study"], name="running_sets"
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

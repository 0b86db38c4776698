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
            name="Material",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("code", models.CharField(max_length=60, unique=True)),
                (
                    "description",
                    models.CharField(help_text="For example, polyester film.", max_length=200),
                ),
                ("maker", models.CharField(blank=True, max_length=120)),
                ("customer", models.CharField(blank=True, max_length=120)),
                (
                    "thermal_class",
                    models.PositiveSmallIntegerField(
                        blank=True,
                        help_text="As a number: F is 155, H is 180. A TI below it raises a warning.",
                        null=True,
                        validators=[accounts.base.validators.Within("TEMPERATURE_INDEX")],
                        verbose_name="sold as class",
                    ),
                ),
                ("notes", models.TextField(blank=True, max_length=2000)),
            ],
            options={
                "ordering": ["code"],
            },
        ),
        migrations.CreateModel(
            name="HistoricalHolder",
            fields=[
                (
                    "id",
                    models.BigIntegerField(
                        auto_created=True, blank=True, db_index=True, verbose_name="ID"
                    ),
                ),
                ("code", models.CharField(db_index=True, max_length=60)),
                (
                    "capacity",
                    models.PositiveSmallIntegerField(
                        help_text="How many specimens it takes.",
                        validators=[accounts.base.validators.Within("SPECIMENS")],
                    ),
                ),
                (
                    "retired",
                    models.BooleanField(
                        default=False, help_text="A retired holder takes no new set."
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
                "verbose_name": "historical holder",
                "verbose_name_plural": "historical holders",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name="HistoricalMaterial",
            fields=[
                (
                    "id",
                    models.BigIntegerField(
                        auto_created=True, blank=True, db_index=True, verbose_name="ID"
                    ),
                ),
                ("code", models.CharField(db_index=True, max_length=60)),
                (
                    "description",
                    models.CharField(help_text="For example, polyester film.", max_length=200),
                ),
                ("maker", models.CharField(blank=True, max_length=120)),
                ("customer", models.CharField(blank=True, max_length=120)),
                (
                    "thermal_class",
                    models.PositiveSmallIntegerField(
                        blank=True,
                        help_text="As a number: F is 155, H is 180. A TI below it raises a warning.",
                        null=True,
                        validators=[accounts.base.validators.Within("TEMPERATURE_INDEX")],
                        verbose_name="sold as class",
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
                "verbose_name": "historical material",
                "verbose_name_plural": "historical materials",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name="HistoricalWireBatch",
            fields=[
                (
                    "id",
                    models.BigIntegerField(
                        auto_created=True, blank=True, db_index=True, verbose_name="ID"
                    ),
                ),
                ("code", models.CharField(db_index=True, max_length=60)),
                ("maker", models.CharField(blank=True, max_length=120)),
                ("customer", models.CharField(blank=True, max_length=120)),
                (
                    "enamel",
                    models.CharField(help_text="For example, polyesterimide.", max_length=200),
                ),
                ("grade", models.CharField(help_text="For example, 2 or 1B.", max_length=20)),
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
                (
                    "shape",
                    models.CharField(
                        choices=[
                            ("round", "Round, enamelled"),
                            ("rectangular", "Rectangular"),
                            ("tape-wrapped", "Tape-wrapped"),
                        ],
                        default="round",
                        max_length=20,
                    ),
                ),
                (
                    "nominal_diameter_mm",
                    models.FloatField(
                        help_text="Of the conductor. For rectangular wire, its thickness.",
                        validators=[accounts.base.validators.Within("DIAMETER")],
                        verbose_name="nominal diameter, mm",
                    ),
                ),
                (
                    "diameter_increase_mm",
                    models.FloatField(
                        help_text="Due to the insulation.",
                        validators=[accounts.base.validators.Within("DIAMETER_INCREASE")],
                        verbose_name="increase in diameter, mm",
                    ),
                ),
                (
                    "thermal_class",
                    models.PositiveSmallIntegerField(
                        blank=True,
                        help_text="As a number: F is 155, H is 180. A TI below it raises a warning.",
                        null=True,
                        validators=[accounts.base.validators.Within("TEMPERATURE_INDEX")],
                        verbose_name="sold as class",
                    ),
                ),
                (
                    "varnish",
                    models.CharField(blank=True, help_text="Empty if unvarnished.", max_length=200),
                ),
                ("varnishing_process", models.TextField(blank=True, max_length=1000)),
                (
                    "entered_force_n",
                    models.FloatField(
                        blank=True,
                        null=True,
                        validators=[accounts.base.validators.Within("TWIST_FORCE")],
                        verbose_name="twisting force, N",
                    ),
                ),
                (
                    "entered_twists",
                    models.PositiveSmallIntegerField(
                        blank=True,
                        null=True,
                        validators=[accounts.base.validators.Within("TWISTS")],
                        verbose_name="twists per 125 mm",
                    ),
                ),
                (
                    "entered_proof_voltage_v",
                    models.PositiveIntegerField(
                        blank=True,
                        null=True,
                        validators=[accounts.base.validators.Within("PROOF_VOLTAGE")],
                        verbose_name="proof voltage, V",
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
                "verbose_name": "historical wire batch",
                "verbose_name_plural": "historical wire batches",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name="Holder",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("code", models.CharField(max_length=60, unique=True)),
                (
                    "capacity",
                    models.PositiveSmallIntegerField(
                        help_text="How many specimens it takes.",
                        validators=[accounts.base.validators.Within("SPECIMENS")],
                    ),
                ),
                (
                    "retired",
                    models.BooleanField(
                        default=False, help_text="A retired holder takes no new set."
                    ),
                ),
                ("notes", models.TextField(blank=True, max_length=2000)),
            ],
            options={
                "ordering": ["code"],
                "constraints": [
                    models.UniqueConstraint(
                        django.db.models.functions.text.Lower("code"),
                        name="holder_code_in_any_case",
                        violation_error_message="Another holder has this code, but for capital letters.",
                    )
                ],
            },
        ),
        migrations.CreateModel(
            name="WireBatch",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("code", models.CharField(max_length=60, unique=True)),
                ("maker", models.CharField(blank=True, max_length=120)),
                ("customer", models.CharField(blank=True, max_length=120)),
                (
                    "enamel",
                    models.CharField(help_text="For example, polyesterimide.", max_length=200),
                ),
                ("grade", models.CharField(help_text="For example, 2 or 1B.", max_length=20)),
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
                (
                    "shape",
                    models.CharField(
                        choices=[
                            ("round", "Round, enamelled"),
                            ("rectangular", "Rectangular"),
                            ("tape-wrapped", "Tape-wrapped"),
                        ],
                        default="round",
                        max_length=20,
                    ),
                ),
                (
                    "nominal_diameter_mm",
                    models.FloatField(
                        help_text="Of the conductor. For rectangular wire, its thickness.",
                        validators=[accounts.base.validators.Within("DIAMETER")],
                        verbose_name="nominal diameter, mm",
                    ),
                ),
                (
                    "diameter_increase_mm",
                    models.FloatField(
                        help_text="Due to the insulation.",
                        validators=[accounts.base.validators.Within("DIAMETER_INCREASE")],
                        verbose_name="increase in diameter, mm",
                    ),
                ),
                (
                    "thermal_class",
                    models.PositiveSmallIntegerField(
                        blank=True,
                        help_text="As a number: F is 155, H is 180. A TI below it raises a warning.",
                        null=True,
                        validators=[accounts.base.validators.Within("TEMPERATURE_INDEX")],
                        verbose_name="sold as class",
                    ),
                ),
                (
                    "varnish",
                    models.CharField(blank=True, help_text="Empty if unvarnished.", max_length=200),
                ),
                ("varnishing_process", models.TextField(blank=True, max_length=1000)),
                (
                    "entered_force_n",
                    models.FloatField(
                        blank=True,
                        null=True,
                        validators=[accounts.base.validators.Within("TWIST_FORCE")],
                        verbose_name="twisting force, N",
                    ),
                ),
                (
                    "entered_twists",
                    models.PositiveSmallIntegerField(
                        blank=True,
                        null=True,
                        validators=[accounts.base.validators.Within("TWISTS")],
                        verbose_name="twists per 125 mm",
                    ),
                ),
                (
                    "entered_proof_voltage_v",
                    models.PositiveIntegerField(
                        blank=True,
                        null=True,
                        validators=[accounts.base.validators.Within("PROOF_VOLTAGE")],
                        verbose_name="proof voltage, V",
                    ),
                ),
                ("notes", models.TextField(blank=True, max_length=2000)),
            ],
            options={
                "verbose_name_plural": "wire batches",
                "ordering": ["code"],
                "constraints": [
                    models.CheckConstraint(
                        condition=models.Q(
                            models.Q(("entered_force_n", None), ("entered_twists", None)),
                            models.Q(
                                ("entered_force_n__isnull", False),
                                ("entered_twists__isnull", False),
                            ),
                            _connector="OR",
                        ),
                        name="twist_entered_whole",
                        violation_error_message="Enter both the force and the twists, or neither.",
                    )
                ],
            },
        ),
        migrations.CreateModel(
            name="TwistSpecification",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("force_n", models.FloatField()),
                ("twists", models.PositiveSmallIntegerField()),
                ("twist_from_table", models.BooleanField()),
                ("proof_voltage_v", models.PositiveIntegerField()),
                ("voltage_from_table", models.BooleanField()),
                (
                    "wire_batch",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="specifications",
                        to="specimens.wirebatch",
                    ),
                ),
            ],
        ),
    ]

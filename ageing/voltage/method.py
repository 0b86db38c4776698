"""The two methods under voltage: from their rows to their calculation."""

from collections.abc import Iterator, Sequence
from dataclasses import fields
from functools import partial
from typing import Any

from django.core.exceptions import ValidationError
from django.db.models import Min

import endurance
from ageing.studies.methods import MATERIAL_FIELDS, Calculation, HoursOverride
from ageing.studies.models import SpecimenSet, Study
from ageing.studies.models.sets import withdrawal_reason
from ageing.studies.models.test_parameters import Criterion
from ageing.timed.method import TimedMethod
from ageing.timed.models import Lifetime, life_of
from ageing.voltage.forms import VoltageLifeForm
from ageing.voltage.models import Schedule, VoltageEvent, steps_of
from ageing.voltage.sections import voltage_conditions, voltage_test_facts
from ageing.voltage.views import VoltageEntryView, VoltageSetDetailView
from core.timeline import Timeline
from endurance.protocols import AnyEvaluation
from endurance.voltage.observations import MeasuredVoltage
from endurance.voltage.plan import steps_until
from endurance.voltage.settings import LevelEstimator, Settings
from presentation.blocks import Block
from presentation.summary import Facts

_SHARED_FIELDS = [
    "wire_batch",
    "material",
    *MATERIAL_FIELDS,
    "criterion",
    "end_point",
    "voltage_unit",
    "service_voltage",
    "service_frequency_hz",
    "intended_life_h",
    "extrapolation_percent",
]


def _options(study: Study) -> dict[str, Any]:
    names = (each.name for each in fields(Settings) if each.name != "unit")
    return {"unit": study.voltage_unit} | {name: getattr(study, name) for name in names}


def _sets_with_lives(
    study: Study,
) -> Iterator[tuple[SpecimenSet, list[endurance.Life], dict[str, Any]]]:
    """Yield each set with its lives, and the fields of its `Exposure`."""
    sets = study.sets.select_related("schedule")
    for specimen_set in sets.prefetch_related("specimens__lifetime", "voltage_events"):
        wanted = [step.voltage for step in steps_of(specimen_set)] or [specimen_set.voltage or 0]
        measured = tuple(
            MeasuredVoltage(
                voltage=e.voltage, wanted=wanted[(e.step or 1) - 1], brief=e.what == e.What.SWING
            )
            for e in specimen_set.voltage_events.all()
            if e.voltage is not None and not e.struck_out
        )
        exposure = {
            "id": specimen_set.pk,
            "frequency_hz": specimen_set.frequency_hz,
            "temperature_c": specimen_set.temperature_c,
            "exclusion_reason": specimen_set.exclusion_reason,
            "withdrawal_reason": withdrawal_reason(specimen_set.specimens.all()),
            "measured": measured,
        }
        yield specimen_set, list(map(life_of, specimen_set.specimens.all())), exposure


def _check_threshold(study: Study, voltage: float | None, field: str) -> None:
    try:
        if voltage:
            Settings(**_options(study)).check_threshold(voltage)
    except endurance.DataError as error:
        raise ValidationError({field: str(error)}) from None


class _UnderVoltage(TimedMethod):
    help_texts = {
        "end_point": "The overvoltage or the diagnostic level, unless it is plain breakdown.",
        "service_voltage": "In the unit above. Levels are planned from it.",
    }
    set_fields = ["voltage", "frequency_hz", "temperature_c", "cycle_h"]
    set_help_texts = {
        "frequency_hz": "Empty for direct voltage.",
        "cycle_h": "Hours under voltage in each cycle. Empty for a continuous test.",
    }
    observation_models = [Lifetime, VoltageEvent]
    why_no_oven_times = "A set under voltage is switched on and off, in its own log."
    import_optional_fields = ["material", "wire_batch"]
    set_page = VoltageSetDetailView
    entry_page = VoltageEntryView
    heading_template = "voltage/_heading.html"
    first_sets_url_name = "level-plan"
    first_sets_button = "Plan the levels"
    stress_noun = "voltage"
    life_form_class = VoltageLifeForm

    def usual_size(self, study: Study) -> int:
        return 9

    def size_help(self, study: Study) -> str:
        return "Enough for the scatter that you expect; often 5 to 15."

    def clean(self, study: Study) -> None:
        super().clean(study)
        if study.found_at_tests and not study.end_point:
            raise ValidationError({"end_point": "State the overvoltage or the diagnostic level."})
        if study.pk:
            lowest = study.sets.filter(exclusion_reason="").aggregate(at=Min("voltage"))["at"]
            _check_threshold(study, lowest, "threshold_voltage")
            if study.found_at_tests and study.sets.filter(cycle_h=None).exists():
                raise ValidationError({"criterion": "First give each set its cycle length."})

    def clean_set(self, specimen_set: SpecimenSet) -> None:
        if specimen_set.voltage is None:
            raise ValidationError({"voltage": "Give the test voltage."})
        if not specimen_set.exclusion_reason:
            _check_threshold(specimen_set.study, specimen_set.voltage, "voltage")
        if specimen_set.study.found_at_tests and specimen_set.cycle_h is None:
            raise ValidationError({"cycle_h": "Give the hours from one test to the next."})
        if (steps := steps_of(specimen_set)) and steps[0].voltage != specimen_set.voltage:
            raise ValidationError(
                {"voltage": "It is the first of the set's steps. Change it there."}
            )

    def changes(self, set_ids: Sequence[int]) -> Timeline:
        set_changes = partial(Timeline.of, specimen_set__in=set_ids)
        return (
            super().changes(set_ids)
            + set_changes(Schedule, subject=lambda row: f"The steps from {row.specimen_set}")
            + set_changes(VoltageEvent, subject=lambda row: f"A log entry at {row.specimen_set}")
        )

    def export_settings(
        self, study: Study, evaluation: endurance.VoltageEvaluation
    ) -> dict[str, Any]:
        # The unit stands in the name of the voltage's column.
        settings = {
            name: value for name, value in vars(evaluation.settings).items() if name != "unit"
        }
        return {"kind": evaluation.kind, **settings}

    def test_facts(self, study: Study) -> Facts:
        return voltage_test_facts(study)

    def condition_blocks(self, sets: Sequence[SpecimenSet]) -> Iterator[Block]:
        return voltage_conditions(sets)


class FixedLevels(_UnderVoltage):
    kind = endurance.Kind.VOLTAGE
    label = kind.label
    title = "Fixed voltage"
    summary = "Specimens held at three or more voltages until they fail, by IEC 60727-1."
    optional_fields = [*_SHARED_FIELDS, "estimator", "law", "threshold_voltage"]
    estimators = list(LevelEstimator)

    def observations(self, study: Study) -> endurance.DataFile:
        levels = [
            endurance.Level(voltage=specimen_set.voltage or 0, lives=tuple(lives), **exposure)
            for specimen_set, lives, exposure in _sets_with_lives(study)
        ]
        kind = endurance.FileKind.FIXED_VOLTAGE
        return endurance.DataFile(kind=kind, levels=levels, voltage_unit=study.voltage_unit)

    def blank(self, study: Study) -> AnyEvaluation:
        return endurance.evaluate_voltage([], **_options(study))

    def prepare(self, study: Study, hours_override: HoursOverride | None = None) -> Calculation:
        levels = self.observations(study).levels
        return partial(endurance.evaluate_voltage, levels, **_options(study))

    def finds_failures_at_tests(self, study: Study) -> bool:
        return study.found_at_tests

    def values_from_file(self, data: endurance.DataFile, evaluation: Any) -> dict[str, Any]:
        if any(life.between_h for level in data.levels for life in level.lives):
            return {"criterion": Criterion.OVERVOLTAGE, "end_point": "Not stated in the file"}
        return {}


class RisingSteps(_UnderVoltage):
    kind = endurance.Kind.RISING_VOLTAGE
    label = kind.label
    title = "Rising voltage"
    summary = "Groups of specimens taken up in steps, for a known coefficient k, by IEC 60727-1."
    required_fields = ["exponent"]
    optional_fields = _SHARED_FIELDS
    set_help_texts = _UnderVoltage.set_help_texts | {"voltage": "Of the first step."}
    observation_models = [Lifetime, VoltageEvent, Schedule]
    updated_models = [Lifetime, Schedule]

    def observations(self, study: Study) -> endurance.DataFile:
        groups = []
        for specimen_set, lives, exposure in _sets_with_lives(study):
            schedule = steps_of(specimen_set) or [
                endurance.Step(voltage=specimen_set.voltage or 0, hours=0)
            ]
            stepped = (
                endurance.SteppedLife(
                    steps=steps_until(schedule, life.as_recorded.hours),
                    failed=life.as_recorded.failed,
                    withdrawn=life.withdrawn,
                    position=life.position,
                    location=life.location,
                )
                for life in lives
            )
            groups.append(endurance.SteppedGroup(lives=tuple(stepped), **exposure))
        kind = endurance.FileKind.RISING_VOLTAGE
        return endurance.DataFile(kind=kind, groups=groups, voltage_unit=study.voltage_unit)

    def blank(self, study: Study) -> AnyEvaluation:
        return endurance.evaluate_steps([], **_options(study))

    def prepare(self, study: Study, hours_override: HoursOverride | None = None) -> Calculation:
        return partial(endurance.evaluate_steps, self.observations(study).groups, **_options(study))

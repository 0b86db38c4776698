"""A voltage study's test and conditions, as its report states them."""

from collections.abc import Iterator, Sequence

from django.db.models import prefetch_related_objects

from ageing.studies.models import SpecimenSet, Study
from ageing.studies.sections import material_test_facts
from ageing.voltage.models import steps_of
from ageing.voltage.voltage_time import VoltageTime
from endurance.voltage.settings import voltage_text
from endurance.wording import celsius, figure, hours
from presentation import blocks
from presentation.summary import Facts


def voltage_conditions(sets: Sequence[SpecimenSet]) -> Iterator[blocks.Block]:
    prefetch_related_objects(sets, "voltage_events", "schedule")
    columns = ["Set", "Temperature", "Cycle", "Interruptions", "Measured voltage"]
    yield blocks.table(columns, [_condition_row(each) for each in sets])
    schedules = []
    for each in sets:
        if steps := steps_of(each):
            text = "; ".join(f"{figure(s.voltage, 6)} for {hours(s.hours)}" for s in steps)
            schedules.append((f"Steps from {each}", text))
    if schedules:
        yield blocks.facts(schedules)


def _condition_row(specimen_set: SpecimenSet) -> list[str]:
    voltage_time = VoltageTime.of(specimen_set)
    events = specimen_set.voltage_events.all()
    measured = sorted(e.voltage for e in events if e.voltage is not None and not e.struck_out)
    interrupted = (
        f"{voltage_time.interruptions}, for {hours(voltage_time.interrupted_h)}"
        if voltage_time.interruptions
        else "none"
    )
    temperature = celsius(specimen_set.temperature_c)
    extremes = measured[:1] + measured[-1:]
    return [
        str(specimen_set),
        f"{temperature} in {specimen_set.oven}" if specimen_set.oven else temperature,
        hours(specimen_set.cycle_h) if specimen_set.cycle_h else "continuous",
        interrupted if voltage_time.switched else "not logged",
        " to ".join(dict.fromkeys(map(figure, extremes))) or "not logged",
    ]


def voltage_test_facts(study: Study) -> Facts:
    voltage = study.service_voltage
    life_h = study.intended_life_h
    return [
        ("End-point criterion", study.get_criterion_display()),
        *material_test_facts(study),
        ("Service voltage", voltage_text(voltage, study.voltage_unit) if voltage else ""),
        ("Intended life", hours(life_h) if life_h else ""),
    ]

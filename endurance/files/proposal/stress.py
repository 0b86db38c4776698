"""Which quantity aged the specimens, where a table has more than one."""

from endurance.files import vocabulary
from endurance.files.layout import Column
from endurance.files.proposal.draft import Draft
from endurance.files.proposal.shapes import varies_as_number
from endurance.files.proposal.titles import size_of
from endurance.files.roles import FAILURE_COUNTS, Role

_ROOM_C = (15, 35)
_MOST_LEVELS = 8


def choose_stress(draft: Draft) -> None:
    """Decide whether temperature or voltage aged the specimens, and find any second stress."""
    _doubt_measured_temperatures(draft)
    temperatures, voltages = draft.with_role(Role.TEMPERATURE), draft.with_role(Role.VOLTAGE)
    if temperatures and voltages:
        _temperature_or_voltage(draft, temperatures[0], voltages[0])
    elif voltages and draft.has(Role.TEMPERATURE) and not voltages[0].stated:
        _voltage_under_title(draft, voltages[0])
    if draft.is_export:
        return
    unknown = [x for x in draft.open_columns(None) if varies_as_number(draft.texts(x))]
    if draft.context.expect_values and len(unknown) == 1 and not draft.has(Role.VALUE):
        draft.change(unknown[0], role=Role.VALUE)
        draft.note(f"The measured value is taken from {draft.label(unknown[0])}.")
    elif not draft.has_any(*FAILURE_COUNTS, Role.MARK):
        _find_second_stress(draft, unknown)


def _doubt_measured_temperatures(draft: Draft) -> None:
    """Find a column of the room's or the oven's readings, where a title gives the set point."""
    titled = [x for x in draft.titles if x.role == Role.TEMPERATURE]
    if not titled or draft.with_role(Role.VOLTAGE):
        return
    for column in draft.open_columns(Role.TEMPERATURE):
        degrees = set(draft.present_numbers(column))
        is_near = any(all(abs(x - size_of(title)) < 5 for x in degrees) for title in titled)
        if len(degrees) > 1 and is_near and size_of(titled[0]) > _ROOM_C[1]:
            draft.change(column, role=Role.IGNORE)
        elif degrees and max(degrees) <= _ROOM_C[1] < max(map(size_of, titled)):
            draft.change(column, role=Role.IGNORE)
            draft.ask_role(
                column,
                f"{draft.label(column)} looks like a room's. Is it used?",
                (Role.IGNORE, Role.TEMPERATURE),
            )


def _voltage_under_title(draft: Draft, voltage: Column) -> None:
    """Judge a voltage column of a block whose temperature stands in a title or a row."""
    is_spread = any(row.role == Role.TEMPERATURE for row in draft.rows.values())
    titled = {
        x.value for each in draft.context.drafts for x in each.titles if x.role == Role.TEMPERATURE
    }
    if is_spread or (len(titled) > 1 and len(draft.distinct(voltage)) < 2):
        draft.change(voltage, role=Role.IGNORE)
    elif len(titled) > 1:
        draft.change(voltage, role=Role.VALUE if draft.context.expect_values else Role.STRESS)


def _temperature_or_voltage(draft: Draft, temperature: Column, voltage: Column) -> None:
    expect_values = draft.context.expect_values
    degrees = draft.present_numbers(temperature)
    pairs = set(zip(draft.texts(temperature), draft.texts(voltage), strict=True))
    times = sum(len(draft.distinct(each)) for each in draft.with_role(Role.TIME))
    if len(draft.distinct(voltage)) < 2 or draft.has(Role.VALUE) or draft.has(Role.CYCLE):
        draft.change(voltage, role=Role.IGNORE)
    elif len(set(degrees)) < 2 and not expect_values:
        draft.change(temperature, role="test_temperature_c")
    elif all(_ROOM_C[0] <= x <= _ROOM_C[1] for x in degrees) and not (
        expect_values or temperature.stated
    ):
        draft.change(temperature, role=Role.IGNORE)
        draft.note(
            f"The temperatures in {draft.label(temperature)} are those of a room, and not used."
        )
    elif expect_values or (not draft.has(Role.STATUS) and times < len(pairs)):
        # Ageing times come again and again, and the voltage was measured after each.
        draft.change(voltage, role=Role.VALUE)
    elif len(pairs) > len(set(draft.texts(temperature))) or voltage.stated:
        draft.change(voltage, role=Role.STRESS)
    else:
        draft.change(voltage, role=Role.IGNORE)
        if "proof" in vocabulary.concepts(voltage.name):
            draft.note(f"The proof voltage in {draft.label(voltage)} differs between sets.")
        else:
            draft.ask(
                f"{draft.label(voltage)} differs between the sets. Did it age the specimens?",
                draft.choice([voltage], Role.IGNORE, "No, it is the proof voltage"),
                draft.choice([voltage], Role.STRESS, "Yes"),
                draft.choice([temperature], Role.IGNORE, "Yes, and the temperature did not"),
            )


def _find_second_stress(draft: Draft, unknown: list[Column]) -> None:
    main = draft.with_role(Role.TEMPERATURE, Role.VOLTAGE)
    if not main or len(draft.distinct(main[0])) < 2:
        return
    for column in unknown:
        levels = len(draft.distinct(column))
        is_designed = levels <= min(_MOST_LEVELS, len(draft.data) / 3)
        numbers = draft.present_numbers(column)
        is_designed = is_designed and max(numbers, default=0) > 1.15 * min(numbers, default=0)
        if is_designed and "stress" in vocabulary.concepts(column.name):
            draft.change(column, role=Role.STRESS)

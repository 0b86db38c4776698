"""What the titles, and the name of the sheet, say of a whole block."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from endurance.errors import DataError
from endurance.files import units, vocabulary
from endurance.files.layout import Title
from endurance.files.proposal.draft import Draft, as_stated
from endurance.files.proposal.sets import temperatures_of
from endurance.files.proposal.shapes import filled, rough_number
from endurance.files.quantities import Quantity, quantities_in
from endurance.files.questions import Choice
from endurance.files.roles import UNITS, Role
from endurance.files.sheets import column_letter
from endurance.wording import celsius

GIVEN_ROLES = (Role.TEMPERATURE, Role.VOLTAGE, Role.CYCLE_LENGTH, Role.SPECIMENS)
OF_ONE_SET = (Role.CYCLE_LENGTH, Role.SPECIMENS)
"""The values that can be given for each temperature of a block."""

_NOT_AGEING = {"room", "rating", "aside", "proof", "summary", "internal"}
_LOWEST_LIKELY_C = 40
_MAX_TITLES = 40


def read_titles(draft: Draft) -> None:
    """List the numbers in the block's titles, each with the role that its words suggest."""
    for place, found in list(_quantities(draft))[-_MAX_TITLES:]:
        role, unit = _suggested(found)
        title = Title(name=found.pattern, value=found.digits, place=place, role=role, unit=unit)
        if stated := draft.said.heading(found.pattern):
            title = as_stated(replace(title, unit=found.unit), stated)
        draft.titles.append(title)
    _add_given(draft)


def settle_titles(draft: Draft) -> None:
    """Keep one title for each role that no column gives, or ask which it is."""
    _inherit(draft)
    in_table = {each.role for each in (*draft.columns, *draft.rows.values())}
    has_stress = bool(in_table & {Role.TEMPERATURE, Role.VOLTAGE})
    stress = None if has_stress else _stress_in_titles(draft)
    has_hours = bool(in_table & {Role.TIME, Role.CYCLE_LENGTH, Role.UPPER_TIME})
    of_sets = {x.temperature_c for x in draft.titles if x.role == Role.CYCLE_LENGTH} - {None}
    has_hours = has_hours or len(of_sets) >= max(len(temperatures_of(draft)), 1)
    wanted = {
        stress,
        None if has_hours else Role.CYCLE_LENGTH,
        None if in_table & {Role.SPECIMENS, Role.MARK, Role.VALUE} else Role.SPECIMENS,
    }
    for role in GIVEN_ROLES:
        found = [each for each in draft.titles if each.role == role and not each.temperature_c]
        kept = _chosen(draft, found) if role in wanted or any(x.stated for x in found) else None
        for title in found:
            if title is not kept and not (title.stated and kept and title.name == kept.name):
                draft.change(title, role=None if role in wanted else Role.IGNORE)


def title_texts(draft: Draft) -> list[str]:
    """Return the lines of words that may speak of a block: its own, and those atop the file."""
    first = draft.context.drafts[0].segment
    above = (line for line in (*first.above, *draft.segment.above) if line[0] not in draft.rows)
    texts = (" ".join(filled(cells)) for _, cells in (*above, *draft.remarks[:50]))
    return [*dict.fromkeys(texts), draft.sheet.name]


def _quantities(draft: Draft) -> Iterator[tuple[str, Quantity]]:
    yield from (("its name", each) for each in quantities_in(draft.sheet.name))
    for number, cells in draft.segment.above:
        if draft.segment.across or number not in draft.rows:
            letter = column_letter(next(n for n, cell in enumerate(cells) if cell != ""))
            place = f"row {number}, column {letter}"
            yield from ((place, each) for each in quantities_in(" ".join(filled(cells))))


def _suggested(found: Quantity) -> tuple[str | None, str | None]:
    concepts = vocabulary.concepts(f"{found.before} {found.after}")
    label_unit = None if found.unit else units.unit_in_brackets(found.before)
    unit = found.unit or label_unit
    is_degrees = found.has_degree_sign or unit in {"°C", "°F"} or (unit == "K" and found.size > 290)
    if is_degrees or (unit is None and "temperature" in vocabulary.concepts(found.before)):
        is_type = "item" in concepts and not found.has_degree_sign and "temperature" not in concepts
        is_other = is_type or (concepts & _NOT_AGEING and "ageing" not in concepts)
        return Role.IGNORE if is_other else Role.TEMPERATURE, None if is_other else unit
    if unit in units.VOLTAGE:
        return Role.VOLTAGE, unit
    if "cycle" in concepts and (unit in units.TIME or (not unit and concepts & {"length", "time"})):
        return (Role.IGNORE, None) if concepts & {"aside", "proof"} else (Role.CYCLE_LENGTH, unit)
    counts = (
        "specimens" in concepts
        or {"specimen", "count"} <= concepts
        or found.before.strip(" =:") == "n"
    )
    if counts and not unit and found.digits.isdecimal() and "total" not in concepts:
        return Role.SPECIMENS, None
    return None, None


def _add_given(draft: Draft) -> None:
    for key, value in draft.options.given.items():
        block, _, name = key.rpartition(":")
        role, at, temperature = name.partition("@")
        if role not in GIVEN_ROLES:
            raise DataError(f"A value can be given for: {', '.join(GIVEN_ROLES)}.")
        if at and (role not in OF_ONE_SET or rough_number(temperature) is None):
            raise DataError("Give one set's value as in cycle_length@200=168 or specimens@200=11.")
        if block == str(draft.number) or (
            not block and f"{draft.number}:{name}" not in draft.options.given
        ):
            title = Title(role=role, value=value, place="the value that was given", stated=True)
            # What is typed is in °C, kV or hours, whatever units the file has.
            unit = next(iter(UNITS.get(role, ())), None)
            draft.titles.append(replace(title, unit=unit, temperature_c=rough_number(temperature)))


def _inherit(draft: Draft) -> None:
    """Let a set's size that only the first block's title gives hold for the others too."""
    first = draft.context.drafts[0]
    if draft is not first and not draft.has(Role.SPECIMENS):
        draft.titles += (x for x in first.titles if x.role == Role.SPECIMENS and x.name)


def _stress_in_titles(draft: Draft) -> Role:
    """Return the stress that the titles give: the temperature, unless only the voltage varies."""

    def values(role: Role) -> set[tuple[str, ...]]:
        found = (
            tuple(x.value for x in each.titles if x.role == role) for each in draft.context.drafts
        )
        return {each for each in found if each}

    if stated := [
        x for x in draft.titles if x.stated and x.role in {Role.TEMPERATURE, Role.VOLTAGE}
    ]:
        return Role(stated[0].role or "")
    by_cycles = draft.has(Role.MARK) or draft.has(Role.CYCLE)
    is_voltage = len(values(Role.VOLTAGE)) > 1 and len(values(Role.TEMPERATURE)) < 2
    return Role.VOLTAGE if is_voltage and not by_cycles else Role.TEMPERATURE


def _chosen(draft: Draft, found: Sequence[Title]) -> Title | None:
    found = [x for x in found if not x.name] or [x for x in found if x.stated] or found
    if not found:
        return None
    by_value = {(size_of(each), each.unit or "°C"): each for each in reversed(found)}
    first = found[0]
    if len(by_value) > 1 and first.role != Role.SPECIMENS:
        names = " and ".join(draft.label(each) for each in list(by_value.values())[::-1][:4])
        what = str(first.role).replace("_", " ")
        choices = {x.name: draft.choice([x], str(x.role), draft.label(x)) for x in found}
        if len(choices) < len(by_value) or first.stated:
            choices = {x.value: _as_given(draft, x) for x in found}
        own = (
            _for_each_set(draft, list(by_value.values())) if first.role == Role.CYCLE_LENGTH else []
        )
        draft.ask(f"{names} could each be the {what}. Which is it?", *own, *choices.values())
    elif first.role == Role.TEMPERATURE and not first.stated:
        _doubt_lone_temperature(draft, first)
    return first


def _for_each_set(draft: Draft, lengths: Sequence[Title]) -> list[Choice]:
    """Return the answer that gives the coolest set the longest cycle, and so on, if they pair."""
    temperatures = temperatures_of(draft)
    if len(temperatures) != len(lengths):
        return []
    falling = sorted(lengths, key=lambda each: -units.converted(size_of(each), each.unit))
    pairs = [
        (c, f"{x.value} {x.unit or ''}".strip()) for c, x in zip(temperatures, falling, strict=True)
    ]
    label = ", ".join(f"{length} at {celsius(c)}" for c, length in pairs)
    values = (f"{draft.number}:{Role.CYCLE_LENGTH}@{c:g}={length}" for c, length in pairs)
    return [Choice.of(label, "given", *values)]


def _as_given(draft: Draft, title: Title) -> Choice:
    value = f"{title.value} {title.unit or ''}".strip()
    return Choice.of(value, "given", f"{draft.number}:{title.role}={value}")


def _doubt_lone_temperature(draft: Draft, title: Title) -> None:
    """Ask if the only temperature is a room's by its size, or the same over every block."""
    concepts = vocabulary.concepts(title.name)
    is_cool = units.converted(size_of(title), title.unit) < _LOWEST_LIKELY_C
    peers = [x for each in draft.context.drafts for x in each.titles if x.name == title.name]
    is_same = len(peers) > 1 and len({each.value for each in peers}) == 1
    others = [x for x in draft.titles if x.role is None and 40 <= size_of(x) <= 600]
    if "ageing" not in concepts and (is_cool or (is_same and others)):
        draft.ask(
            f"Is {draft.label(title)} the ageing temperature?",
            *(
                draft.choice([x], Role.TEMPERATURE, f"It is {draft.label(x)}")
                for x in (title, *others)
            ),
            draft.choice([title], Role.IGNORE, "No, and I will give it"),
        )


def size_of(title: Title) -> float:
    """Return a title's number, near enough to judge it by."""
    return next((each.size for each in quantities_in(title.value)), 0)

"""Two columns or rows with one role: whether one only repeats the other, or which counts."""

import math
from collections.abc import Callable, Sequence
from datetime import date, time
from itertools import accumulate, pairwise

from endurance.files import units, vocabulary
from endurance.files.layout import Column, LabelledRow, Part, Title
from endurance.files.proposal.draft import Draft
from endurance.files.proposal.shapes import rough_number
from endurance.files.questions import Choice
from endurance.files.roles import ROW_ONLY, TIMES, Role, label_of
from endurance.files.timestamps import Timestamp, parse_date, possible_orders, split_timestamp

Form = Callable[[list[float]], list[float]]

# Two of these can stand in one table without a doubt about which counts.
_HARMLESS_TWINS = {Role.NOTE, Role.SET, Role.LOCATION}
_DERIVED_FORMS: tuple[Form, ...] = (
    lambda numbers: list(accumulate(numbers)),
    lambda numbers: [b - a for a, b in pairwise([0, *numbers])],
    lambda numbers: [math.log10(max(each, 1e-9)) for each in numbers],
    lambda numbers: [math.log(max(each, 1e-9)) for each in numbers],
)


def resolve_duplicates(draft: Draft) -> None:
    """Leave one column or row for each role, or ask which counts."""
    singles = [x for x in draft.parts if not (isinstance(x, Column) and x.index in draft.spread)]
    singles = [x for x in singles if not (isinstance(x, Title) and x.temperature_c)]
    for role in dict.fromkeys(each.role for each in singles):
        found = [each for each in singles if each.role == role]
        if role in {None, Role.IGNORE, *ROW_ONLY} or len(found) < 2:
            continue
        kept, *others = sorted(found, key=lambda part: _preference(draft, part))
        for other in (each for each in others if not each.stated):
            if isinstance(other, Column) and sum(each.stated for each in found) > 1:
                question = f"Does {draft.label(other)} count too?"
                draft.ask_role(other, question, [str(role), Role.IGNORE])
            elif not (kept.stated or role in _HARMLESS_TWINS or _agree(draft, kept, other)):
                _ask_which(draft, kept, other)
            draft.change(other, role=Role.IGNORE)


def is_summary(part: Part) -> bool:
    """Return whether a header names a mean or the like. Its "min" may be minutes instead."""
    return "summary" in vocabulary.concepts(part.name) and part.unit != "min"


def meanings_of_two_times(draft: Draft, lower: Column, upper: Column) -> list[Choice]:
    """Return the answers that use both of two columns of times."""
    meanings = {
        "The ends of the interval in which it failed": (Role.LOWER_TIME, Role.UPPER_TIME),
        "An hour meter's readings, going in and coming out": (Role.METER_START, Role.TIME),
    }
    return [
        Choice.of(label, "column", f"{draft.key(lower)}={first}", f"{draft.key(upper)}={second}")
        for label, (first, second) in meanings.items()
    ]


def _preference(draft: Draft, part: Part) -> tuple[int, ...]:
    """Return a sort key: first the user's choice, then a cycle's own hours, then a set point."""
    concepts = vocabulary.concepts(part.name)
    return (
        not part.stated,
        "logarithm" in concepts or is_summary(part),
        "total" in concepts and part.role == Role.TIME,
        isinstance(part, LabelledRow) and part.number == draft.header_row,
        part.unit not in {"h", "°C"},
        len(draft.distinct(part)) if part.role == Role.TEMPERATURE else 0,
        -part.index if isinstance(part, Column) and part.role in _HARMLESS_TWINS else 0,
    )


def _agree(draft: Draft, kept: Part, other: Part) -> bool:
    """Return whether one part only repeats another, or cannot change the result."""
    if other.role in {Role.DATE, Role.DATE_IN}:
        return draft.has_any(*TIMES, Role.CYCLE_LENGTH)
    if is_summary(other) or (other.role == Role.SPECIMEN and not draft.has(Role.VALUE)):
        return True
    if type(kept) is not type(other) or len(draft.texts(kept)) != len(draft.texts(other)):
        return False
    pairs = list(zip(draft.texts(kept), draft.texts(other), strict=True))
    if other.role == Role.STATUS:
        return len(set(pairs)) == len({a for a, _ in pairs}) == len({b for _, b in pairs})
    sets = draft.by_set(pairs) if isinstance(kept, Column) else [pairs]
    forms: tuple[Form, ...] = (list, *(_DERIVED_FORMS if other.role == Role.TIME else ()))
    return any(all(_follows(each, kept, other, form) for each in sets) for form in forms)


def _follows(pairs: Sequence[tuple[str, str]], kept: Part, other: Part, form: Form) -> bool:
    """Return whether a form of each pair's first number gives its second, within 1 %."""
    first, second = [], []
    for texts in (each for each in pairs if any(each)):
        one, two = map(rough_number, texts)
        if one is None or two is None:
            return False
        first.append(units.converted(one, kept.unit))
        second.append(units.converted(two, other.unit))
    return all(abs(a - b) <= 0.01 * abs(a) for a, b in zip(form(first), second, strict=True))


def _first_day(draft: Draft, part: Part) -> tuple[date, time]:
    found = [x for text in draft.distinct(part)[:200] if (x := split_timestamp(text))]
    order = possible_orders([each.day for each in found])[0]
    first = found[0] if found else Timestamp("", None)
    return parse_date(first.day, order) or date.min, (first.clock or time()).replace(tzinfo=None)


def _ask_which(draft: Draft, kept: Part, other: Part) -> None:
    first, second = draft.label(kept), draft.label(other)
    choices = [
        draft.choice([other], Role.IGNORE, f"Use {first}"),
        draft.choice([kept], Role.IGNORE, f"Use {second}"),
    ]
    if kept.role == Role.TIME and isinstance(kept, Column) and isinstance(other, Column):
        ends = sorted([kept, other], key=lambda each: sum(draft.present_numbers(each)))
        choices += meanings_of_two_times(draft, *ends)
        choices.append(draft.choice(draft.with_role(Role.TIME), Role.TIME, "Each holds specimens"))
    elif kept.role == Role.DATE:
        earlier = min(kept, other, key=lambda each: _first_day(draft, each))
        choices.insert(0, draft.choice([earlier], Role.DATE_IN, "They are the dates in and out"))
    role = (
        label_of(kept.role).lower()
        if kept.role in {Role.TIME, Role.TEMPERATURE}
        else f"“{label_of(kept.role)}”"
    )
    draft.ask(f"Both {first} and {second} look like the {role}.", *choices)

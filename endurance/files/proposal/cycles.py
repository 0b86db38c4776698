"""The doubts about a table of cycles: whether its hours and its counts are own ones or totals."""

from itertools import pairwise, takewhile
from operator import itemgetter

from endurance.files import vocabulary
from endurance.files.layout import Column, LabelledRow
from endurance.files.proposal.draft import Draft
from endurance.files.proposal.unknown import rejecting_remarks
from endurance.files.questions import Choice
from endurance.files.roles import FAILURE_COUNTS, Role


def settle_cycles(draft: Draft) -> None:
    """Settle what only a cycle log or a bench sheet has."""
    if not draft.is_by_cycle or draft.has(Role.VOLTAGE):
        return
    draft.cycle_hours = "total" if _are_totals(draft) else "each"
    if not draft.is_export and not draft.is_grouped:
        _settle_counts(draft)
        _doubt_failures(draft)
        _doubt_planned_cycles(draft)
        _doubt_remarks(draft)


def _are_totals(draft: Draft) -> bool:
    part = next((each for each in draft.parts if each.role == Role.TIME), None)
    if part is None or draft.is_export or draft.has(Role.METER_START):
        return False
    if draft.options.cycle_hours:
        return draft.options.cycle_hours == "total"
    if "total" in vocabulary.concepts(part.name):
        return True
    if isinstance(part, Column):
        sets = draft.in_cycle_order(part)
        # A list of marks has each cycle's hours once for every specimen.
        if draft.has(Role.MARK) and not draft.spread:
            sets = [list(dict.fromkeys(each)) for each in sets]
    else:
        sets = [draft.sizes(part)]
    if not all(a < b for hours in sets for a, b in pairwise(hours)):
        return False
    if isinstance(part, LabelledRow) and part.number == draft.header_row:
        return True
    if any(len(hours) > 2 for hours in sets):
        draft.ask(
            "The hours rise from each cycle to the next. Are they each cycle's own, or totals?",
            Choice.of("Each cycle's own", "cycle_hours", "each"),
            Choice.of("Totals so far", "cycle_hours", "total"),
        )
    return False


def _settle_counts(draft: Draft) -> None:
    """Tell the specimens that went into each cycle from those that came out, by arithmetic."""
    failed = [draft.in_cycle_order(each) for each in draft.with_role(Role.FAILED)[:1]]
    for column in draft.open_columns(Role.COUNT, Role.REMAINING, None) if failed else ():
        counts = draft.in_cycle_order(column)
        if all(len(set(each) - {0}) < 2 for each in counts) and column.role != Role.REMAINING:
            continue
        steps = [
            (a - b, before, own)
            for sizes, failures in zip(counts, failed[0], strict=True)
            for (a, b), (before, own) in zip(pairwise(sizes), pairwise(failures), strict=True)
        ]
        is_after = all(drop == own for drop, _, own in steps)
        is_before = all(drop == before for drop, before, _ in steps)
        if is_after and not is_before and not draft.has(Role.REMAINING):
            draft.change(column, role=Role.REMAINING)
        elif is_before and not is_after and column.role != Role.COUNT:
            draft.change(column, role=Role.IGNORE if draft.has(Role.COUNT) else Role.COUNT)


def _doubt_failures(draft: Draft) -> None:
    if draft.has_any(Role.REMAINING, Role.TOTAL_FAILED, Role.FAILED_POSITIONS):
        return
    for column in draft.open_columns(Role.FAILED):
        label = draft.label(column)
        logs = draft.in_cycle_order(column)
        too_many = any(
            sum(failures) > max(sizes, default=0)
            for each in draft.with_role(Role.COUNT)
            for failures, sizes in zip(logs, draft.in_cycle_order(each), strict=True)
        )
        could_be_totals = draft.never_falls(column) and any(sum(map(bool, x)) > 1 for x in logs)
        if not draft.has_any(Role.CYCLE, Role.COUNT, Role.SPECIMENS):
            question = f"What do the numbers in {label} mean?"
            draft.ask_role(column, question, (Role.COUNT, Role.CYCLE, Role.FAILED))
        elif could_be_totals and (too_many or vocabulary.unknown_words(column.name)):
            question = f"The failures in {label} never fall. What does it count?"
            draft.ask_role(column, question, (Role.FAILED, Role.TOTAL_FAILED))
        elif too_many and "" in draft.texts(column):
            question = f"Does {label} count the failures, or name them?"
            draft.ask_role(column, question, (Role.FAILED, Role.FAILED_POSITIONS))


def _doubt_planned_cycles(draft: Draft) -> None:
    """Ask if the cycles at the end of a set, with nothing entered for them, have been run."""
    results = draft.with_role(*FAILURE_COUNTS, Role.DATE)
    if not results or draft.has(Role.MARK):
        return
    cells = zip(draft.data, *map(draft.texts, results), strict=True)
    is_open = [(n, not any(texts) and n not in draft.rows) for (n, _), *texts in cells]
    ends = (takewhile(itemgetter(1), reversed(each)) for each in draft.by_set(is_open))
    if rows := [LabelledRow(number=n) for n in sorted(n for each in ends for n, _ in each)][:100]:
        draft.ask(
            f"Nothing is entered for a set's last cycles, from {draft.label(rows[0])} on. Have "
            "they been run?",
            draft.choice(rows, Role.IGNORE, "No, they are only planned"),
            draft.choice(rows, Role.DATA, "Yes, with no failure"),
        )


def _doubt_remarks(draft: Draft) -> None:
    """Ask if a remark says that a specimen left the test, which a count of failures cannot show."""
    if draft.has("withdrawn_positions"):
        return
    for column in draft.open_columns(None, Role.NOTE):
        for text in rejecting_remarks(draft, column)[:1]:
            draft.ask(
                f"{draft.label(column)} has the remark “{text[:60]}”. If a specimen left the test, "
                "give its position in that row, in a column named withdrawn_positions.",
                draft.choice([column], Role.NOTE, "None has left the test"),
            )

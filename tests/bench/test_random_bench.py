"""A technician slips and undoes at random, and the records must match what physically happened.

LABAPP_BENCH_SEQUENCES sets the number of sequences.
"""

import os
from contextlib import ExitStack
from datetime import UTC, datetime, timedelta

import pytest
from django.db import transaction
from hypothesis import HealthCheck, event, settings
from hypothesis import strategies as st
from hypothesis.stateful import (
    RuleBasedStateMachine,
    initialize,
    invariant,
    precondition,
    rule,
    run_state_machine_as_test,
)

from ageing.bench.jobs import Stage
from ageing.ovens.models import Interruption
from ageing.studies.contradictions import contradictions
from ageing.studies.services.sets import resume_set, stop_set, undo_stop
from core import clock
from tests.bench.technician import Technician, post, typed
from tests.bench.world import Outage, World

START = datetime(2026, 6, 1, 6, tzinfo=UTC)
PLANNED_H = 24
KINDS = ["wire", "proof", "non-destructive", "destructive", "times", "single-point"]
SOMETIMES = st.sampled_from([False, False, True])
# Any two times differ by more than the tolerance of an hour.
GAPS_H = st.sampled_from([24, 0, 2, 6])


def at(hour):
    return None if hour is None else START + timedelta(hours=hour)


def make_set(lab, kind, **equipment):
    if kind == "single-point":
        study = lab.single_point(oven=equipment["oven"], cycle_h=PLANNED_H).change.study
        made, candidate = study.sets.all()
        stop_set(actor=lab.engineer, specimen_set=candidate)
        return made
    if kind in {"wire", "times"}:
        study = lab.study(kind=kind)
    elif kind == "proof":
        study = lab.material_study(kind=kind, end_point="3 kV", unit="")
    else:
        study = lab.material_study(kind=kind)
    return lab.set(study, cycle_h=PLANNED_H, size=40 if kind == "destructive" else 3, **equipment)


class Bench(RuleBasedStateMachine):
    def __init__(self, lab, client):
        super().__init__()
        self.lab, self.client, self.stack = lab, client, ExitStack()
        self.stack.enter_context(transaction.atomic())
        self.stack.enter_context(clock.moved_to(START))
        # The taps that are missing from the present cycle, each with its hour.
        self.forgotten = []
        # The cycles that were recorded without some taps, each with those taps.
        self.untapped = {}
        # The cycles of which no record can tell how news of an outage has changed them.
        self.unknowable = set()
        self.wrong_entries = 0
        self.is_retyping = False
        self.last_event = self.last_entry = None
        self.interruptions = {}
        self.checked = None

    def teardown(self):
        transaction.set_rollback(True)
        self.stack.close()

    @initialize(kind=st.sampled_from(KINDS), shared=SOMETIMES, starts_in_cycle=st.integers(0, 2))
    def set_up(self, kind, shared, starts_in_cycle):
        self.kind, self.ovens = kind, [self.lab.oven(), self.lab.oven()]
        self.world = World(PLANNED_H, destructive=kind == "destructive")
        equipment = {"oven": self.ovens[0], "holder": self.lab.holder(capacity=43)}
        self.set = make_set(self.lab, kind, **equipment)
        self.technician = Technician(self.client, self.set)
        self.companion = None
        self.is_shared = shared and kind not in {"destructive", "single-point"}
        if self.is_shared:
            # It is never tested, so its hours are all that the holder has had.
            companion = self.lab.set(cycle_h=5000, size=3, **equipment)
            self.companion = Technician(self.client, companion)
        if starts_in_cycle:
            self.put_in(forgets=False, then_h=0)
            if starts_in_cycle == 2:
                self.finish_a_cycle_properly(puts_back=True)
            self.wait(PLANNED_H)

    def entries_are_true(self):
        return not (self.wrong_entries or self.is_retyping)

    def is_tidy(self):
        """Return whether the records have been told all that happened, and nothing else."""
        return self.entries_are_true() and not self.forgotten

    def is_ageing(self):
        return self.world.is_in and not self.world.awaits_test

    def has_entries(self):
        return self.kind != "times"

    def can_be_tested(self):
        return self.entries_are_true() and self.world.hours(self.world.tested + 1) > 0

    def tap(self, action, *, forgets=False):
        if forgets or not self.technician.tap(action).succeeded:
            assert forgets or self.forgotten
            self.forgotten.append((action, self.world.now))
        else:
            self.last_event = self.world.now

    # Time, and taps

    @rule(hours=st.sampled_from([2, 6, 24, 30]))
    def wait(self, hours):
        self.world.wait(hours)
        self.stack.enter_context(clock.moved_to(at(self.world.now)))

    @precondition(lambda self: not self.world.is_in)
    @rule(forgets=SOMETIMES, then_h=GAPS_H)
    def put_in(self, forgets, then_h):
        self.world.put_in()
        self.tap("load", forgets=forgets and self.entries_are_true())
        self.wait(then_h)

    @precondition(lambda self: self.is_ageing() and self.entries_are_true())
    @rule(after_h=GAPS_H, forgets=SOMETIMES)
    def take_out(self, after_h, forgets):
        self.wait(after_h)
        self.world.take_out()
        self.tap("unload", forgets=forgets)

    @precondition(lambda self: len(self.forgotten) == 1)
    @precondition(lambda self: all(hour >= (self.last_event or 0) for _, hour in self.forgotten))
    @rule()
    def make_up_for_a_forgotten_tap(self):
        action, self.last_event = self.forgotten.pop()
        url = f"/ovens/{self.ovens[self.world.oven].pk}/{action}/"
        self.technician.must(url, sets=[self.set.pk], at=typed(at(self.last_event)))

    @precondition(is_tidy)
    @rule()
    def tap_again(self):
        assert not self.technician.tap("load" if self.is_ageing() else "unload").succeeded

    @precondition(lambda self: self.is_tidy() and (self.is_ageing() or not self.world.is_in))
    @rule(noticed_after_h=GAPS_H)
    def tap_the_wrong_set_and_undo_it(self, noticed_after_h):
        assert self.technician.tap("unload" if self.world.is_in else "load").succeeded
        self.wait(noticed_after_h)
        self.undo_tap(**{} if self.world.is_in else {"cancelled": "on"})

    # Entries

    @precondition(lambda self: self.world.awaits_test and self.can_be_tested())
    @precondition(lambda self: self.has_entries() or not self.forgotten)
    @rule(puts_back=st.booleans())
    def enter_the_test(self, puts_back):
        world, technician = self.world, self.technician
        puts_back &= not world.destructive and world.heats(world.oven, world.now)
        # Whoever has missed a tap goes by their own notes, and anyone else takes what is offered.
        then = {"put_back": ""} if puts_back else {}
        by_notes = self.forgotten or not self.has_entries()
        self.enter(None if by_notes else technician.offered_h(), **then)
        if puts_back:
            world.put_in()

    @precondition(lambda self: self.is_tidy() and self.is_ageing() and self.has_entries())
    @precondition(can_be_tested)
    @rule()
    def enter_a_test_straight_from_the_oven(self):
        self.world.take_out()
        self.forgotten.append(("unload", self.world.now))
        self.enter(self.technician.offered_h())

    @precondition(lambda self: self.is_tidy() and self.is_ageing())
    @rule(puts_back=st.booleans())
    def finish_a_cycle_properly(self, puts_back):
        self.take_out(after_h=PLANNED_H, forgets=False)
        if self.can_be_tested():
            self.enter_the_test(puts_back)

    def enter(self, offered_h, **then):
        """Save the offered hours or, if there are none or the page asks, the true ones."""
        technician = self.technician
        answer = technician.enter(offered_h, how=post, **then) if offered_h else None
        if not (answer and answer.succeeded):
            answer = technician.enter(self.world.hours(self.world.tested + 1), **then)
        assert answer.succeeded
        if "say when it went back in" in answer.text:
            technician.must(f"/ovens/{self.ovens[self.world.oven].pk}/load/", sets=[self.set.pk])
        if "It is in the oven" in answer.text and not (then or self.world.is_in):
            # These records are also those of a set that was put back in before its entry.
            event("the page says that a set is in, and is corrected")
            assert self.forgotten
            while technician.job().oven_time.current_stays:
                self.undo_tap(cancelled="on")
        self.note_test()

    def undo_tap(self, **undone):
        stay = self.technician.job().oven_time.current_stays[-1]
        self.technician.must(f"/stays/{stay.pk}/", loaded_at=typed(stay.loaded_at), **undone)

    def note_test(self):
        came_straight_out = self.forgotten == [("unload", self.world.now)]
        self.world.test()
        self.last_event = self.last_entry = self.world.now
        event("a cycle is recorded")
        if missing := {action for action, _ in self.forgotten}:
            event("a cycle is recorded without a tap")
            self.untapped[self.world.tested] = missing
            self.companion = self.companion if came_straight_out else None
            if self.world.tested in self.unknowable:
                self.excuse(self.world.tested)
        # The rest of a destructive set is in the oven, and the records still do not know it.
        self.forgotten = [("load", -1)] if self.world.destructive and "load" in missing else []

    @precondition(lambda self: not self.has_entries() and self.world.is_in and self.is_tidy())
    @rule()
    def record_times_while_the_set_is_in(self):
        assert self.technician.enter(None).succeeded

    @precondition(lambda self: self.has_entries() and not (self.forgotten or self.is_retyping))
    @precondition(lambda self: self.wrong_entries < 2)
    @rule()
    def enter_a_cycle_that_never_was(self):
        world = self.world
        if self.technician.enter(PLANNED_H, how=post).succeeded:
            could_be_untapped = self.last_entry is None or world.now - self.last_entry >= PLANNED_H
            has_its_hours = world.hours(world.tested + self.wrong_entries + 1) == PLANNED_H
            assert self.wrong_entries or (has_its_hours if world.has_been_in else could_be_untapped)
        else:
            event("a wrong entry is questioned")
            assert self.technician.enter(PLANNED_H).succeeded
        self.wrong_entries += 1

    @precondition(lambda self: self.wrong_entries and self.world.is_in)
    @rule()
    def tap_in_if_today_asks_for_it(self):
        if self.technician.job().stage is Stage.TO_LOAD:
            self.tap("load")

    @precondition(lambda self: self.wrong_entries)
    @rule()
    def strike_out_the_wrong_entry(self):
        event("a wrong entry is struck out")
        self.technician.strike_out()
        self.wrong_entries -= 1

    @precondition(lambda self: self.has_entries() and self.is_tidy() and self.world.tested)
    @precondition(lambda self: self.world.tested not in self.untapped)
    @rule()
    def strike_out_a_true_entry(self):
        self.technician.strike_out()
        self.is_retyping = True

    @precondition(lambda self: self.is_retyping and self.world.hours(self.world.tested))
    @rule(takes_the_offer=st.booleans())
    def type_it_again(self, takes_the_offer):
        event("a true entry is typed again")
        technician = self.technician
        if not (takes_the_offer and technician.enter(technician.offered_h(), how=post).succeeded):
            assert technician.enter(self.world.hours(self.world.tested)).succeeded
        self.is_retyping, self.last_entry = False, self.world.now

    # Ovens

    @rule(hours_ago=st.sampled_from([0, 2]))
    def move(self, hours_ago):
        world = self.world
        since = max([world.now - hours_ago, self.last_event or 0, *(x for _, x in self.forgotten)])
        # A wrong entry may have put an unloading on record, which a move cannot come before.
        since = world.now if self.wrong_entries else since
        source, target = self.ovens[world.oven], self.ovens[1 - world.oven]
        form = {"sets": [self.set.pk], "to": target.pk, "at": typed(at(since))}
        self.technician.must(f"/ovens/{source.pk}/move/", **form)
        world.move(1 - world.oven, since)
        self.last_event = since

    @rule(
        oven=st.integers(0, 1),
        starts_in_h=st.sampled_from([-30, -6, 0, 6]),
        length_h=st.sampled_from([2, 6, 6, None]),
    )
    def learn_of_an_outage(self, oven, starts_in_h, length_h):
        start = self.world.now + starts_in_h
        outage = Outage(oven, start, length_h and start + length_h)
        url = f"/ovens/{self.ovens[oven].pk}/interrupt/"
        if self.save_outage(url, outage, [*self.world.outages, outage]):
            self.interruptions[outage] = Interruption.objects.latest("pk").pk

    @precondition(lambda self: self.world.outages)
    @rule(was_a_mistake=st.booleans())
    def end_or_cancel_an_outage(self, was_a_mistake):
        *others, outage = self.world.outages
        pk = self.interruptions[outage]
        if was_a_mistake:
            assert self.save_outage(
                f"/interruptions/{pk}/", outage, others, cancelled="on", reason="No"
            )
        elif outage.end is None and outage.start <= self.world.now:
            ended = Outage(outage.oven, outage.start, self.world.now)
            self.interruptions[ended] = pk
            assert self.save_outage(f"/interruptions/{pk}/", ended, [*others, ended])

    def save_outage(self, url, outage, outages, **data):
        times = {"started_at": typed(at(outage.start)), "ended_at": typed(at(outage.end))}
        answer = self.technician.send(url, cause="Fuse", **times, **data)
        if not answer.succeeded:
            assert "would leave cycle" in answer.text or "down from" in answer.text, answer
            return False
        before = {number: self.world.hours(number) for number in self.untapped}
        self.world.outages = outages
        for number, missing in self.untapped.items():
            # Without a loading, nothing says when it was in. Without an unloading, nothing says
            # how long it sat in an oven that was thought to be cold.
            change_h = self.world.hours(number) - before[number]
            if change_h > 0 or (change_h and "load" in missing):
                self.excuse(number)
                self.companion = None
        return True

    def excuse(self, number):
        self.unknowable.add(number)
        if self.world.destructive and number in self.untapped:
            # The next cycle began at the same unknown time.
            self.excuse(number + 1)

    @precondition(lambda self: self.world.is_in and not (self.forgotten or self.is_retyping))
    @precondition(lambda self: not (self.world.destructive or self.is_shared))
    @rule(for_h=GAPS_H)
    def stop_for_a_while(self, for_h):
        self.world.take_out()
        self.last_event = self.world.now
        with self.technician.next_instant():
            stop_set(actor=self.lab.engineer, specimen_set=self.set)
        self.wait(for_h)
        with self.technician.next_instant():
            resume_set(actor=self.lab.engineer, specimen_set=self.set)

    @precondition(lambda self: self.world.is_in and self.is_tidy())
    @rule(noticed_after_h=GAPS_H)
    def stop_the_wrong_set_and_undo_it(self, noticed_after_h):
        with self.technician.next_instant():
            stop_set(actor=self.lab.engineer, specimen_set=self.set)
        self.wait(noticed_after_h)
        with self.technician.next_instant():
            undo_stop(actor=self.lab.engineer, specimen_set=self.set)

    # What must hold

    @invariant()
    def the_present_cycle_agrees(self):
        if not self.is_tidy() or self.world.tested + 1 in self.unknowable:
            return
        world, job = self.world, self.technician.job()
        hours = job.oven_time.hours(job.set.next_cycle) or 0
        assert hours == world.hours(world.tested + 1)
        if world.awaits_test:
            # A stay without hours leaves nothing to test.
            assert job.stage is Stage.COOLING or (job.stage is Stage.TO_LOAD and not hours)
        elif not world.is_in:
            assert job.stage is Stage.TO_LOAD
        elif hours < PLANNED_H:
            assert (job.oven_time.in_oven, job.due_at) == (True, at(world.due()))
        else:
            assert (job.is_due, job.due_at <= at(world.now)) == (True, True)

    @invariant()
    def a_set_on_the_same_holder_has_the_same_hours(self):
        if self.companion and self.is_tidy():
            world, oven_time = self.world, self.companion.job().oven_time
            total_h = sum(map(world.hours, range(1, world.cycle + 1)))
            assert (oven_time.hours(1) or 0, oven_time.in_oven) == (total_h, world.is_in)

    @invariant()
    def recorded_hours_agree_or_are_flagged(self):
        if not (self.has_entries() and self.world.tested):
            return
        flagged = {each.number for each in contradictions(self.set.study)}
        entered_h = self.technician.entered_h()
        for number in range(1, self.world.tested + 1 - self.is_retyping):
            is_right = entered_h[number] == self.world.hours(number)
            assert is_right or number in flagged | self.unknowable, number
            assert number not in flagged or number in {*self.untapped, *self.unknowable}, number

    @invariant()
    def the_next_step_works(self):
        stays = list(self.set.stays.values_list())
        if self.checked == (state := (stays, self.wrong_entries, self.world.tested)):
            return
        self.checked, before = state, self.technician.job()
        with transaction.atomic():
            if before.stage is Stage.COOLING:
                assert self.technician.enter(PLANNED_H).succeeded
            else:
                action = "load" if before.stage is Stage.TO_LOAD else "unload"
                assert self.technician.tap(action).succeeded
            after = self.technician.job()
            assert (after.stage, after.set.next_cycle) != (before.stage, before.set.next_cycle)
            transaction.set_rollback(True)


@pytest.mark.tour
@pytest.mark.any_database
def test_the_records_match_what_happened(lab, browse):
    client = browse("technician")
    options = settings(
        max_examples=int(os.environ.get("LABAPP_BENCH_SEQUENCES", 12)),
        stateful_step_count=20,
        suppress_health_check=list(HealthCheck),
    )
    run_state_machine_as_test(lambda: Bench(lab, client), settings=options)

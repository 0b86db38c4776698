"""The days on which a study started and ended, as far as its records tell them."""

from dataclasses import dataclass
from datetime import date, datetime, timedelta
from functools import cached_property

from django.db.models import Max, QuerySet
from django.utils import timezone

from ageing.families.dates import SHORTEST_STUDY
from ageing.families.models import Membership
from ageing.studies.loading import entry_times_of, sets_of
from ageing.studies.models import Stay, Study
from core import clock
from core.queries import precompiled
from endurance.protocols import AnyEvaluation


@precompiled
def _first_loading(study_id: int) -> "QuerySet[Stay, datetime]":
    stays = Stay.objects.filter(specimen_set__study=study_id, cancelled=False)
    return stays.order_by("loaded_at").values_list("loaded_at", flat=True)[:1]


@dataclass(frozen=True)
class StudyDates:
    """The dates of a study that has begun.

    The day of an entry stands for the day of its test only if the study was kept as it ran. One
    that was imported or typed in afterwards has only the dates that someone stated.
    """

    study: Study
    evaluation: AnyEvaluation

    @cached_property
    def first_loaded_at(self) -> datetime | None:
        return next(iter(_first_loading(self.study.pk)), None)

    @property
    def started_on(self) -> date | None:
        """The day of the first loading, or else of the first test."""
        moments = [self.first_loaded_at, *self._stated_times]
        if self._was_kept_as_it_ran:
            moments += [test_time for _, test_time in self._entry_times]
            moments += [] if any(moments) else [self.study.created_at]
        first = min(filter(None, moments), default=None)
        return first and timezone.localdate(first)

    @property
    def ended_on(self) -> date | None:
        """The day of the last test."""
        last = max((test_time for _, test_time in self._entry_times), default=self._last_entered_at)
        if self._was_kept_as_it_ran or last in self._stated_times:
            return timezone.localdate(last)
        in_family = Membership.objects.filter(wire_batch=self.study.wire_batch_id or 0)
        return in_family.values_list("tested_on", flat=True).first()

    @cached_property
    def _entry_times(self) -> list[tuple[datetime, datetime]]:
        return entry_times_of(self.study)

    @property
    def _stated_times(self) -> list[datetime]:
        return [tested for recorded, tested in self._entry_times if tested != recorded]

    @cached_property
    def _last_entered_at(self) -> datetime:
        if self._entry_times:
            return max(recorded for recorded, _ in self._entry_times)
        # A study of times has only the history of its times. One with a reason is a correction.
        method, sets = self.study.method, sets_of(self.study)
        rows = method.changes([each.pk for each in sets]).rows_of(method.observation_models[0])
        observed = rows.exclude(history_change_reason__gt="").aggregate(at=Max("history_date"))
        stops = (each.stopped_at for each in sets if each.stopped_at)
        return observed["at"] or max(stops, default=clock.now())

    @cached_property
    def _was_kept_as_it_ran(self) -> bool:
        """Whether enough time passed between its creation and its last entry for its hours."""
        aged_h = [x.time_to_failure_h or x.time_at_least_h for x in self.evaluation.included_sets]
        longest_h = min(
            max(filter(None, aged_h), default=0), 2 * SHORTEST_STUDY / timedelta(hours=1)
        )
        # Half, because a study is often set up while its first cycle runs.
        return self._last_entered_at - self.study.created_at >= timedelta(hours=longest_h / 2)

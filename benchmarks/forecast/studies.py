"""Simulated studies of each kind of test, which can be evaluated at any time."""

import math
from dataclasses import replace
from typing import Any

import endurance
from benchmarks.programmes import Design, Programme
from endurance import AgedSet, Evaluation, Life, MeasuredSet, Reading

_INITIAL, _END_POINT = 100, 50


class WireStudy(Programme):
    """Twisted pairs, with any further options of `evaluate_wire`."""

    def __init__(self, design: Design, seed: int, **options: Any) -> None:
        super().__init__(design, seed)
        self.options = options
        self.options["estimator"] = "log-mean" if design.to_last_failure else "median"

    def evaluate(self, elapsed_h: float, **options: Any) -> Evaluation:
        return endurance.evaluate_wire(self.after(elapsed_h), **self.options, **options)

    def at(self, share: float, **options: Any) -> Evaluation:
        """Evaluate the study when this share of its own duration has passed."""
        return self.evaluate(share * self.duration_h, **options)


class WithdrawalStudy(WireStudy):
    """Three pairs of each set are withdrawn after its second cycle."""

    withdrawn = 3

    def last_cycle(self, failure_cycles: list[int]) -> int:
        return super().last_cycle(failure_cycles[self.withdrawn :])

    def after(self, elapsed_h: float) -> list[AgedSet]:
        return [
            AgedSet.from_cycles(
                temperature_c=each.temperature_c,
                specimens=len(each.lives),
                cycles=each.cycles,
                withdrawn_after=dict.fromkeys(range(1, self.withdrawn + 1), 2),
            )
            if len(each.cycles) >= 2
            else each
            for each in super().after(elapsed_h)
        ]


class ExactTimesStudy(WireStudy):
    """Each failure's time is known, and there are no cycles."""

    def after(self, elapsed_h: float) -> list[AgedSet]:
        sets = []
        for c, lives_h in self.lives_h.items():
            aged_h = min(elapsed_h, self.cycles[c] * self.cycle_h[c])
            lives = tuple(Life(hours=min(h, aged_h), failed=h <= aged_h) for h in lives_h)
            sets.append(AgedSet(temperature_c=c, lives=lives))
        return sets


class MaterialStudy(WireStudy):
    """A material's proof tests, whose line goes through the means of the variance analysis."""

    def evaluate(self, elapsed_h: float, **options: Any) -> Evaluation:
        return endurance.evaluate_material(self.after(elapsed_h), **self.options, **options)


class NonDestructiveStudy(WireStudy):
    """Each specimen's value falls in a straight line, and is read after every cycle."""

    def evaluate(self, elapsed_h: float, **options: Any) -> Evaluation:
        sets = [
            MeasuredSet(
                temperature_c=c,
                readings=tuple(
                    Reading(time_h=t, value=_INITIAL - _END_POINT * t / life_h, position=position)
                    for t in (n * self.cycle_h[c] for n in range(run + 1))
                    for position, life_h in enumerate(self.lives_h[c], start=1)
                ),
                next_cycle_h=self.cycle_h[c],
            )
            for c, run in self.cycles_run(elapsed_h).items()
        ]
        return endurance.evaluate_non_destructive(sets, end_point="50%", **self.options, **options)


class DestructiveStudy(WireStudy):
    """Five specimens are broken after each cycle, until their mean has passed the end point."""

    group_size = 5
    most_groups = 60

    def __init__(self, design: Design, seed: int) -> None:
        super().__init__(replace(design, specimens=self.group_size * self.most_groups), seed)
        self.groups = {c: self._groups(c) for c in self.cycle_h}

    @property
    def cycles(self) -> dict[int, int]:
        return {c: len(groups) for c, groups in self.groups.items()}

    def evaluate(self, elapsed_h: float, **options: Any) -> Evaluation:
        sets = [
            MeasuredSet(
                temperature_c=c,
                readings=tuple(each for group in self.groups[c][:run] for each in group),
                running=True,
                next_cycle_h=self.cycle_h[c],
            )
            for c, run in self.cycles_run(elapsed_h).items()
        ]
        return endurance.evaluate_destructive(sets, end_point="50%", unaged=[_INITIAL], **options)

    def _groups(self, temperature_c: int) -> list[list[Reading]]:
        lives_h = iter(self.lives_h[temperature_c])
        groups = []
        for number in range(1, self.most_groups + 1):
            time_h = number * self.cycle_h[temperature_c]
            values = [
                _END_POINT - 20 * math.log(time_h / next(lives_h)) for _ in range(self.group_size)
            ]
            groups.append([Reading(time_h=time_h, value=value) for value in values])
            if number >= 3 and sum(values) <= _END_POINT * self.group_size:
                break
        return groups

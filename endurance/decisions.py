"""The deviations that any kind of test can have: sets excluded and specimens withdrawn."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import Field, replace
from typing import Any, ClassVar, Protocol, Self, TypeVar

from endurance.deviations import Deviation, DeviationRule, Outcome, outcome_if_known
from endurance.results import Status
from endurance.wording import count, series

SET_EXCLUDED = DeviationRule("set_excluded", "Set excluded")
FAILURES_WITHDRAWN = DeviationRule("failures_withdrawn", "Results withdrawn")
SURVIVORS_WITHDRAWN = DeviationRule("survivors_withdrawn", "Specimens withdrawn")


class ObservedSet(Protocol):
    """A set of any kind, as a frozen dataclass."""

    __dataclass_fields__: ClassVar[dict[str, Field[Any]]]

    @property
    def exclusion_reason(self) -> str:
        """The reason why the set is left out, or empty if it counts."""

    @property
    def withdrawal_reason(self) -> str:
        """The reasons why specimens of the set were withdrawn."""

    def withdrawals(self, *, with_result: bool) -> int:
        """Count the withdrawn specimens that have a result on record, or those that have none."""

    def reinstated(self, *, with_result: bool) -> Self:
        """Return the set as it would be if those specimens had not been withdrawn."""


_Set = TypeVar("_Set", bound=ObservedSet)


def decision_deviations(
    sets: Sequence[_Set],
    outcome: Outcome,
    evaluate: Callable[[Sequence[_Set]], Outcome],
    *,
    name: Callable[[_Set], str],
    allowed: Sequence[_Set] = (),
    clause: str | None = None,
) -> Iterator[Deviation]:
    """Yield the deviations for exclusions and withdrawals, each with the result without it.

    `outcome` is what `evaluate` gives for `sets`. `allowed` are the exclusions that the standard's
    `clause` provides for.
    """
    if excluded := [each for each in sets if each.exclusion_reason and each not in allowed]:
        restored = [replace(x, exclusion_reason="") if x in excluded else x for x in sets]
        several = len(excluded) > 1
        yield SET_EXCLUDED.deviation(
            f"The {'sets' if several else 'set'} at {series(map(name, excluded))} "
            f"{'are' if several else 'is'} left out of the result.",
            reasons=(each.exclusion_reason for each in excluded),
            clause=clause,
            parameters={"sets": len(excluded)},
        ).without(outcome_if_known(lambda: evaluate(restored)))
    yield from _withdrawal(sets, outcome, evaluate, name, with_result=True)
    yield from _withdrawal(sets, outcome, evaluate, name, with_result=False)


def _withdrawal(
    sets: Sequence[_Set],
    outcome: Outcome,
    evaluate: Callable[[Sequence[_Set]], Outcome],
    name: Callable[[_Set], str],
    *,
    with_result: bool,
) -> Iterator[Deviation]:
    """Yield a deviation for withdrawn results, or for survivors whose withdrawal could matter."""
    counts = [
        (each, withdrawn)
        for each in sets
        if not each.exclusion_reason and (withdrawn := each.withdrawals(with_result=with_result))
    ]
    if not counts:
        return
    restored = [each.reinstated(with_result=with_result) for each in sets]
    without = outcome_if_known(lambda: evaluate(restored))
    if not with_result:
        if without == outcome or outcome.status is Status.INCOMPLETE:
            return
        # Left in the test, the specimen would have gone on to a time that nobody knows.
        without = None if without and without.status is Status.INCOMPLETE else without
    total = sum(withdrawn for _, withdrawn in counts)
    listed = series(f"{count(n, 'specimen')} at {name(each)}" for each, n in counts)
    when = "with a result on record" if with_result else "before failing"
    yield (
        (FAILURES_WITHDRAWN if with_result else SURVIVORS_WITHDRAWN)
        .deviation(
            f"{listed} {'was' if total == 1 else 'were'} withdrawn {when}.",
            reasons=(each.withdrawal_reason for each, _ in counts),
            parameters={"specimens": total},
        )
        .without(without)
    )

from collections.abc import Iterable
from typing import Any

from django.core.exceptions import ValidationError
from django.db import transaction

from accounts.models import User
from ageing.ovens.models import Calibration, Interruption, Oven, ProofTester
from ageing.ovens.signals import calibration_changed, interruption_saving
from core import audit, clock
from endurance.wording import celsius


def create_oven(*, actor: User, **values: Any) -> Oven:
    return audit.save(Oven(**values), actor=actor)


def create_ovens(*, actor: User, **values: Any) -> list[Oven]:
    """Create one oven, or several that are alike if `code` is a range such as "OV1 to OV6"."""
    return audit.create_range(Oven, actor=actor, **values)


@transaction.atomic
def update_oven(*, actor: User, oven: Oven, reason: str = "", **values: Any) -> Oven:
    oven = audit.lock(Oven, oven.pk)
    audit.change(oven, values, actor=actor, reason=reason)
    if running := oven.sets.filter(stopped_at=None).first():
        if oven.retired:
            raise ValidationError({"retired": "Stop or move the sets in it first."})
        if not oven.reaches(running.temperature_c):
            raise ValidationError(
                f"The oven is running at {celsius(running.temperature_c)}, outside that range."
            )
    return oven


def create_tester(*, actor: User, **values: Any) -> ProofTester:
    return audit.save(ProofTester(**values), actor=actor)


@transaction.atomic
def update_tester(
    *, actor: User, tester: ProofTester, reason: str = "", **values: Any
) -> ProofTester:
    tester = audit.lock(ProofTester, tester.pk)
    audit.change(tester, values, actor=actor, reason=reason)
    return tester


@transaction.atomic
def create_calibration(*, actor: User, **values: Any) -> Calibration:
    calibration = audit.save(Calibration(**values), actor=actor)
    calibration_changed.send(Calibration, equipment=calibration.equipment)
    return calibration


@transaction.atomic
def update_calibration(
    *, actor: User, calibration: Calibration, reason: str = "", **values: Any
) -> Calibration:
    audit.require_reason(reason)
    calibration = audit.lock(Calibration, calibration.pk)
    before = calibration.equipment
    if audit.change(calibration, values, actor=actor, reason=reason):
        for equipment in {before, calibration.equipment}:
            calibration_changed.send(Calibration, equipment=equipment)
    return calibration


@transaction.atomic
def record_interruption(*, actor: User, **values: Any) -> tuple[Interruption, list[str]]:
    """Record an interruption. Return it, and a sentence for each cycle that it corrected."""
    interruption = Interruption(**values)
    interruption.full_clean()
    return interruption, _save_interruption(interruption, [], actor, "")


@transaction.atomic
def correct_interruption(
    *, actor: User, interruption: Interruption, reason: str = "", **values: Any
) -> tuple[Interruption, list[str]]:
    """Correct an interruption. Ending one that still lasts needs no reason."""
    interruption = audit.lock(Interruption, interruption.pk)
    if interruption.ended_at or audit.changed_values(interruption, values).keys() != {"ended_at"}:
        audit.require_reason(reason)
    if "oven" in audit.changed_values(interruption, values):
        raise ValidationError({"oven": "Cancel this one, and record another for the right oven."})
    before = interruption.span
    for name, value in values.items():
        setattr(interruption, name, value)
    return interruption, _save_interruption(interruption, before, actor, reason)


def _save_interruption(
    interruption: Interruption, before: Iterable[float], actor: User, reason: str
) -> list[str]:
    interruption.clean()
    lasting = interruption.oven.interruptions.filter(ended_at=None, cancelled=False)
    if (
        interruption.ongoing
        and not interruption.cancelled
        and (other := lasting.exclude(pk=interruption.pk).first())
    ):
        since = clock.text(other.started_at)
        raise ValidationError(f"The oven is on record as down from {since} already. Correct that.")
    times_s = [min(each, clock.now().timestamp()) for each in (*before, *interruption.span)]
    responses: Any = interruption_saving.send(
        Interruption, oven=interruption.oven, span=(min(times_s), max(times_s))
    )
    audit.save(interruption, actor=actor, reason=reason)
    correction_reason = f"Interruption of {interruption.oven}: {reason or interruption.cause}"
    return [
        sentence
        for _, after_saving in responses
        for sentence in after_saving(actor, correction_reason)
    ]

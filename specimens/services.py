from typing import Any

from django.core.exceptions import ValidationError
from django.db import transaction
from django.dispatch import Signal

from accounts.models import User
from core import audit
from endurance import Profile
from specimens.models import Holder, Material, TwistSpecification, WireBatch

item_changed = Signal()
"""A signal, sent inside the transaction, that a batch or material (`item`) has changed.

`ageing.studies.receivers` then raises the revisions of the item's studies.
"""


def create_batch(*, actor: User, reason: str = "", **values: Any) -> WireBatch:
    return audit.save(WireBatch(**values), actor=actor, reason=reason)


@transaction.atomic
def update_batch(*, actor: User, batch: WireBatch, reason: str = "", **values: Any) -> WireBatch:
    batch = audit.lock(WireBatch, batch.pk)
    if audit.change(batch, values, actor=actor, reason=reason):
        item_changed.send(WireBatch, item=batch)
    return batch


def create_material(*, actor: User, reason: str = "", **values: Any) -> Material:
    return audit.save(Material(**values), actor=actor, reason=reason)


@transaction.atomic
def update_material(
    *, actor: User, material: Material, reason: str = "", **values: Any
) -> Material:
    material = audit.lock(Material, material.pk)
    if audit.change(material, values, actor=actor, reason=reason):
        item_changed.send(Material, item=material)
    return material


def freeze_specification(batch: WireBatch, profile: Profile) -> TwistSpecification:
    """Store the batch's present twist and proof voltage, for a new set to keep."""
    values = batch.pair_values(profile)
    twist, voltage_v = values.twist, values.proof_voltage_v
    if twist is None or voltage_v is None:
        missing = "twist" if twist is None else "proof voltage"
        raise ValidationError(
            f"The standard's tables give no {missing} for batch {batch}. "
            "Enter the laboratory's own values on the batch first."
        )
    return TwistSpecification.objects.create(
        wire_batch=batch,
        force_n=twist.force_n,
        twists=twist.twists,
        twist_from_table=batch.entered_twists is None,
        proof_voltage_v=voltage_v,
        voltage_from_table=batch.entered_proof_voltage_v is None,
        screening_factor=values.screening_factor,
    )


def create_holder(*, actor: User, **values: Any) -> Holder:
    return audit.save(Holder(**values), actor=actor)


def create_holders(*, actor: User, **values: Any) -> list[Holder]:
    """Create one holder, or several that are alike if `code` is a range such as "H1 to H30"."""
    return audit.create_range(Holder, actor=actor, **values)


@transaction.atomic
def update_holder(*, actor: User, holder: Holder, reason: str = "", **values: Any) -> Holder:
    holder = audit.lock(Holder, holder.pk)
    in_use = holder.mountings.filter(specimen_set__stopped_at=None).order_by("first_place")
    if last := in_use.last():
        if values.get("retired"):
            raise ValidationError({"retired": "Stop or move the set that it carries first."})
        if values.get("capacity", holder.capacity) < last.places[-1]:
            problem = f"It carries a set of {last.count} specimens, up to place {last.places[-1]}."
            raise ValidationError({"capacity": problem})
    audit.change(holder, values, actor=actor, reason=reason)
    return holder

"""Services that start the ageing test that a change needs."""

from collections.abc import Sequence
from typing import Any

from django.core.exceptions import ValidationError
from django.db import transaction

from accounts.models import User
from ageing.changes.models import SystemChange
from ageing.changes.proposals import cycle_h_at, proposed_c
from ageing.changes.services.changes import lock_untested
from ageing.comparisons.services import create_comparison
from ageing.ovens.models import Oven
from ageing.studies.models import Study
from ageing.studies.services.sets import create_set
from ageing.studies.services.studies import create_study
from core import audit
from endurance import Kind
from endurance.changes.evaluate import ROLES
from endurance.changes.procedure import Procedure
from endurance.wording import celsius, series
from specimens.models import Holder, Material
from specimens.services import create_material


@transaction.atomic
def open_single_point(
    *, actor: User, change: SystemChange, reason: str = "", **values: Any
) -> Study:
    """Create the study of procedure C, as yet without sets."""
    change = _lock(change, Procedure.C)
    study = create_study(
        actor=actor,
        reason=reason,
        kind=Kind.SINGLE_POINT.value,
        material=_create_test_objects(actor, change, "Reference and candidate", suffix=""),
        **{"title": change.title} | values,
    )
    audit.change(change, {"study": study}, actor=actor)
    return study


@transaction.atomic
def start_single_point(
    *,
    actor: User,
    change: SystemChange,
    end_point: str,
    temperature_c: float | None = None,
    reference_holder: Holder | None = None,
    candidate_holder: Holder | None = None,
    **values: Any,
) -> Study:
    """Start procedure C. `values` are what the two sets share: size, oven and cycle length."""
    study = open_single_point(actor=actor, change=change, end_point=end_point)
    system = change.system
    test_c = proposed_c(system) if temperature_c is None else temperature_c
    if test_c not in system.programme_c:
        listed = series(map(celsius, system.programme_c))
        raise ValidationError({"temperature_c": f"The original programme had {listed}."})
    for role, holder in zip(ROLES, (reference_holder, candidate_holder), strict=True):
        create_set(
            actor=actor, study=study, role=role, temperature_c=test_c, holder=holder, **values
        )
    return study


@transaction.atomic
def start_full_ageing(
    *,
    actor: User,
    change: SystemChange,
    end_point: str,
    size: int,
    ovens: Sequence[Oven | None] = (),
) -> SystemChange:
    """Start procedure D at the original programme's temperatures, with `ovens` coolest first."""
    change = _lock(change, Procedure.D)
    system = change.system
    studies = {}
    if ovens and len(ovens) != len(system.programme_c):
        raise ValidationError(
            f"Give an oven for each of the {len(system.programme_c)} temperatures."
        )
    ovens = ovens or [None] * len(system.programme_c)
    for role in ROLES:
        studies[role] = study = create_study(
            actor=actor,
            title=f"{change.title}: {role}",
            kind=Kind.PROOF.value,
            material=_create_test_objects(
                actor, change, role.capitalize(), suffix=f"-{role[0].upper()}"
            ),
            property_name="electric strength",
            end_point=end_point,
            expected_ti=system.index_c,
        )
        for temperature_c, oven in zip(system.programme_c, ovens, strict=True):
            cycle_h = cycle_h_at(system, temperature_c)
            create_set(
                actor=actor,
                study=study,
                temperature_c=temperature_c,
                size=size,
                cycle_h=cycle_h,
                oven=oven,
            )
    comparison = create_comparison(
        actor=actor,
        title=change.title,
        reference_ti=system.index_c,
        of_systems=True,
        reference=studies["reference"],
        candidate=studies["candidate"],
    )
    audit.change(change, {"comparison": comparison}, actor=actor)
    return change


def _lock(change: SystemChange, procedure: Procedure) -> SystemChange:
    change = lock_untested(change)
    if change.procedure is not procedure:
        needed = f"procedure {change.procedure}" if change.procedure else "a modification first"
        raise ValidationError(f"This change needs {needed}.")
    return change


def _create_test_objects(actor: User, change: SystemChange, which: str, *, suffix: str) -> Material:
    return create_material(
        actor=actor,
        code=f"{change.system.code}/{change.pk}{suffix}",
        description=f"{which} test objects of system {change.system}",
    )

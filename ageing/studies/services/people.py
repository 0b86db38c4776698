"""Who is responsible for a study, and who follows it."""

from typing import Any

from django.core.exceptions import ValidationError
from django.db import transaction

from accounts.models import User
from ageing.studies.models import Follower, Study
from ageing.studies.revisions import mark_changed
from core import audit
from core.roles import Role


@transaction.atomic
def choose_people(*, actor: User, study: Study, **chosen: Any) -> None:
    """Replace the study's `responsible` engineer, its `followers`, or both."""
    study = audit.lock(Study, study.pk)
    if (responsible := chosen.get("responsible", study.responsible)) != study.responsible:
        check_responsible(responsible)
        audit.change(study, {"responsible": responsible}, actor=actor)
        mark_changed(study.pk)
    if "followers" in chosen:
        for user in set(study.following) - set(chosen["followers"]):
            unfollow(actor=actor, study=study, user=user)
        for user in chosen["followers"]:
            follow(actor=actor, study=study, user=user)


def may_be_responsible(user: User) -> bool:
    return user.is_active and user.has_role(Role.ENGINEER)


def check_responsible(user: User | None) -> None:
    if user and not may_be_responsible(user):
        raise ValidationError({"responsible": f"{user} is not an active engineer or admin."})


@transaction.atomic
def follow(*, actor: User, study: Study, user: User) -> None:
    study = audit.lock(Study, study.pk)
    if study.followers.filter(user=user).exists():
        return
    if not user.is_active:
        raise ValidationError({"followers": f"The account of {user} is not active."})
    audit.save(Follower(study=study, user=user), actor=actor)
    mark_changed(study.pk)


@transaction.atomic
def unfollow(*, actor: User, study: Study, user: User) -> None:
    study = audit.lock(Study, study.pk)
    if follower := study.followers.filter(user=user).first():
        audit.delete(follower, actor=actor)
        mark_changed(study.pk)

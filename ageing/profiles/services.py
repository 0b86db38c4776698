from dataclasses import replace
from itertools import count
from typing import Any

from django.core.exceptions import ValidationError
from django.db import transaction

from accounts.models import User
from ageing.profiles.models import ProfileVersion, StandardProfile
from core import audit
from endurance import Profile, make_profile
from endurance.profiles.documents import MAX_NAME, ProfileError, differences, profile_document


@transaction.atomic
def create_profile(
    *, actor: User, reason: str = "", notes: str = "", retired: bool = False, **values: Any
) -> StandardProfile:
    """Copy a built-in edition. `values` are the `name`, `based_on`, and whatever differs."""
    profile = _checked(values | {"version": 1})
    record = StandardProfile(
        name=profile.name,
        based_on=str(profile.based_on),
        differences=differences(profile),
        notes=notes,
        retired=retired,
    )
    audit.save(record, actor=actor, reason=reason)
    _keep_version(record)
    return record


@transaction.atomic
def update_profile(
    *, actor: User, standard_profile: StandardProfile, reason: str = "", **values: Any
) -> StandardProfile:
    """Change a profile. A new name or value makes a new version, which no study has yet."""
    record = audit.lock(StandardProfile, standard_profile.pk)
    if values.pop("based_on", record.based_on) != record.based_on:
        raise ValidationError({"based_on": "This is fixed. Copy the other edition instead."})
    changes: dict[str, Any] = {
        name: values.pop(name) for name in ("notes", "retired") if name in values
    }
    if isinstance(values.get("clauses"), dict):
        values["clauses"] = {**record.profile.clauses, **values["clauses"]}
    profile = _checked(profile_document(record.profile) | values)
    is_new_version = profile != record.profile
    if is_new_version:
        changes |= {
            "name": profile.name,
            "differences": differences(profile),
            "version": record.version + 1,
        }
    audit.change(record, changes, actor=actor, reason=reason)
    if is_new_version:
        _keep_version(record)
    return record


def version_of(*, actor: User, profile: Profile, reason: str) -> ProfileVersion:
    """Return the stored version that has a file's profile, and store the profile if none has."""
    for version in ProfileVersion.objects.filter(document__name=profile.name).order_by("-number"):
        if replace(version.profile, version=None) == replace(profile, version=None):
            return version
    names = (
        profile.name if n == 1 else f"{profile.name[: MAX_NAME - 8]} ({n})" for n in count(start=1)
    )
    for name in names:
        known = ProfileVersion.objects.filter(standard_profile__name__iexact=name).last()
        if known is None:
            break
        if (known.profile.based_on, differences(known.profile)) == (
            profile.based_on,
            differences(profile),
        ):
            return known
    values: dict[str, Any] = differences(profile) | {"name": name, "based_on": profile.based_on}
    return create_profile(actor=actor, reason=reason, **values).versions.get()


def _checked(document: dict[str, Any]) -> Profile:
    try:
        profile = make_profile(document)
    except ProfileError as error:
        raise ValidationError(error.by_key) from None
    if profile.is_built_in:
        raise ValidationError({"name": "That is a built-in edition. Give the copy its own name."})
    return profile


def _keep_version(record: StandardProfile) -> None:
    record.versions.create(number=record.version, document=profile_document(record.profile))

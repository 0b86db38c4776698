import copy
from typing import Any

from django.core.exceptions import ValidationError
from django.db import transaction

from accounts.models import User
from ageing.studies.evaluations import current_evaluation
from ageing.studies.models import StayLog, Study
from ageing.studies.registry import unused_study_fields
from ageing.studies.revisions import raise_revision
from ageing.studies.services import people
from core import audit
from core.validators import data_errors_as_validation_errors
from endurance.profiles.documents import profile_for
from endurance.profiles.editions import EDITIONS
from endurance.profiles.profile import MATERIAL, WIRE

STANDARD_FIELDS = {"edition", "profile_version"}
# Changing these with results in view always needs a reason. Pages ask for one for every field that
# bears on the result, but the API has always taken the others without.
CALCULATION_FIELDS = STANDARD_FIELDS | {
    "estimator",
    "regression",
    "index_h",
    "end_point",
    "curve",
    "law",
    "threshold_voltage",
    "exponent",
    "service_frequency_hz",
    "extrapolation_percent",
    "voltage_unit",
}


@transaction.atomic
def create_study(*, actor: User, reason: str = "", **values: Any) -> Study:
    index_h = values.pop("index_h", None)
    followers = values.pop("followers", ())
    people.check_responsible(values.get("responsible"))
    study = Study(**{"responsible": actor if people.may_be_responsible(actor) else None} | values)
    study.index_h = study.profile.index_h if index_h is None else index_h
    _clean(study)
    _refuse_retired_item(study)
    audit.save(study, actor=actor, reason=reason)
    for user in followers:
        people.follow(actor=actor, study=study, user=user)
    raise_revision(study.pk)
    return study


@transaction.atomic
def update_study(*, actor: User, study: Study, reason: str = "", **values: Any) -> Study:
    chosen = {name: values.pop(name) for name in ("responsible", "followers") if name in values}
    people.choose_people(actor=actor, study=study, **chosen)
    study = audit.lock(Study, study.pk)
    changed = audit.changed_values(study, values)
    changed = _with_standard(study, changed)
    if "kind" in changed:
        raise ValidationError({"kind": "A study's kind is fixed. Start another study."})
    if (item := changed.keys() & {"wire_batch", "material"}) and study.sets.exists():
        raise ValidationError({item.pop(): f"The sets were made from batch {study.item}."})
    if "criterion" in changed and study.is_under_way:
        raise ValidationError({"criterion": "The recorded times were found by the present one."})
    # Choosing the method with the results in view is something an assessor asks about.
    if changed.keys() & CALCULATION_FIELDS and study.is_under_way:
        audit.require_reason(reason)
    if changed:
        for name, value in changed.items():
            setattr(study, name, value)
        _clean(study)
        if changed.keys() & {"wire_batch", "material"}:
            _refuse_retired_item(study)
        audit.save(study, actor=actor, reason=reason)
        if changed.keys() & STANDARD_FIELDS:
            # The summaries of oven logs depend on the standard's tolerance.
            StayLog.objects.filter(stay__specimen_set__study=study).delete()
        raise_revision(study.pk)
    return study


def _with_standard(study: Study, changed: dict[str, Any]) -> dict[str, Any]:
    """Drop a choice of the standard that already holds, and let the index time follow a new one."""
    chosen = copy.copy(study)
    for name in changed.keys() & STANDARD_FIELDS:
        setattr(chosen, name, changed[name])
    if chosen.edition not in {"", *EDITIONS} or (chosen.edition and chosen.profile_version):
        return changed
    if chosen.profile == study.profile:
        return {name: changed[name] for name in changed if name not in STANDARD_FIELDS}
    follows = study.index_h == study.profile.index_h != chosen.profile.index_h
    return {"index_h": chosen.profile.index_h} | changed if follows else changed


@transaction.atomic
def explain_deviation(*, actor: User, study: Study, code: str, reason: str) -> Study:
    """Add to the reason of one of the study's deviations. A reason given at the time stays."""
    audit.require_reason(reason)
    study = audit.lock(Study, study.pk)
    if code not in {each.code for each in current_evaluation(study).deviations}:
        raise ValidationError({"code": "The study has no such deviation."})
    reasons = {**(study.deviation_reasons or {}), code: reason.strip()}
    if audit.change(study, {"deviation_reasons": reasons}, actor=actor):
        raise_revision(study.pk)
    return study


def _refuse_retired_item(study: Study) -> None:
    for name in ("wire_batch", "material"):
        if (item := getattr(study, name)) and item.retired:
            raise ValidationError({name: f"Batch {item} is retired. Restore it first."})


def _clean(study: Study) -> None:
    study.clean_fields()
    method = study.method
    blank = Study()
    kind_text = f"a study of {method.label}"
    problems = {
        name: f"This does not apply to {kind_text}. Is the kind right?"
        for name in unused_study_fields(method)
        if getattr(study, name) != getattr(blank, name)
    }
    for name in method.required:
        if getattr(study, name) in (None, ""):
            problems[name] = f"This is required in {kind_text}."
    if study.estimator not in method.estimators:
        problems["estimator"] = f"This does not apply to {kind_text}."
    if problems:
        raise ValidationError(problems)
    _check_standard(study)
    method.clean(study)


def _check_standard(study: Study) -> None:
    if study.edition and study.profile_version:
        raise ValidationError({"edition": "Choose a built-in edition or a profile, and not both."})
    if study.wire_batch_id or study.material_id:
        with data_errors_as_validation_errors():
            profile_for(WIRE if study.wire_batch_id else MATERIAL, study.profile)

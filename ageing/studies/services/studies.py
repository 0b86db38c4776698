from typing import Any

from django.core.exceptions import ValidationError
from django.db import transaction

from accounts.models import User
from ageing.studies.models import Study
from ageing.studies.registry import unused_study_fields
from ageing.studies.revisions import raise_revision
from core import audit

CALCULATION_FIELDS = {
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
    study = Study(**values)
    _clean(study)
    audit.save(study, actor=actor, reason=reason)
    raise_revision(study.pk)
    return study


@transaction.atomic
def update_study(*, actor: User, study: Study, reason: str = "", **values: Any) -> Study:
    study = audit.lock(Study, study.pk)
    changed = audit.changed_values(study, values)
    if "kind" in changed:
        raise ValidationError({"kind": "A study's kind is fixed. Start another study."})
    if (item := changed.keys() & {"wire_batch", "material"}) and study.sets.exists():
        raise ValidationError({item.pop(): f"The sets were made from batch {study.item}."})
    if "criterion" in changed and is_under_way(study):
        raise ValidationError({"criterion": "The recorded times were found by the present one."})
    # Choosing the method with the results in view is something an assessor asks about.
    if changed.keys() & CALCULATION_FIELDS and is_under_way(study):
        audit.require_reason(reason)
    if changed:
        for name, value in changed.items():
            setattr(study, name, value)
        _clean(study)
        audit.save(study, actor=actor, reason=reason)
        raise_revision(study.pk)
    return study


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
    method.clean(study)


def is_under_way(study: Study) -> bool:
    return study.sets.filter(cycles_recorded__gt=0).exists()

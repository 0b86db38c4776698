"""Services that keep an uploaded file, and create a study from it in one transaction."""

import hashlib
from collections.abc import Callable, Mapping
from dataclasses import replace
from datetime import timedelta
from typing import Any, cast

from django.core.exceptions import ValidationError
from django.core.files.base import ContentFile
from django.core.files.uploadedfile import UploadedFile
from django.db import transaction

from accounts.models import User
from ageing.changes.models import SystemChange
from ageing.changes.services.ageing import open_single_point
from ageing.imports.models import Upload
from ageing.imports.preview import Preview, preview
from ageing.imports.storing import store_exposures, store_sets
from ageing.measured.services import record_unaged
from ageing.ovens.models import Oven
from ageing.ovens.services.logs import upload_log
from ageing.profiles.fields import Standard
from ageing.profiles.services import version_of
from ageing.studies.models import Study
from ageing.studies.registry import method_for
from ageing.studies.services.studies import create_study
from core import audit, clock
from core.files import read_upload
from core.writing import writing
from endurance import DataFile, Profile
from endurance.files.carried import carried_documents
from endurance.files.evaluate import FileOptions
from endurance.files.layout import Layout
from endurance.files.reading import header_key
from endurance.files.sheets import MAX_BYTES
from endurance.protocols import AnyEvaluation

UPLOAD_LIFETIME = timedelta(days=1)
MAX_SETS = 50
MAX_RESULTS = 50_000


class AlreadyImportedError(ValidationError):
    pass


def new_upload(*, actor: User, file: "UploadedFile[bytes]") -> Upload:
    """Return an upload that is not stored yet."""
    content = read_upload(file, max_bytes=MAX_BYTES)
    return Upload(
        name=(file.name or "upload")[-200:],
        content=content,
        sha256=hashlib.sha256(content).hexdigest(),
        uploaded_by=actor,
    )


def store_upload(*, actor: User, file: "UploadedFile[bytes]") -> Upload:
    upload = new_upload(actor=actor, file=file)
    Upload.objects.filter(study=None, uploaded_at__lt=clock.now() - UPLOAD_LIFETIME).delete()
    upload.save()
    return upload


def import_study(
    *,
    actor: User,
    upload: Upload,
    choices: dict[str, Any],
    again: bool = False,
    previewed: Preview | None = None,
    report: Callable[[int, int], None] = lambda done, total: None,
    **values: Any,
) -> Study:
    """Create a study from an upload. `values` give its title, and its batch or material.

    The file is read before anything is locked, unless it was `previewed` with these choices.
    `report` is told how many of the sets are stored.
    """
    if upload.study:
        return upload.study
    _refuse_repeat(upload, again=again)
    is_material = bool(values.get("material"))
    result = previewed
    if not (result and result.options.material == is_material):
        result = preview(bytes(upload.content), choices | {"material": is_material})
    if result.error:
        raise ValidationError(list(result.error.problems))
    _check_size(cast(DataFile, result.data))
    with writing():
        if upload.pk:
            upload = audit.lock(Upload, upload.pk)
        if upload.study:
            return upload.study
        _refuse_repeat(upload, again=again)
        return _store(actor, upload, result, choices, values, report)


def _refuse_repeat(upload: Upload, *, again: bool) -> None:
    if not again and (earlier := upload.earlier_study()):
        raise AlreadyImportedError(
            {"again": f"This very file made study {earlier.pk}, “{earlier}”."}
        )


def _store(
    actor: User,
    upload: Upload,
    result: Preview,
    choices: dict[str, Any],
    values: dict[str, Any],
    report: Callable[[int, int], None],
) -> Study:
    data = cast(DataFile, result.data)
    evaluation = cast(AnyEvaluation, result.evaluation)
    temperature_c = values.pop("temperature_c", None)
    entered = {name: value for name, value in values.items() if value not in (None, "")}
    values = _study_values(result.options, data, evaluation) | entered
    reason = f"Imported from {upload}"
    values |= _standard(actor, choices.get("standard"), result.options.profile, reason)._asdict()
    if carried := carried_documents(data.settings):
        values["imported_deviations"] = carried
    study = _create_study(actor, choices.get("change"), reason=reason, **values)
    if data.measured:
        initial = [] if result.options.initial_value is None else [result.options.initial_value]
        record_unaged(actor=actor, study=study, values=data.unaged or initial)
    if data.exposures:
        stored = store_exposures(actor, study, data, temperature_c)
    else:
        stored = store_sets(actor, study, data, evaluation)
    for done, _ in enumerate(stored, start=1):
        report(done, len(data.sets or data.measured or data.exposures))
    upload.study = study
    upload.reading = {
        name: value
        for name, value in choices.items()
        if value and name not in {"change", "standard", "layout", "lenient"}
    }
    upload.layout = cast(Layout, result.attempt.layout).as_document()
    upload.header_key = header_key(result.attempt)
    upload.save()
    return study


@transaction.atomic
def import_log(
    *, actor: User, upload: Upload, layout: Layout, ovens: Mapping[str, Oven], time_zone: str
) -> None:
    """Have an upload read in the background, each channel of `ovens` for its oven."""
    for channel, oven in ovens.items():
        upload_log(
            actor=actor,
            oven=oven,
            file=ContentFile(bytes(upload.content), upload.name),
            time_zone=time_zone,
            layout=replace(layout, channel=channel).as_document(),
        )


def _standard(
    actor: User, chosen: Standard | None, profile: Profile | None, reason: str
) -> Standard:
    """Return the standard that was chosen, or else the one that an exported study names."""
    if chosen and chosen.key:
        return chosen
    if profile is None or profile.is_built_in:
        return Standard(edition=profile.name if profile else "")
    return Standard(profile_version=version_of(actor=actor, profile=profile, reason=reason))


def _create_study(actor: User, change: SystemChange | None, *, kind: str, **values: Any) -> Study:
    if method_for(kind).is_standalone:
        return create_study(actor=actor, kind=kind, **values)
    if change is None:
        raise ValidationError("Say which change of a system this single-point test belongs to.")
    if values.keys() & {"material", "wire_batch"}:
        raise ValidationError("The change gives its own test objects.")
    return open_single_point(actor=actor, change=change, **values)


def _check_size(data: DataFile) -> None:
    results = sum(len(s.lives) * max(len(s.cycles), 1) for s in data.sets)
    results += sum(len(s.readings) for s in data.measured)
    results += sum(len(s.lives) for s in data.exposures)
    if len(data.sets or data.measured or data.exposures) > MAX_SETS or results > MAX_RESULTS:
        raise ValidationError(f"A study takes at most {MAX_SETS} sets and {MAX_RESULTS} results.")


def _study_values(
    options: FileOptions, data: DataFile, evaluation: AnyEvaluation
) -> dict[str, Any]:
    """Return the study's kind, and those of its fields that the file or the options settle."""
    method = method_for(method_for(evaluation.kind).kind_for_file(data))
    # An enum's member is stored as its plain value.
    known = {name: str(v) if isinstance(v, str) else v for name, v in vars(options).items()}
    known |= {"material": None, "index_h": options.index_hours, "voltage_unit": data.voltage_unit}
    known |= method.values_from_file(data, evaluation)
    given = {name: known[name] for name in method.fields if known.get(name) is not None}
    return {"kind": str(method.kind), **given}

"""The look-up of a study for API views that apply only to some kinds of study."""

from django.shortcuts import get_object_or_404
from rest_framework.exceptions import NotFound

from ageing.studies.models import Study


def study_with_line(pk: int) -> Study:
    study = get_object_or_404(Study, pk=pk)
    if not study.method.has_line:
        raise NotFound(f"A study of the kind {study.kind} has no thermal endurance line.")
    return study

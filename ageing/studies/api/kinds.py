"""Finding the study of a route that only some kinds have."""

from django.shortcuts import get_object_or_404
from rest_framework.exceptions import NotFound

from ageing.studies.models import Study


def study_with_line(pk: int) -> Study:
    study = get_object_or_404(Study, pk=pk)
    if not study.method.has_line:
        raise NotFound(f"A study of the kind {study.kind} has no thermal endurance line.")
    return study

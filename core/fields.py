"""Model fields that several kinds of record share."""

from django.db import models


def external_reference_field() -> "models.CharField[str, str]":
    return models.CharField(
        max_length=120,
        blank=True,
        db_index=True,
        help_text="Its number in another system, such as a LIMS. Reports leave it out.",
    )

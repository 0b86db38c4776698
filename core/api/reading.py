"""The options for reading a file, and its questions, as the API takes and gives them."""

from typing import Any

from django.core.files.uploadedfile import UploadedFile
from rest_framework import serializers

from core.api.serializers import StrictSerializer
from endurance import DataError
from endurance.documents import Document
from endurance.files.layout import MAX_LAYOUT_BYTES, Layout
from endurance.files.options import CHOICES, named_values
from endurance.files.questions import AmbiguityError
from endurance.files.reading import Attempt


class LayoutField(serializers.CharField):
    """A saved layout, as the text of its JSON or as its file."""

    def to_internal_value(self, data: Any) -> Any:
        is_file = isinstance(data, UploadedFile)
        text = data.read(MAX_LAYOUT_BYTES + 1) if is_file else super().to_internal_value(data)
        try:
            return Layout.parse(text).as_document()
        except DataError as error:
            raise serializers.ValidationError(list(error.causes)) from None


class NamedValuesField(serializers.ListField):
    """A repeated field, each of whose values is NAME=VALUE."""

    child = serializers.CharField()

    def __init__(self, form: str) -> None:
        super().__init__(required=False, help_text=f"Each as {form}.")

    def to_internal_value(self, data: Any) -> Any:
        return named_values(super().to_internal_value(data))


def choice_field(option: str) -> serializers.ChoiceField:
    return serializers.ChoiceField(CHOICES[option], required=False)


class FileReadingSerializer(StrictSerializer):
    """A file, with the options that bear on studies and on oven logs."""

    file = serializers.FileField()
    layout = LayoutField(required=False, help_text="As a preview gave it.")
    sheet = serializers.CharField(required=False)
    column = NamedValuesField("NAME=ROLE[:UNIT]")
    row = NamedValuesField("LABEL=ROLE[:UNIT]")
    given = NamedValuesField("ROLE=VALUE, for what the file lacks")
    decimal = choice_field("decimal")
    time_unit = choice_field("time_unit")
    dates = choice_field("dates")
    delimiter = choice_field("delimiter")


def attempt_document(attempt: Attempt, error: DataError | None) -> Document:
    """Return what a preview says of how far a file was read."""
    question = error if isinstance(error, AmbiguityError) else None
    layout = attempt.layout
    # A layout with open questions is a guess, which must not be applied as it stands.
    if layout and attempt.error:
        layout = layout.for_other_files()
    return {
        "problems": error.problems if error else [],
        "option": question and question.option,
        "question": question and question.question,
        "choices": [vars(each) for each in question.choices] if question else [],
        "layout": layout and layout.as_document(),
    }

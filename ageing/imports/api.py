from typing import Any

from django.http import HttpResponseBase
from django.shortcuts import get_object_or_404
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import extend_schema
from rest_framework import parsers, serializers
from rest_framework.exceptions import NotFound
from rest_framework.request import Request
from rest_framework.response import Response

from ageing.changes.models import SystemChange
from ageing.imports import services
from ageing.imports.downloads import original_file_response
from ageing.imports.models import Upload
from ageing.imports.preview import Preview, preview
from ageing.profiles.api import UnderStandardSerializer
from ageing.profiles.fields import Standard
from ageing.studies.api.studies import StudySerializer
from ageing.studies.models import Study
from ageing.studies.models.studies import ESTIMATOR_CHOICES
from core.api.reading import FileReadingSerializer, NamedValuesField, attempt_document, choice_field
from core.api.serializers import IdField, NumberField
from core.api.views import FILE, BaseAPIView, FileAPIView
from endurance import Curve, Regression
from endurance.files.sheets import MAX_BYTES
from specimens.models import Material, WireBatch


class FileSerializer(FileReadingSerializer, UnderStandardSerializer):
    """A file to import, with the options of `labapp evaluate`."""

    heading = NamedValuesField("TEXT=ROLE[:UNIT], with # for a number in a title")
    mark = NamedValuesField("MARK=MEANING")
    block = NamedValuesField("N=read or N=ignore")
    status_one = choice_field("status_one")
    cycle_hours = choice_field("cycle_hours")
    cycle_number = choice_field("cycle_number")
    survivors = serializers.CharField(required=False, help_text="Cells such as B10:B12, or none.")
    orientation = choice_field("orientation")
    hidden_rows = choice_field("hidden_rows")
    cell_formats = choice_field("cell_formats")
    estimator = serializers.ChoiceField(ESTIMATOR_CHOICES, required=False)
    regression = serializers.ChoiceField(
        [(e.value, e.label.capitalize()) for e in Regression], required=False
    )
    curve = serializers.ChoiceField(
        [(e.value, e.label.capitalize()) for e in Curve], required=False
    )
    index_hours = NumberField(required=False)
    end_point = serializers.CharField(required=False, max_length=120)
    initial_value = NumberField(required=False)
    exponent = NumberField(required=False)
    change = IdField(
        queryset=SystemChange.objects.all(),
        required=False,
        help_text="Whose single-point test this is. The sets are named reference and candidate.",
    )

    def validate(self, attrs: dict[str, Any]) -> dict[str, Any]:
        values = super().validate(attrs)
        standard = Standard(values.pop("edition", ""), values.pop("profile_version", None))
        return values | {"standard": standard}


class PreviewSerializer(FileSerializer):
    material = serializers.BooleanField(required=False)


class ImportSerializer(FileSerializer):
    title = serializers.CharField(max_length=200)
    external_reference = serializers.CharField(required=False, max_length=120)
    wire_batch = IdField(queryset=WireBatch.objects.all(), required=False)
    material = IdField(queryset=Material.objects.all(), required=False)
    property_name = serializers.CharField(required=False, max_length=120)
    unit = serializers.CharField(required=False, max_length=20)
    criterion = serializers.CharField(
        required=False, max_length=120, help_text="A proof test's end point, in words."
    )
    temperature_c = NumberField(
        required=False, help_text="Of a voltage test, if the file has none."
    )
    again = serializers.BooleanField(
        required=False, help_text="Although the same file made a study."
    )


class ImportPreviewAPIView(BaseAPIView):
    writes_records = False
    parser_classes = [parsers.MultiPartParser]

    @extend_schema(request=PreviewSerializer, responses=OpenApiTypes.OBJECT)
    def post(self, request: Request) -> Response:
        """Show how a file is read, and its evaluation. Nothing is stored.

        If the file can be read in two ways, the 400 has the `question` and its `choices`.
        """
        choices = self.validate_body(PreviewSerializer)
        result = preview(choices.pop("file").read(MAX_BYTES + 1), choices)
        return Response(_preview_document(result), status=400 if result.error else 200)


class ImportAPIView(BaseAPIView):
    prepares_first = True
    parser_classes = [parsers.MultiPartParser]

    @extend_schema(
        request=ImportSerializer, responses={201: StudySerializer, 409: OpenApiTypes.OBJECT}
    )
    def post(self, request: Request) -> Response:
        """Create a study from a file, in one transaction. The same file again answers 409."""
        choices = self.validate_body(ImportSerializer)
        study_values = {
            name: choices.pop(name)
            for name in ImportSerializer().fields.keys() - FileSerializer().fields.keys()
            if name in choices
        }
        study_values["end_point"] = study_values.pop("criterion", None)
        try:
            upload = services.new_upload(actor=self.actor, file=choices.pop("file"))
            study = services.import_study(
                actor=self.actor, upload=upload, choices=choices, **study_values
            )
        except services.AlreadyImportedError as error:
            return Response({"detail": error.messages[0]}, status=409)
        return Response(StudySerializer(Study.objects.get(pk=study.pk)).data, status=201)


def _preview_document(result: Preview) -> dict[str, Any]:
    blocks = result.attempt.layout.blocks if result.attempt.layout else ()
    return {
        "kind": result.data and result.data.kind,
        "columns": [
            {
                "sheet": block.sheet,
                "letter": c.letter,
                "name": c.name,
                "role": c.role,
                "unit": c.unit,
            }
            for block in blocks
            for c in block.columns
        ],
        "evaluation": result.evaluation and result.evaluation.as_document(),
        **attempt_document(result.attempt, result.error),
    }


class OriginalFileAPIView(FileAPIView):
    @extend_schema(operation_id="studies_original", responses=FILE)
    def get(self, request: Request, id: int) -> HttpResponseBase:
        """Download the file that the study was imported from."""
        if not Upload.objects.name_of(get_object_or_404(Study, pk=id)):
            raise NotFound("This study was not imported from a file.")
        return original_file_response(id)

"""API views that calculate for changes of a system, and store nothing."""

from typing import Any

from drf_spectacular.utils import extend_schema, extend_schema_serializer
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response

from ageing.studies.api.evaluation_schema import serializer_for
from core.api.serializers import NumberField, StrictSerializer
from core.api.views import BaseAPIView
from core.validators import Within, data_errors_as_validation_errors
from endurance import DataError, OriginalLine, single_point
from endurance.changes.line import SinglePoint
from endurance.changes.procedure import Decision, Question, follow_answers
from endurance.documents import as_document
from specimens.models import Conductor


class LivesSerializer(StrictSerializer):
    slope_k = NumberField(validators=[Within("SLOPE")], help_text="M, of ln h against 1/K.")
    reference_index_c = NumberField(validators=[Within("TEMPERATURE_INDEX")])
    ageing_temperature_c = NumberField(validators=[Within("AGEING_TEMPERATURE")])
    reference_life_h = NumberField(validators=[Within("LIFE_HOURS")])
    candidate_life_h = NumberField(validators=[Within("LIFE_HOURS")])
    slope_checked = serializers.BooleanField(
        default=False, help_text="Keeps a slope that suggests the wrong logarithm."
    )


class SinglePointAPIView(BaseAPIView):
    writes_records = False

    @extend_schema(request=LivesSerializer, responses=serializer_for(SinglePoint))
    def post(self, request: Request) -> Response:
        """Calculate the correlation time and RTE of IEC 61858-2, clause 9.2."""
        values = self.validate_body(LivesSerializer)
        line = OriginalLine(slope_k=values["slope_k"], index_c=values["reference_index_c"])
        try:
            if not values.pop("slope_checked"):
                line.check_logarithm()
        except DataError as error:
            message = f"{error} If it is right, send slope_checked."
            raise serializers.ValidationError({"slope_k": [message]}) from None
        with data_errors_as_validation_errors():
            return Response(as_document(single_point(**values)))


class AnswersSerializer(StrictSerializer):
    conductor = serializers.ChoiceField(Conductor.choices, help_text="The established system's.")
    answers = serializers.DictField(child=serializers.CharField(), default=dict)


class QuestionSerializer(serializers.Serializer[Any]):
    name = serializers.CharField()
    text = serializers.CharField()
    options = serializers.DictField(child=serializers.CharField())


@extend_schema_serializer(component_name="Next")
class ProcedureStepSerializer(serializers.Serializer[Any]):
    question = QuestionSerializer(allow_null=True)
    decision = serializer_for(Decision)(allow_null=True)


class ProcedureAPIView(BaseAPIView):
    writes_records = False

    @extend_schema(request=AnswersSerializer, responses=ProcedureStepSerializer)
    def post(self, request: Request) -> Response:
        """Return the next question on a modification, or the decision that its answers lead to."""
        with data_errors_as_validation_errors():
            step = follow_answers(**self.validate_body(AnswersSerializer)).next
        if not isinstance(step, Question):
            return Response({"question": None, "decision": as_document(step)})
        options = {answer: label for answer, (label, _) in step.options.items()}
        return Response({"question": vars(step) | {"options": options}, "decision": None})

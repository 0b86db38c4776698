from typing import Any, get_args, get_type_hints

from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response

from ageing.profiles import services
from ageing.profiles.models import ProfileVersion, StandardProfile, edition_choices
from core.api.serializers import (
    IdField,
    NumberField,
    RecordSerializer,
    StrictSerializer,
    optional_reason,
)
from core.api.views import RecordViewSet
from endurance import Profile
from endurance.profiles.documents import profile_values
from endurance.profiles.editions import EDITIONS
from endurance.profiles.profile import SETTINGS, SHAPES, TABLES


def _value_fields() -> dict[str, serializers.Field[Any, Any, Any, Any]]:
    """Return an optional field for each of a profile's values. The service checks them."""
    fields: dict[str, serializers.Field[Any, Any, Any, Any]] = {}
    hints = get_type_hints(Profile)
    for name, setting in SETTINGS.items():
        number = NumberField if hints[name] is float else serializers.IntegerField
        may_be_null = bool(get_args(hints[name]))
        fields[name] = number(required=False, allow_null=may_be_null, help_text=setting.label)
    for name, row_type in TABLES.items():
        keys = f"Rows, each with {', '.join(row_type.__match_args__)}."
        fields[name] = serializers.ListField(
            child=serializers.DictField(), required=False, help_text=keys
        )
    fields["shapes"] = serializers.ListField(
        child=serializers.CharField(), required=False, help_text=f"Of: {', '.join(SHAPES)}."
    )
    fields["clauses"] = serializers.DictField(
        child=serializers.CharField(allow_blank=True), required=False
    )
    return fields


class StandardProfileSerializer(RecordSerializer[StandardProfile]):
    reason = optional_reason()

    class Meta:
        model = StandardProfile
        read_only_fields = ["version", "differences"]
        fields = ["id", "name", "based_on", "retired", "notes", "reason", *read_only_fields]

    def get_fields(self) -> dict[str, serializers.Field[Any, Any, Any, Any]]:
        return super().get_fields() | _value_fields()

    def to_representation(self, instance: StandardProfile) -> dict[str, Any]:
        own = super().to_representation(instance)
        return {x: own[x] for x in own if x not in SETTINGS} | profile_values(instance.profile)


class StandardChoiceSerializer(serializers.Serializer[Any]):
    # The keys by which a request names a laboratory's profile.

    standard_profile = IdField(
        queryset=StandardProfile.objects.all(),
        source="profile_version.standard_profile",
        required=False,
        allow_null=True,
        help_text="The laboratory's own standard. Null for a built-in edition.",
    )
    standard_profile_version = serializers.IntegerField(
        source="profile_version.number",
        required=False,
        allow_null=True,
        min_value=1,
        max_value=32767,
        help_text="By default the latest. A study keeps its version until this is changed.",
    )

    def validate_standard(
        self, values: dict[str, Any], present: ProfileVersion | None = None
    ) -> dict[str, Any]:
        """Replace the two keys by the version that they name."""
        if (named := values.get("profile_version")) is None:
            return values
        record = named.get("standard_profile", present and present.standard_profile)
        number = named.get("number")
        if record is None:
            if number and not present:
                raise serializers.ValidationError({"standard_profile": "Give the profile too."})
            return values | {"profile_version": None}
        if present and record.pk == present.standard_profile_id:
            number = number or present.number
        elif record.retired:
            raise serializers.ValidationError({"standard_profile": f"{record} is retired."})
        if not (version := record.versions.filter(number=number or record.version).first()):
            problem = f"{record} has versions 1 to {record.version}."
            raise serializers.ValidationError({"standard_profile_version": problem})
        return values | {"profile_version": version}


class UnderStandardSerializer(StandardChoiceSerializer, StrictSerializer):
    edition = serializers.ChoiceField(
        edition_choices(), required=False, allow_blank=True, help_text="Empty for that of 1987."
    )

    def validate(self, attrs: dict[str, Any]) -> dict[str, Any]:
        return self.validate_standard(attrs)


class StandardProfileViewSet(RecordViewSet[StandardProfile]):
    """The laboratory's own standards. Each gives all its values, and takes those that differ.

    Changing its name or a value makes a new version, and each study keeps the one it was given.
    """

    queryset = StandardProfile.objects.all()
    serializer_class = StandardProfileSerializer
    filterset_fields = ["name", "based_on", "retired"]
    search_fields = ["name", "notes"]

    def create_record(self, **values: Any) -> StandardProfile:
        return services.create_profile(actor=self.actor, **values)

    def update_record(self, record: StandardProfile, /, **values: Any) -> StandardProfile:
        return services.update_profile(actor=self.actor, standard_profile=record, **values)

    @extend_schema(responses=OpenApiTypes.OBJECT, filters=False)
    @action(detail=False, pagination_class=None)
    def editions(self, request: Request) -> Response:
        """Return the values of each built-in edition, under its name."""
        return Response({name: profile_values(each) for name, each in EDITIONS.items()})

from collections.abc import Collection, Mapping
from datetime import UTC, datetime
from typing import Any, TypeVar

from django.db import models
from django.db.backends.base.operations import BaseDatabaseOperations
from rest_framework import serializers

_Record = TypeVar("_Record", bound=models.Model)


class NumberField(serializers.FloatField):
    def to_internal_value(self, data: Any) -> float:
        # Python would read true as 1.0.
        if isinstance(data, bool):
            self.fail("invalid")
        return super().to_internal_value(data)


class LocalDateTimeField(serializers.DateTimeField):
    """An ISO 8601 field that gives UTC. A time without an offset is the laboratory's local time."""

    def to_internal_value(self, value: Any) -> datetime:
        try:
            return super().to_internal_value(value).astimezone(UTC)
        except OverflowError:
            self.fail("overflow")


class IdField(serializers.PrimaryKeyRelatedField[Any]):
    def to_internal_value(self, data: Any) -> Any:
        # The database would read 1.9 as the id 1.
        return super().to_internal_value(serializers.IntegerField().to_internal_value(data))


class StrictSerializer(serializers.Serializer[Any]):
    """A serializer that refuses keys it would not store, so that a misspelt one loses no value."""

    def to_internal_value(self, data: Any) -> Any:
        if isinstance(data, Mapping):
            unstored = [k for k in data if k not in self.fields or self.fields[k].read_only]
            # A client may send back what it was given.
            current = self.to_representation(self.instance) if self.instance and unstored else {}
            errors = {
                key: ["This cannot be set here." if key in self.fields else "No such field."]
                for key in unstored
                if key not in current or current[key] != data[key]
            }
            if errors:
                raise serializers.ValidationError(errors)
        return super().to_internal_value(data)


class RecordSerializer(StrictSerializer, serializers.ModelSerializer[_Record]):
    """A serializer that validates and shows a model's fields. Saving is left to a service."""

    serializer_related_field = IdField
    serializer_field_mapping = {
        **serializers.ModelSerializer.serializer_field_mapping,
        models.DateTimeField: LocalDateTimeField,
        models.FloatField: NumberField,
    }

    def build_standard_field(self, field_name: str, model_field: Any) -> Any:
        field_class, options = super().build_standard_field(field_name, model_field)
        # SQLite's integers are wider than PostgreSQL's, and the API is the same on both.
        internal_type = model_field.get_internal_type()
        value_range = BaseDatabaseOperations.integer_field_ranges.get(internal_type)
        if value_range and "max_value" in options:
            options["max_value"] = value_range[1]
        return field_class, options


def require_one_of(values: dict[str, Any], names: Collection[str], *, key: str) -> dict[str, Any]:
    """Require exactly one of `names` in `values`, and move its value to `key`."""
    given = [value for name in names if (value := values.pop(name, None))]
    if len(given) != 1:
        raise serializers.ValidationError(f"Give one of: {', '.join(names)}.")
    return values | {key: given[0]}


def optional_reason() -> serializers.CharField:
    return serializers.CharField(
        write_only=True,
        required=False,
        allow_blank=True,
        max_length=500,
        help_text="Without one, a correction or deviation shows “no reason given”.",
    )


class ReasonSerializer(StrictSerializer):
    reason = serializers.CharField(max_length=500)


class FieldChangeSerializer(serializers.Serializer[Any]):
    name = serializers.CharField()
    old = serializers.JSONField(allow_null=True)
    new = serializers.JSONField(allow_null=True)


class ChangeSerializer(serializers.Serializer[Any]):
    at = serializers.DateTimeField()
    by = serializers.CharField(source="by.username", allow_null=True)
    action = serializers.ChoiceField(["created", "changed", "deleted"])
    record = serializers.CharField()
    record_id = serializers.IntegerField()
    reason = serializers.CharField()
    values = FieldChangeSerializer(many=True, source="fields")

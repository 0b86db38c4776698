"""Base views, serializers and policies of the REST API."""

"""Base forms, and the fields that they share."""

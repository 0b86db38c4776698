"""Voltage endurance, at fixed levels and at rising steps."""

"""Ageing ovens."""

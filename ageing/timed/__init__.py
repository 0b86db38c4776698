"""Specimens of which only the time to failure is known, and no cycles."""

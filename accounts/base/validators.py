"""The released migrations import `Within` from here. Everything else uses `core.validators`."""

from core.validators import Within

__all__ = ["Within"]

"""The released migrations import `now` from here. Everything else uses `core.clock`."""

from core.clock import now

__all__ = ["now"]

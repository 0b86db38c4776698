"""Two figures that hold beyond the thermal standards, whose own limits are in `profiles`."""

AIMED_CYCLES = 10
INDEX_H = 20_000
"""The life in hours that a thermal class refers to, and the usual time of an index."""

"""The sections in which evaluations and comparisons are reported."""

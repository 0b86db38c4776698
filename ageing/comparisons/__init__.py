"""Comparisons of a candidate's study with a reference's: the relative temperature index."""

"""Variance analysis in the manner of IEC 60216-3, not checked against its text."""

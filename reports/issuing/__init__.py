"""Submitting, approving and keeping reports, and validating the program that made them."""

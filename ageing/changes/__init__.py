"""Established insulation systems, and the tests that changes to them need."""

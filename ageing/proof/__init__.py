"""Proof tests of twisted pairs and of materials: cycles and their results."""

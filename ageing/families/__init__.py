"""Families of wire batches: an enamel's history, and what it says about its next batch."""

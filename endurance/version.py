"""The program's version."""

# Stored with every evaluation. Raise it whenever a calculation or the evaluation's keys change:
# that is what makes an installation recompute its studies.
__version__ = "0.2.0"

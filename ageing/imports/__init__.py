"""Studies that come from a file."""

"""One audit log for the laboratory, read from the histories of all its records."""

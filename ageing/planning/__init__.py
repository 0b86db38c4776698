"""The planning of a wire study, and the preparation of its twisted pairs."""

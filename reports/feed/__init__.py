"""The feed of events, which a program follows to keep in step with the laboratory."""

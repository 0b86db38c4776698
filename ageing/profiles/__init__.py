"""The laboratory's own standard profiles, each a copy of a built-in edition."""

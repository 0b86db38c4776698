"""The laboratory's day: what is due, in which oven, and how the ovens behaved."""

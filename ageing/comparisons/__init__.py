"""A candidate's study held against a reference's: the relative temperature index."""

"""This package is kept for the released migrations, which import a validator from it."""

"""Kept for the released migrations, which import a validator from here."""

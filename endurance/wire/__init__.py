"""Enamelled winding wire: IEC 60172."""

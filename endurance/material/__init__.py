"""Insulating materials: IEC 60216-1."""

"""Voltage endurance: IEC 60727-1."""

"""A thermal standard as data: its limits, tables, wire shapes and clause labels."""

"""The whole laboratory in one file. docs/operating.md gives the format."""

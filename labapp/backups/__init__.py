"""The whole laboratory in one file. docs/backups.md gives the format."""

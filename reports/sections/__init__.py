"""An evaluation in sections of blocks. None of them needs Django."""

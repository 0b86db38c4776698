"""PDF reports. Nothing here needs Django, so `labapp evaluate` can use it too."""

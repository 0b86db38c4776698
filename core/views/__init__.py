"""Base views of pages. Each knows which role may open it."""

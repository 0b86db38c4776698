"""Speed in a small and a large laboratory, as ratios to bare Django and Celery."""

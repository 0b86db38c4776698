"""The laboratory's day: Today, scanning, labels, the calendar feed and the daily digest."""

"""What needs an engineer's attention, and the e-mails that tell of it."""

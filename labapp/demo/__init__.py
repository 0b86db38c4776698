"""The simulated laboratory of `labapp serve --demo`."""

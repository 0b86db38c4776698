"""Proof-tested twisted pairs: cycles, their results, and the TI of IEC 60172."""

"""Signals on which `ageing.studies.receivers` raises the revisions of the studies concerned.

Each is sent inside the transaction of its change.
"""

from django.dispatch import Signal

calibration_changed = Signal()
"""This signal is sent with the oven or tester as `equipment`."""

readings_changed = Signal()
"""This signal is sent with the `oven`, and the `span` of seconds that changed."""

interruption_saving = Signal()
"""This signal is sent with the `oven` and the `span`, before an interruption is saved.

A receiver answers with what to call afterwards, with the actor and a reason. That call gives a
sentence for each record that it changed.
"""

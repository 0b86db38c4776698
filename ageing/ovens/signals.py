"""For the studies a layer up. Each is sent inside the transaction of its change."""

from django.dispatch import Signal

calibration_changed = Signal()
"""With the oven or tester as `equipment`."""

readings_changed = Signal()
"""With the `oven`, and the `span` of seconds that changed."""

interruption_saving = Signal()
"""With the `oven` and the `span`, before an interruption is saved.

A receiver answers with what to call afterwards, with the actor and a reason. That call gives a
sentence for each record that it changed.
"""

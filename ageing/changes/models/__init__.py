from ageing.changes.models.changes import Modification, SystemChange
from ageing.changes.models.systems import InsulationSystem

__all__ = ["InsulationSystem", "Modification", "SystemChange"]

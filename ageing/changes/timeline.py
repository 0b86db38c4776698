from ageing.changes.models import InsulationSystem, Modification, SystemChange
from core.history import Change, changes, newest_first


def change_timeline(change: SystemChange) -> list[Change]:
    system = changes(InsulationSystem, subject=lambda row: "The system", id=change.system_id)
    return newest_first(
        [
            *(each for each in system if each.action == "changed"),
            *changes(SystemChange, subject=lambda row: "The proposal", id=change.pk),
            *changes(Modification, subject=lambda row: "A modification", change=change),
        ]
    )

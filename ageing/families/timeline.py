from ageing.families.models import Family, Membership
from core import history


def family_timeline(family: Family) -> list[history.Change]:
    """List the changes to a family and to its batches' places in it, newest first."""
    of_members = history.changes(
        Membership, subject=lambda row: f"Membership of batch {row.wire_batch}", family=family
    )
    return history.newest_first([*of_members, *history.changes(Family, id=family.pk)])

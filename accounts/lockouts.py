"""Who is locked out after wrong passwords, and letting them try again."""

from axes.models import AccessAttempt
from axes.utils import reset
from django.conf import settings
from django.db.models import Sum
from django.utils import timezone

from accounts import sign_ins
from accounts.models import User


def locked_addresses() -> dict[str, list[str]]:
    """Map each name that is locked out to the addresses from which it is."""
    recent = AccessAttempt.objects.filter(
        attempt_time__gte=timezone.now() - settings.AXES_COOLOFF_TIME
    )
    counted = recent.values("username", "ip_address").annotate(failures=Sum("failures_since_start"))
    locked: dict[str, list[str]] = {}
    for each in counted.filter(failures__gte=settings.AXES_FAILURE_LIMIT).order_by("ip_address"):
        address = each["ip_address"] or "an unknown address"
        locked.setdefault(each["username"] or "", []).append(address)
    return locked


def unlock(*, actor: User | None, user: User) -> list[str]:
    """Forget the person's wrong passwords, and return the addresses that were locked."""
    addresses = locked_addresses().get(user.username, [])
    reset(username=user.username)
    if addresses:
        sign_ins.record(sign_ins.Outcome.UNLOCKED, user.username, None, user=actor)
    return addresses

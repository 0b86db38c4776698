"""The demo's letterhead, an issued report, and one that waits for approval."""

from accounts.models import User
from ageing.studies.models import Study
from reports.issuing.services import issue, submit, update_laboratory

CUSTOMER = "A simulated customer"


def simulate_reports(*, engineer: User, admin: User) -> None:
    update_laboratory(actor=admin, name="Demo laboratory (simulated)", address="No real address")
    first, second = Study.objects.filter(evaluation__status="valid").order_by("pk")[:2]
    issue(actor=admin, submission=submit(actor=engineer, subject=first, customer=CUSTOMER))
    submit(actor=admin, subject=second, customer=CUSTOMER)

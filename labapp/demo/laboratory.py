"""A laboratory with simulated studies, entered through the same services as real ones."""

import secrets
from datetime import timedelta

from django.db import transaction
from django.utils import timezone

from accounts.models import User
from accounts.services import create_user, update_user
from ageing.ovens.services.equipment import create_oven, create_tester
from ageing.studies import evaluations
from ageing.studies.models import Study
from core import clock
from core.roles import Role
from labapp.demo.day import calibrate, log_oven, simulate_day
from labapp.demo.deviations import simulate_deviation
from labapp.demo.family import simulate_family
from labapp.demo.materials import simulate_materials
from labapp.demo.reports import simulate_reports
from labapp.demo.systems import simulate_system
from labapp.demo.voltage import simulate_voltage
from labapp.demo.wires import SPECIMENS, simulate_wires
from specimens.services import create_holder


@transaction.atomic
def open_demo() -> dict[str, str]:
    """Fill the demo if it is empty, and give each role's account a new password."""
    if not User.objects.exists():
        _fill()
    passwords = {}
    for user in User.objects.filter(username__in=Role.values).order_by("pk"):
        passwords[user.username] = "-".join(secrets.token_hex(2) for _ in range(3))
        update_user(actor=None, user=user, password=passwords[user.username])
    return passwords


def _fill() -> None:
    with clock.moved_to(timezone.now() - timedelta(days=1200)):
        people = {
            role: create_user(actor=None, username=role.value, role=role.value) for role in Role
        }
        engineer = people[Role.ENGINEER]
        technician = people[Role.TECHNICIAN]
        holders = [
            create_holder(actor=engineer, code=f"H-{n:02}", capacity=SPECIMENS)
            for n in range(1, 13)
        ]
        ovens = [
            create_oven(
                actor=engineer, code=f"OV-{n:02}", min_temperature_c=50, max_temperature_c=300
            )
            for n in range(1, 11)
        ]
        tester = create_tester(actor=engineer, code="PT-1")
    calibrate(engineer, ovens, tester)
    simulate_wires(engineer=engineer, technician=technician, ovens=ovens[:4], holders=holders)
    simulate_materials(engineer=engineer, technician=technician, ovens=ovens[4:7])
    simulate_voltage(engineer=engineer, technician=technician)
    simulate_system(engineer=engineer, technician=technician, oven=ovens[-1])
    simulate_day(engineer=engineer, technician=technician, tester=tester)
    simulate_deviation(engineer=engineer, technician=technician)
    simulate_family(engineer=engineer, technician=technician)
    log_oven(ovens[1])
    for study in Study.objects.all():
        evaluations.refresh(study.pk)
    simulate_reports(engineer=engineer, admin=people[Role.ADMIN])

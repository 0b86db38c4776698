"""The private calendar feed. Calendar programs cannot sign in, so its address holds a token."""

from datetime import UTC, timedelta

import icalendar
from django.contrib.auth.decorators import login_not_required
from django.http import Http404, HttpRequest, HttpResponse
from django.views.decorators.cache import never_cache

from accounts.models import ApiToken
from accounts.tokens import find_token
from ageing.bench.jobs import calibrations_due, jobs
from core import clock, site


@login_not_required
@never_cache
def feed(request: HttpRequest, secret: str) -> HttpResponse:
    if not find_token(secret, ApiToken.Scope.CALENDAR):
        raise Http404
    calendar = icalendar.Calendar()
    host = request.get_host()
    _add_properties(
        calendar, version="2.0", prodid="-//Endurance Lab//EN", **{"x-wr-calname": "Endurance Lab"}
    )
    for job in jobs():
        if job.due_at:
            oven = f" from oven {job.set.oven}" if job.set.oven else ""
            event = _add_properties(
                icalendar.Event(),
                uid=f"set-{job.set.pk}-cycle-{job.set.next_cycle}@{host}",
                dtstamp=clock.now(),
                dtstart=job.due_at.astimezone(UTC),
                duration=timedelta(minutes=15),
                summary=f"Unload {job.set.bench_name}{oven}",
                description=f"Cycle {job.set.next_cycle} of {job.set.study}",
                url=site.origin(request) + job.set.get_absolute_url(),
            )
            calendar.add_component(event)
    for calibration in calibrations_due():
        event = _add_properties(
            icalendar.Event(),
            uid=f"calibration-{calibration.pk}@{host}",
            dtstamp=clock.now(),
            dtstart=calibration.due_on,
            summary=f"Calibration of {calibration.equipment} runs out",
        )
        calendar.add_component(event)
    return HttpResponse(calendar.to_ical(), content_type="text/calendar; charset=utf-8")


def _add_properties(component: icalendar.Component, **properties: object) -> icalendar.Component:
    for name, value in properties.items():
        component.add(name, value)
    return component

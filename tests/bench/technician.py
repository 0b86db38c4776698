"""A technician at the pages of one set, who reports what each page answered."""

from dataclasses import dataclass
from datetime import timedelta
from itertools import count

from django.contrib.messages import SUCCESS, get_messages
from django.utils import timezone

from ageing.bench.jobs import jobs
from ageing.ovens.models import Interruption
from ageing.studies.models import SpecimenSet, Stay
from core import clock


@dataclass
class Answer:
    succeeded: bool
    text: str
    question: str = ""
    """What confirms a page's question, or the address of the page that asks it."""


def typed(moment):
    return f"{timezone.localtime(moment):%Y-%m-%dT%H:%M}" if moment else ""


def post(client, url, **data):
    response = client.post(url, data)
    told = list(get_messages(response.wsgi_request))
    client.cookies.pop("messages", None)
    if response.status_code == 302:
        if "/load/?" in response.url and not told:
            return Answer(False, "", response.url)
        return Answer(any(x.level == SUCCESS for x in told), " ".join(map(str, told)))
    form = response.context["form"]
    asks = form.data.get("confirmed", "") != data.get("confirmed", "")
    return Answer(False, str(form.errors), form.data["confirmed"] if asks else "")


def insist(client, url, **data):
    """Send a form, and send it again if the page asks."""
    answer = post(client, url, **data)
    return post(client, url, **data, confirmed=answer.question) if answer.question else answer


class Technician:
    """Each action also checks that it reports success exactly if it changes a record."""

    def __init__(self, client, specimen_set):
        self.client, self.set, self.method = client, specimen_set, specimen_set.study.method
        self.requests = count(1)

    def job(self):
        (job,) = jobs(SpecimenSet.objects.filter(pk=self.set.pk).select_related("study"))
        return job

    def entered_h(self):
        return self.method.entered_hours(self.set)

    def records(self):
        tables = (Stay, SpecimenSet, Interruption)
        return [list(each.objects.order_by("pk").values_list()) for each in tables]

    def next_instant(self):
        """The tests' clock stands still, but no two real requests come at the same instant."""
        return clock.moved_to(clock.now() + timedelta(microseconds=next(self.requests)))

    def send(self, url, *, how=insist, **data):
        before = self.records()
        with self.next_instant():
            answer = how(self.client, url, **data)
        assert answer.succeeded == (self.records() != before), answer
        return answer

    def must(self, url, **data):
        answer = self.send(url, **data)
        assert answer.succeeded, answer

    def tap(self, action):
        answer = self.send(f"/sets/{self.set.pk}/{action}/", how=post)
        if not answer.question:
            return answer
        return self.send(answer.question, sets=[self.set.pk], shown="")

    def offered_h(self):
        return self.client.get(f"/sets/{self.set.pk}/record/").context["view"].offered_h

    def enter(self, cycle_h, *, how=insist, **data):
        self.set.refresh_from_db(fields=["cycles_recorded"])
        number = self.set.next_cycle
        if not self.method.numbers_entries:
            data |= {f"hours_{n}": 1000 + number for n in range(1, self.set.size + 1)}
        elif self.method.entry_noun == "cycle":
            data |= {"number": number, "hours": cycle_h}
        else:
            position = number if self.method.destroys_specimens else 1
            time_h = sum(self.entered_h().values()) + cycle_h
            data |= {"number": number, "time_h": time_h, f"value_{position}": 50}
        return self.send(f"/sets/{self.set.pk}/record/", how=how, **data)

    def strike_out(self):
        url = self.method.entries(specimen_set=self.set).last().get_correction_url()
        self.must(url.replace("correct", "strike-out"), reason="A slip")

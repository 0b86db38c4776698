"""A toy kind of test, which the product knows nothing of. It is also the model for a real one.

Specimens soak in hot water until they fail, and the result is the shortest mean life of a set.
"""

from dataclasses import dataclass
from functools import partial
from statistics import fmean

from ageing.timed.method import TimedMethod
from ageing.timed.models import life_of
from endurance import AgedSet, DataFile, FileKind, Finding, Severity, Status, __version__
from endurance.deviations import Deviation, Outcome
from endurance.documents import as_document
from endurance.findings import Rule
from presentation import blocks
from presentation.blocks import Section
from presentation.charts.chart import Axis, Chart, Marker, Series
from presentation.presenters.base import Panel, Presenter
from presentation.summary import Headline

KIND = "soak"
BOILING = Rule("water_boils", Severity.WARNING, "The water boils")


# What would stand in endurance/


@dataclass(frozen=True, kw_only=True)
class SoakSet:
    id: int | None
    temperature_c: float
    specimens: int
    failed: int
    time_to_failure_h: float | None
    time_at_least_h: float | None = None


@dataclass(frozen=True, kw_only=True)
class SoakEvaluation:
    kind: str = KIND
    status: Status
    soak_life_h: float | None
    included_sets: tuple[SoakSet, ...]
    excluded_sets: tuple[SoakSet, ...]
    findings: tuple[Finding, ...]
    deviations: tuple[Deviation, ...] = ()
    early_warnings: tuple[Finding, ...] = ()
    notes: tuple[str, ...] = ()
    program_version: str = __version__

    @property
    def outcome(self):
        return Outcome(self.status, text=f"{self.soak_life_h:g} h" if self.soak_life_h else "")

    def as_document(self):
        return as_document(self)


def evaluate_soak(sets):
    included = tuple(_result(each) for each in sets if not each.exclusion_reason)
    lives_h = [each.time_to_failure_h for each in included]
    finished = bool(lives_h) and all(lives_h)
    return SoakEvaluation(
        status=Status.VALID if finished else Status.INCOMPLETE,
        soak_life_h=min(lives_h) if finished else None,
        included_sets=included,
        excluded_sets=tuple(_result(each) for each in sets if each.exclusion_reason),
        findings=tuple(
            BOILING.finding("The bath is too hot.", "Cool it.", each.temperature_c)
            for each in included
            if each.temperature_c >= 100
        ),
    )


def evaluate_soak_file(data, options):
    return evaluate_soak(data.sets)


def _result(aged_set):
    failed_h = [life.hours for life in aged_set.lives if life.failed]
    return SoakSet(
        id=aged_set.id,
        temperature_c=aged_set.temperature_c,
        specimens=len(aged_set.lives),
        failed=len(failed_h),
        time_to_failure_h=fmean(failed_h) if len(failed_h) == len(aged_set.lives) else None,
    )


# What would stand in presentation/


class SoakPresenter(Presenter[SoakEvaluation]):
    subtitle = "Life in hot water, by no standard"

    def result_headline(self):
        life_h = self.evaluation.soak_life_h
        statement = f"Soak life {life_h:g} h" if life_h else "No soak life yet"
        return Headline.of(self.evaluation.status, statement, "The shortest mean life of a set.")

    def facts(self):
        return [("Baths", str(len(self.evaluation.included_sets)))]

    def chart(self):
        sets = [each for each in self.evaluation.included_sets if each.time_to_failure_h]
        points = [(each.temperature_c, each.time_to_failure_h) for each in sets]
        series = [Series(key="baths", points=points, marker=Marker.CIRCLE)]
        return Chart(title="Life in water", x=Axis("Bath, °C"), y=Axis("Life, h"), series=series)

    def panels(self):
        return {"endurance": Panel("Life in water", "", self.chart())}

    def results(self):
        yield Section("Life in water", [blocks.graphs(self.chart())])
        yield Section("Findings", [blocks.findings(self.evaluation.findings)])

    def data(self):
        yield Section("The baths", [blocks.facts(self.facts())])


# What would stand in an app of ageing/


class SoakMethod(TimedMethod):
    kind = KIND
    label = "soaking"
    title = "Hot water"
    summary = "Specimens that soak until they fail."
    required_fields = import_required_fields = ["material"]
    stress_noun = "bath temperature"
    has_statistics = False

    def proposed_cycle_h(self, specimen_set):
        return 24

    def observations(self, study):
        sets = [
            AgedSet(
                id=each.pk,
                temperature_c=each.temperature_c,
                lives=tuple(map(life_of, each.specimens.all())),
                exclusion_reason=each.exclusion_reason,
            )
            for each in study.sets.all()
        ]
        return DataFile(kind=FileKind.LIFE_TABLE, sets=sets)

    def blank(self, study):
        return evaluate_soak([])

    def prepare(self, study, hours_override=None):
        return partial(evaluate_soak, self.observations(study).sets)

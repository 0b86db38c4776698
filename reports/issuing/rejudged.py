"""The results of earlier versions that this version judges differently."""

from collections.abc import Iterator

from django.db.models import Exists, OuterRef

from ageing.studies.evaluations import current_evaluation
from ageing.studies.models import StoredEvaluation, Study
from endurance import Deviation, Severity, __version__
from endurance.documents import Document
from endurance.protocols import AnyEvaluation
from endurance.validation import agree
from reports.issuing import recheck, subjects
from reports.issuing.models import IssuedReport
from reports.issuing.outdated import is_outdated


def report_differences(report: IssuedReport) -> Iterator[str]:
    yield from recheck.differences(report.data)
    # Some deviations show only in the records, which must then still be those of the report.
    if report.program_version != __version__ and not is_outdated(report):
        headline = subjects.contents_of(report.submission.subject).headline
        printed = {
            each["code"]
            for study in report.data["studies"]
            for each in study["evaluation"].get("deviations", [])
        }
        deviations = headline.deviations if headline else ()
        yield from (_new_deviation(each) for each in deviations if each.code not in printed)


def studies_that_differ() -> Iterator[Document]:
    """Hold each study's last evaluation by another version against this version's."""
    earlier = StoredEvaluation.objects.exclude(program_version=__version__)
    studies = Study.objects.filter(Exists(earlier.filter(study=OuterRef("pk")))).order_by("pk")
    for study in studies.iterator(chunk_size=20):
        then = earlier.filter(study=study).latest("revision", "id")
        is_current = then.pk == study.evaluation_id
        last = (study.evaluated_revision if is_current else then.last_revision) or then.revision
        same_records = study.evaluations.filter(revision=last, program_version=__version__)
        stored = same_records.first()
        now = stored.result if stored else current_evaluation(study)
        if differences := list(_differences(then.result, now)):
            if not stored and study.revision != last:
                differences.append("Its records have also changed since.")
            yield {
                "study": study.pk,
                "title": study.title,
                "program_version": then.program_version,
                "differences": differences,
            }


def _differences(then: AnyEvaluation, now: AnyEvaluation) -> Iterator[str]:
    if then.status is not now.status or bool(then.outcome.text) != bool(now.outcome.text):
        yield f"It was “{then.outcome.summary}”, and is now “{now.outcome.summary}”."
    elif not agree(then.outcome.index_c, now.outcome.index_c):
        yield f"Its index was {then.outcome.index_c:.2f}, and is now {now.outcome.index_c:.2f}."
    errors_then, errors_now = (
        {each.code: each.title for each in evaluation.findings if each.severity is Severity.ERROR}
        for evaluation in (then, now)
    )
    yield from (f"New error: {errors_now[x]}." for x in errors_now if x not in errors_then)
    yield from (
        f"No longer an error: {errors_then[x]}." for x in errors_then if x not in errors_now
    )
    known = {each.code for each in then.deviations}
    yield from (_new_deviation(each) for each in now.deviations if each.code not in known)


def _new_deviation(deviation: Deviation) -> str:
    return f"New deviation: {deviation.title}. {deviation.message}"

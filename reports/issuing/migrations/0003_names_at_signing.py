"""Fills in the names that a report's people had at signing, and what a submission replaces."""

from typing import Any

from django.db import migrations


def keep_names(apps: Any, schema_editor: Any) -> None:
    history = apps.get_model("accounts", "HistoricalUser").objects
    reports = apps.get_model("issuing", "IssuedReport").objects
    for report in reports.select_related("submission").defer("pdf", "data"):
        names = {}
        people = {"preparer": report.submission.submitted_by, "signer": report.authorised_by}
        for role, user in people.items():
            rows = history.filter(id=user.pk, history_date__lte=report.issued_at)
            then = rows.order_by("history_id").last() or user
            names[f"{role}_name"] = then.full_name or then.username
            names[f"{role}_username"] = then.username
        reports.filter(pk=report.pk).update(**names)


def keep_forerunners(apps: Any, schema_editor: Any) -> None:
    """A submission always replaced its subject's latest report, whoever the customer was."""
    reports = apps.get_model("issuing", "IssuedReport").objects
    submissions = apps.get_model("issuing", "Submission").objects
    for submission_id, replaces_id in reports.values_list("submission", "replaces"):
        submissions.filter(pk=submission_id).update(replaces=replaces_id)
    for waiting in submissions.filter(state="waiting"):
        subject = {
            f"submission__{name}": getattr(waiting, f"{name}_id")
            for name in ("study", "comparison", "change")
        }
        latest_id = reports.filter(**subject).order_by("id").values_list("pk", flat=True).last()
        submissions.filter(pk=waiting.pk).update(replaces=latest_id)


class Migration(migrations.Migration):
    dependencies = [("accounts", "0001_initial"), ("issuing", "0002_withdrawals_and_certificates")]

    operations = [
        migrations.RunPython(keep_names, migrations.RunPython.noop),
        migrations.RunPython(keep_forerunners, migrations.RunPython.noop),
    ]

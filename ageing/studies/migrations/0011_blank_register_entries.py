from typing import Any

from django.db import migrations


def add_blank_entries(apps: Any, schema_editor: Any) -> None:
    """Give each study its row in the register. Its next evaluation fills that in."""
    entry, study = (apps.get_model("studies", name) for name in ("RegisterEntry", "Study"))
    ids = study.objects.values_list("pk", flat=True)
    entry.objects.bulk_create(entry(study_id=pk, stage=None, is_open=False) for pk in ids)


class Migration(migrations.Migration):
    dependencies = [("studies", "0010_people_archive_register")]

    operations = [migrations.RunPython(add_blank_entries, migrations.RunPython.noop)]

from django.apps.registry import Apps
from django.db import migrations, models


def fill(apps: Apps, schema_editor: object) -> None:
    evaluations = apps.get_model("studies", "StoredEvaluation").objects
    revision = evaluations.filter(pk=models.OuterRef("evaluation")).values("revision")
    apps.get_model("studies", "Study").objects.update(evaluated_revision=models.Subquery(revision))


class Migration(migrations.Migration):
    dependencies = [("studies", "0012_evaluated_revision")]

    operations = [migrations.RunPython(fill, migrations.RunPython.noop)]

from typing import Any

from django.db import migrations


def forget_summaries(apps: Any, schema_editor: Any) -> None:
    """Forget those with gaps, which a change of interval may have caused. Each is made again."""
    apps.get_model("studies", "StayLog").objects.filter(exposure__gap_h__gt=0).delete()


class Migration(migrations.Migration):
    dependencies = [("studies", "0008_untapped_cycles")]

    operations = [migrations.RunPython(forget_summaries, migrations.RunPython.noop)]

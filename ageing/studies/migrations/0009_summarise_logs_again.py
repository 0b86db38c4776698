from django.db import migrations


def forget_summaries(apps, schema_editor):
    """A logger that changed its interval left false gaps in them. They are made again on demand."""
    apps.get_model("studies", "StayLog").objects.all().delete()


class Migration(migrations.Migration):
    dependencies = [("studies", "0008_untapped_cycles")]

    operations = [migrations.RunPython(forget_summaries, migrations.RunPython.noop)]

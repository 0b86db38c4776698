"""A backup holds every table but the few that are no records."""

from django.db import connection

from labapp.backups import schema

NO_RECORDS = ("auth_", "axes_", "django_")


def test_every_table_of_the_database_is_backed_up(db):
    backed_up = {table._meta.db_table for table in schema.tables_after(schema.applied()).values()}
    present = {
        name for name in connection.introspection.table_names() if not name.startswith(NO_RECORDS)
    }
    assert "studies_study" in present
    assert backed_up == present


def test_a_new_app_is_backed_up_without_being_listed(settings, tmp_path, monkeypatch):
    migrations = tmp_path / "humidity" / "migrations"
    migrations.mkdir(parents=True)
    (migrations.parent / "__init__.py").touch()
    (migrations / "__init__.py").touch()
    (migrations / "0001_initial.py").write_text(
        "from django.db import migrations, models\n"
        "class Migration(migrations.Migration):\n"
        "    operations = [migrations.CreateModel('Log', [('id', models.AutoField())])]\n"
    )
    monkeypatch.syspath_prepend(tmp_path)
    settings.INSTALLED_APPS = [*settings.INSTALLED_APPS, "humidity"]
    assert "humidity.log" in schema.tables_after(schema.known())

import os
from importlib import import_module

from django.conf import settings
from django.core.wsgi import get_wsgi_application

from labapp.collector import without_collector

os.environ.setdefault("DJANGO_SETTINGS_MODULE", "labapp.settings")

# A full collection would otherwise pause a request for a sixth of a second.
with without_collector():
    application = get_wsgi_application()
    import_module(settings.ROOT_URLCONF)

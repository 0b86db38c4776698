"""The real settings, with the bare routes and tasks beside the product's own."""

from labapp.settings import *  # noqa: F403
from labapp.settings import INSTALLED_APPS as _INSTALLED_APPS

INSTALLED_APPS = [*_INSTALLED_APPS, "benchmarks.speed"]
ROOT_URLCONF = "benchmarks.speed.urls"

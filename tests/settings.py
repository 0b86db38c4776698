"""The real settings, kept away from any real laboratory's folder and broker."""

import atexit
import os
import shutil
import tempfile

_folder = tempfile.mkdtemp(prefix="labapp-test-")
atexit.register(shutil.rmtree, _folder, ignore_errors=True)
for _name in ("REDIS_URL", "LABAPP_DEMO", "LABAPP_SITE_URL", "LABAPP_SECRET_KEY"):
    os.environ.pop(_name, None)
os.environ.update(LABAPP_DATA_DIR=_folder, LABAPP_TIME_ZONE="Europe/Berlin")

from labapp.settings import *  # noqa: E402, F403

PASSWORD_HASHERS = ["django.contrib.auth.hashers.MD5PasswordHasher"]

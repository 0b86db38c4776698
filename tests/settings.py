"""The real settings, kept away from any real laboratory's folder and broker."""

import atexit
import os
import shutil
import tempfile

from labapp.settings_file import SETTINGS

_folder = tempfile.mkdtemp(prefix="labapp-test-")
atexit.register(shutil.rmtree, _folder, ignore_errors=True)
for _name in {*SETTINGS, "LABAPP_DEMO", "LABAPP_LAN"} - {"DATABASE_URL"}:
    os.environ.pop(_name, None)
os.environ.update(LABAPP_DATA_DIR=_folder, LABAPP_TIME_ZONE="Europe/Berlin")

from labapp.settings import *  # noqa: E402, F403

PASSWORD_HASHERS = ["django.contrib.auth.hashers.MD5PasswordHasher"]

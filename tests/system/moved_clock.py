"""`labapp`, living at the time that a file in its data folder gives."""

import os
import sys
from datetime import datetime
from pathlib import Path

from django.utils import timezone

from labapp.cli import main

if __name__ == "__main__":
    clock = Path(os.environ["LABAPP_DATA_DIR"], "clock")
    timezone.now = lambda: datetime.fromisoformat(clock.read_text())
    sys.exit(main())

"""What each release promised: a folder a version, which `python -m tests.releases.keep` makes."""

from pathlib import Path

FOLDER = Path(__file__).parent
RELEASES = sorted(path.parent for path in FOLDER.glob("*/demo.zip"))

"""Follows the tutorial in the real desktop, in a clean profile. Usage: screenshots.py IMAGES PROJECT

The screenshots go into the first folder, and the tutorial's project into the second.
"""

import sys
import tempfile
from pathlib import Path

from build_zip import build

from qgis_profile import Profile

if __name__ == "__main__":
    images, folder = (Path(name).resolve() for name in sys.argv[1:])
    folder.mkdir(parents=True, exist_ok=True)
    with tempfile.TemporaryDirectory() as profiles:
        walk = Path(__file__).resolve().with_name("tutorial_walk.py")
        Profile(profiles).desktop(walk, zip_path=build(profiles), images=images, folder=folder)

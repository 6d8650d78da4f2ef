"""Takes the manual's screenshots in the real desktop, in a clean profile. Usage: screenshots.py FOLDER"""

import sys
import tempfile
from pathlib import Path

from build_zip import build

from qgis_profile import Profile

if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as folder:
        walk = Path(__file__).resolve().with_name("tutorial_walk.py")
        print(Profile(folder).desktop(walk, zip_path=build(folder), images=Path(sys.argv[1]).resolve()))

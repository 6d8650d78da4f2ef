"""Saves a labeled project, and the pages that this QGIS prints of it. Usage: saved_project.py FOLDER

test_saved_files.py prints each such project again, in whichever QGIS runs the tests.
"""

import shutil
import sys
from pathlib import Path

from layout_scene import EXTENT, Scene, spread
from qgis.core import Qgis, QgsProject
from readback import pdf_words

from qgis_app import start_plugin

SECOND_SHEET = (509_000, 5_004_000, 521_000, 5_012_000)


def save(folder):
    """Two rotated atlas pages, with wrapped, bold and slanted text, and two towns on one spot."""
    points = spread(13)
    scene = Scene(QgsProject.instance(), folder, points=[*points, points[0]])
    scene.add_atlas([EXTENT, SECOND_SHEET])
    scene.map.setMapRotation(10)
    scene.run(
        LABEL="name || if(kind = 0, ' upon the river', '')",
        WRAP_WIDTH=22,
        TEXT_ANGLE=2,
        BOLD=True,
        TEXT_COLOR_EXPRESSION="if(kind = 1, 'navy', NULL)",
    )
    scene.reopen()
    pdf_words(scene.layout, folder / "printed.pdf", atlas=True)
    scene.project.clear()


if __name__ == "__main__":
    start_plugin()
    target = Path(sys.argv[1]).resolve() / "qgis-{}.{}".format(*Qgis.version().split("."))
    shutil.rmtree(target, ignore_errors=True)
    target.mkdir(parents=True)
    save(target)
    print(f"Saved {target}")

"""Saves a project whose labels were edited by hand, and its printed page. Usage: saved_edits.py FOLDER

It made saved/format-2. A change of the format gets a folder of its own beside that.
"""

import sys
from pathlib import Path

from hand_edits import move, set_field
from layout_scene import Scene, spread
from qgis.core import QgsProject
from readback import pdf_words

from qgis_app import start_plugin

STORED = {"BOXES": None, "LEADERS": None}


def save(folder):
    """Towns in the margins, with every kind of edit, and a second set of farms on the map."""
    scene = Scene(QgsProject.instance(), folder, points=spread(7))
    farms = scene.add_points("farms", "Farm", spread(3, seed=9))
    towns = {"FEATURE_KEY": "name", "TEXT_COLOR_EXPRESSION": "if(kind = 1, 'navy', NULL)", **STORED}
    scene.run(**towns)
    scene.run(INPUT=farms, SET_NAME="Farms", PLACEMENT=1, **STORED)
    labels = scene.result("Labels")
    move(labels, "Town01", 300, 900)
    set_field(labels, "Town02", "label_text", "Retyped")
    set_field(labels, "Town03", "label_hide", True)
    set_field(labels, "Town04", "label_pin", "top")
    move(scene.result("Labels (Farms)"), "Farm01", -1500, 700)
    scene.run(**towns)
    scene.reopen()
    pdf_words(scene.layout, folder / "printed.pdf")
    scene.project.clear()


if __name__ == "__main__":
    start_plugin()
    save(Path(sys.argv[1]).resolve())

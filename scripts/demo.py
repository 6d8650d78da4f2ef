"""Labels a print layout through qgis_process, and exports the page. Usage: demo.py FOLDER"""

import sys
import tempfile
from pathlib import Path

from demo_project import FONT, LAYOUT, build
from qgis.core import QgsLayoutExporter, QgsProject

from qgis_app import start_qgis
from qgis_profile import Profile

FILES = ("spain.qgz", "spain.gpkg", "leaders.gpkg", "labels.gpkg", "spain.pdf", "spain.png")


def run(folder):
    """Write the demo's files into a folder, and give the algorithm's results."""
    start_qgis()
    folder = Path(folder).resolve()
    folder.mkdir(parents=True, exist_ok=True)
    for name in FILES:
        (folder / name).unlink(missing_ok=True)
    project = build(folder)

    with tempfile.TemporaryDirectory() as profiles:
        profile = Profile(profiles).link_plugin()
        results = profile.run(
            "boundarylabeling:labellayoutmap",
            PROJECT_PATH=project,
            LAYOUT=LAYOUT,
            INPUT="Centres",
            LABEL="name",
            FONT=FONT,
            LEADERS=folder / "leaders.gpkg",
            BOXES=folder / "labels.gpkg",
            SAVE_PROJECT="true",
        )
    export(project)
    return results


def export(project):
    """Print the saved project, in this QGIS, which has not loaded the plugin."""
    import processing

    QgsProject.instance().read(str(project))
    real_text = {"LAYOUT": LAYOUT, "TEXT_FORMAT": 1, "OUTPUT": str(project.with_suffix(".pdf"))}
    processing.run("native:printlayouttopdf", real_text)
    layout = QgsProject.instance().layoutManager().layoutByName(LAYOUT)
    QgsLayoutExporter(layout).renderPageToImage(0, dpi=200).save(str(project.with_suffix(".png")))
    QgsProject.instance().clear()


if __name__ == "__main__":
    counts = run(sys.argv[1])
    print(f"Labeled {counts['LABELED_COUNT']} places, and left out {counts['UNLABELED_COUNT']}. Wrote:")
    for name in FILES:
        print(f"  {Path(sys.argv[1]) / name}")

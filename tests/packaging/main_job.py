"""The jobs by which an installation is judged: the 26 cantons of Switzerland, from QGIS's own world map."""

import subprocess

from page_check import Page
from qgis.core import QgsLayoutItemMap, QgsPrintLayout, QgsProject, QgsRectangle, QgsVectorLayer
from qgis.PyQt.QtCore import QRectF
from runs import Log, Run

from qgis_app import world_map

OUTPUTS = ("LEADERS", "BOXES", "FRAME")


def parameters(folder):
    """For an extent, with names on the map and then in the margins."""
    return {
        "INPUT": world_map("states_provinces") + "|subset=adm0_a3 = 'CHE'",
        "LABEL": "name",
        "EXTENT": "2470000,2850000,1060000,1310000 [EPSG:2056]",
        "MAP_CRS": "EPSG:2056",
        "FRAME_WIDTH": 180,
        "PLACEMENT": 2,
        **_files(folder),
    }


def check(folder):
    run = Run(_files(folder), Log())
    page = Page(run).check()
    assert len(page.boxes) == 26 and page.leaders and "inside" in page.places.values()
    assert "Zürich" in run.values("BOXES")
    assert run.layer("BOXES").labelsEnabled()


def check_layout(profile, folder):
    """Label a print layout in a profile, save the project, and print that."""
    project, cantons = QgsProject(), QgsVectorLayer(parameters(folder)["INPUT"], "Cantons")
    project.addMapLayer(cantons)
    layout = QgsPrintLayout(project)
    layout.initializeDefaults()
    layout.setName("Page")
    project.layoutManager().addLayout(layout)
    item = QgsLayoutItemMap(layout)
    item.attemptSetSceneRect(QRectF(50, 50, 190, 100))
    item.setCrs(cantons.crs())
    item.setExtent(QgsRectangle(5.8, 45.5, 10.6, 48.1))
    layout.addLayoutItem(item)
    assert project.write(str(folder / "cantons.qgz"))

    page, pdf = {"PROJECT_PATH": project.fileName(), "LAYOUT": "Page"}, folder / "cantons.pdf"
    job = {"INPUT": "Cantons", "LABEL": "name", "SAVE_PROJECT": "true", **_files(folder / "page")}
    profile.run("boundarylabeling:labellayoutmap", **page, **job)
    profile.run("native:printlayouttopdf", **page, TEXT_FORMAT=1, OUTPUT=pdf)
    text = subprocess.run(["pdftotext", pdf, "-"], capture_output=True, encoding="utf-8", check=True).stdout
    assert [text.count(name) for name in ("Zürich", "Ticino", "Genève")] == [1, 1, 1]


def _files(folder):
    return {name: str(folder / f"{name.lower()}.gpkg") for name in OUTPUTS}

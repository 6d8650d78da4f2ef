"""The job by which an installation is judged: the 26 cantons of Switzerland, from QGIS's own world map."""

from qgis.core import QgsVectorLayer

from qgis_app import world_map


def parameters(folder):
    return {
        "INPUT": world_map("states_provinces") + "|subset=adm0_a3 = 'CHE'",
        "LABEL": "name",
        "EXTENT": "2470000,2850000,1060000,1310000 [EPSG:2056]",
        "MAP_CRS": "EPSG:2056",
        "FRAME_WIDTH": 180,
        "LEADERS": str(folder / "leaders.gpkg"),
        "BOXES": str(folder / "boxes.gpkg"),
    }


def check(folder):
    leaders, boxes = (QgsVectorLayer(str(folder / name)) for name in ("leaders.gpkg", "boxes.gpkg"))
    assert (leaders.featureCount(), boxes.featureCount()) == (26, 26)
    assert "Zürich" in {box["label_text"] for box in boxes.getFeatures()}
    assert boxes.labelsEnabled()
